"""The look-ahead discipline: the order with the least total delay that a bounded search finds.

It starts from the last order, puts each newcomer in its best place, and then tries to let
delayed platoons pass those that hold them up. Such small changes cannot gather the lanes of a
large junction into groups that cross together, so the order that never idles is tried as well.
Effort is counted in vehicles timed, never in seconds, so that results repeat.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from heapq import merge
from operator import attrgetter, itemgetter

from sumo_platoon.model.sequencing import Sequencing
from sumo_platoon.model.timetable import TIE, Request, Timetable

EFFORT = 200  # vehicles timed in the search for a better order, for each newcomer
PLACES = 8  # places tried for a newcomer
CLEAR_GAIN = 0.2  # s of total delay that a change must save, as each change costs replanning
NEW_ORDER_GAIN = 0.02  # share of the total delay that a wholly new order must save as well
PATIENCE = 60.0  # s of delay, after which a vehicle counts for more and more


def look_ahead(queues: Mapping[str, Sequence[Request]], timetable: Timetable) -> list[Request]:
    """Minimise the total delay of the queued vehicles."""
    kept, newcomers = _warm_start(queues, timetable.previous)
    requests = kept + newcomers
    if len({request.lane for request in requests}) < 2:
        return requests
    plan = Sequencing(requests, [_weight(request) for request in requests], timetable)
    plan.replace(0, 0, list(range(len(kept))))
    for vehicle in range(len(kept), len(requests)):
        _insert(plan, vehicle)
    busiest, bound = plan.busiest(), -CLEAR_GAIN - NEW_ORDER_GAIN * plan.cost
    if busiest != plan.order and plan.price(0, len(busiest), busiest, bound) < bound:
        plan.replace(0, len(busiest), busiest)
    _improve(plan, plan.effort + EFFORT * max(1, len(newcomers)))
    return [requests[vehicle] for vehicle in plan.order]


def _weight(request: Request) -> float:
    """Total delay alone would starve a minor road."""
    return 1 + max(0.0, (request.earliest - request.arrival) / PATIENCE - 1) ** 2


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
    """Take each clear gain, from the back of the order, until none is left or effort runs out."""
    while plan.effort < effort:
        for start, end, vehicles in _passes(plan):
            if plan.price(start, end, vehicles, -CLEAR_GAIN) < -CLEAR_GAIN:
                plan.replace(start, end, vehicles)
                break
            if plan.effort >= effort:
                return
        else:
            return


def _passes(plan: Sequencing) -> Iterator[tuple[int, int, list[int]]]:
    """Changes in which the front of a platoon passes the back of the one that holds it up."""
    order, requests = plan.order, plan.requests
    positions = {vehicle: position for position, vehicle in enumerate(order)}
    behind = {plan.ahead[vehicle]: vehicle for vehicle in order}
    for position in range(len(order) - 1, 0, -1):
        vehicle = order[position]
        time, lane = plan.times[vehicle], requests[vehicle].lane
        if time <= requests[vehicle].earliest + TIE:
            continue
        place = position - 1
        while place >= 0 and plan.time_before(place, vehicle) > time - TIE:
            place -= 1
        if place < 0 or requests[order[place]].lane == lane:
            continue
        passed, passing = [order[place]], [vehicle]
        while plan.in_platoon(passed[-1]):
            passed.append(plan.ahead[passed[-1]])
        while (follower := behind.get(passing[-1])) is not None and plan.in_platoon(follower):
            passing.append(follower)
        for last in _cuts(passing):
            end = positions[last] + 1
            for first in _cuts(passed):
                start = positions[first]
                yield start, end, sorted(order[start:end], key=lambda v: requests[v].lane != lane)


def _cuts(platoon: list[int]) -> list[int]:
    """Where a change may end: at the platoon's far end, or at its nearest vehicle."""
    return [platoon[-1], platoon[0]] if len(platoon) > 1 else platoon
