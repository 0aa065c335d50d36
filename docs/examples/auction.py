def auction(queues, timetable):
    """The lane whose vehicles bid most for each second of waiting goes next."""
    lanes = [list(queue) for queue in queues.values() if queue]

    def offer(lane):
        bids = sum(float(request.parameter("value_of_time", "10")) for request in lane[:5])
        return bids / (1 + timetable.time_for(lane[0]) - soonest) ** 2

    while lanes := [lane for lane in lanes if lane]:
        soonest = min(timetable.time_for(lane[0]) for lane in lanes)
        winner = max(lanes, key=offer).pop(0)
        timetable.book(winner)
        yield winner
