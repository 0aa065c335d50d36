"""The look-ahead discipline: the order with the least total delay that a bounded search finds.

It starts from the last order and puts each newcomer in its best place. It compares that with the
order that never idles, and then lets delayed platoons pass all those that hold them up.

Effort is counted in vehicles timed, never in seconds, so that results repeat.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from heapq import merge
from operator import attrgetter, itemgetter

from sumo_platoon.model.sequencing import Sequencing
from sumo_platoon.model.timetable import TIE, Request, Timetable

EFFORT = 30  # vehicles timed in the search for a better order, for each that is queued
STARTS = 2  # platoons before a vehicle that it tries to pass
PLACES = 8  # places tried for a newcomer
CLEAR_GAIN = 0.2  # s of total delay that a change must save, as each change costs replanning
NEW_ORDER_GAIN = 0.02  # share of the total delay that a wholly new order must save as well
PATIENCE = 60.0  # s of delay, after which a vehicle counts for more and more


def look_ahead(queues: Mapping[str, Sequence[Request]], timetable: Timetable) -> list[Request]:
    """Minimise the total delay of the queued vehicles."""
    if len(lanes := [queue for queue in queues.values() if queue]) < 2:
        return [request for queue in lanes for request in queue]
    plan = searched(queues, timetable)
    return [plan.requests[vehicle] for vehicle in plan.order]


def searched(queues: Mapping[str, Sequence[Request]], timetable: Timetable) -> Sequencing:
    kept, newcomers = _warm_start(queues, timetable.previous)
    requests = kept + newcomers
    plan = Sequencing(requests, [_weight(request) for request in requests], timetable)
    plan.replace(0, 0, list(range(len(kept))))
    for vehicle in range(len(kept), len(requests)):
        _insert(plan, vehicle)
    busiest, bound = plan.busiest(), -CLEAR_GAIN - NEW_ORDER_GAIN * plan.cost
    if busiest != plan.order and plan.price(0, len(busiest), busiest, bound) < bound:
        plan.replace(0, len(busiest), busiest)
    _improve(plan, plan.effort + EFFORT * len(requests))
    return plan


def _weight(request: Request) -> float:
    """Total delay alone would starve a minor road, and against a full main road for minutes."""
    overdue = max(0.0, (request.earliest - request.arrival) / PATIENCE - 1)
    return request.weight * (1 + max(overdue**2, overdue**4))


def _warm_start(
    queues: Mapping[str, Sequence[Request]], previous: Sequence[str]
) -> tuple[list[Request], list[Request]]:
    """Those that keep their place in the last order, and the others, soonest first."""
    places = {name: place for place, name in enumerate(previous)}
    kept: list[tuple[int, Request]] = []
    new = []
    for lane in sorted(queues):
        queue, last = queues[lane], -1
        for count, request in enumerate(queue):
            place = places.get(request.id, -1)
            if place <= last:
                new.append(queue[count:])
                break
            kept.append((place, request))
            last = place
    kept.sort(key=itemgetter(0))
    return [request for _, request in kept], list(merge(*new, key=attrgetter("earliest")))


def _insert(plan: Sequencing, vehicle: int) -> None:
    """Try the back, and the gaps between platoons from just behind its own lane's last vehicle."""
    order, ahead = plan.order, plan.ahead[vehicle]
    first = order.index(ahead) + 1 if ahead < vehicle else 0
    # Of the positions that give it the same time, the last disturbs others least.
    places: list[int] = []
    time = plan.time_before(first, vehicle)
    for position in range(first, len(order)):
        later = plan.time_before(position + 1, vehicle)
        if later > time + TIE:
            if not (places and plan.in_platoon(order[position])):
                places.append(position)
            time = later
    best, least = len(order), math.inf
    if places:
        least = plan.price(best, best, [vehicle], least)
        for position in places[: PLACES // 2] + places[PLACES // 2 :][-PLACES // 2 :]:
            price = plan.price(position, position, [vehicle], least)
            if price < least - TIE:
                best, least = position, price
    plan.replace(best, best, [vehicle])


def _improve(plan: Sequencing, effort: int) -> None:
    """Take each clear gain, from the front of the order, until none is left or effort runs out."""
    position, tried = 1, set[tuple[int, int, int]]()
    while position < len(plan.order) and plan.effort < effort:
        best, least = None, -CLEAR_GAIN
        for start, end, vehicles in _passes(plan, position):
            if (key := (start, end, hash(tuple(vehicles)))) not in tried:
                tried.add(key)
                if (price := plan.price(start, end, vehicles, least)) < least:
                    best, least = (start, end, vehicles), price
        if best:
            plan.replace(*best)
        position = best[0] + 1 if best else position + 1


def _passes(plan: Sequencing, position: int) -> Iterator[tuple[int, int, list[int]]]:
    """Changes that let the vehicle there go sooner, by putting off those that hold it up."""
    order, lanes = plan.order, plan.lanes
    vehicle = order[position]
    if (place := plan.held_by(position)) is None:
        return
    rivals = [n for n in range(position) if plan.hinders(order[n], vehicle)]
    own = order.index(plan.ahead[vehicle]) if plan.ahead[vehicle] < vehicle else -1
    rivals = [n for n in rivals if n > own]
    platoons = [n for n in rivals if not plan.in_platoon(order[n])]
    last = position
    for later in range(position + 1, len(order)):
        if lanes[order[later]] == lanes[vehicle]:
            if not plan.in_platoon(order[later]):
                break
            last = later
    for start in {place, *platoons[-STARTS:], *rivals[:1]}:
        put_off = {lanes[order[n]] for n in rivals if n >= start}
        # They cost no change of their own if they wait for their lanes' next turn.
        again = (n for n in range(last, len(order)) if lanes[order[n]] in put_off)
        for end in {position + 1, last + 1, max(last + 1, next(again, len(order)))}:
            yield start, end, sorted(order[start:end], key=lambda one: lanes[one] in put_off)
