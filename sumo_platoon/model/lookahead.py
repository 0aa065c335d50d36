"""The look-ahead discipline: the order with the least total delay that a bounded search finds."""

from collections.abc import Mapping, Sequence
from heapq import merge

from sumo_platoon.model.timetable import Request, Timetable


def look_ahead(queues: Mapping[str, Sequence[Request]], timetable: Timetable) -> list[Request]:
    """Keep the last order, and put each newcomer where it adds the least delay."""
    places = {name: place for place, name in enumerate(timetable.previous)}
    order: list[Request] = []

    def total(candidate: list[Request]) -> float:
        trial = timetable.copy()
        return sum(map(trial.book, candidate))

    for request in merge(*queues.values(), key=lambda r: places.get(r.id, len(places))):
        first = len(order)
        while request.id not in places and first and order[first - 1].lane != request.lane:
            first -= 1
        options = [[*order[:p], request, *order[p:]] for p in range(len(order), first - 1, -1)]
        order = min(options, key=total) if len(options) > 1 else options[0]
    return order
