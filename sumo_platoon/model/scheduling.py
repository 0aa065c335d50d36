"""From a discipline's pick to crossing times. No discipline can make these unsafe."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from sumo_platoon.model.disciplines import DISCIPLINES, Queues, exhaustive, fcfs
from sumo_platoon.model.optimum import WIDTH, optimal, solve
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.sequencing import Sequencing
from sumo_platoon.model.timetable import Discipline, Request, Timetable
from sumo_platoon.model.vehicles import VehicleType
from sumo_platoon.model.waiting_limit import limited

if TYPE_CHECKING:
    from sumo_platoon.model.arrivals import Arrival

_PAPER = SeparationTable()
_LABELS = 1_000_000  # that the search for the optimum may try
_SPARE_PICKS = 1000  # useless picks in a row, beyond one per vehicle, before we stop listening


class UnprovenWarning(UserWarning):
    """An order may not be the best."""


class Slot(NamedTuple):
    """When a vehicle crosses, in s. Platoons are numbered from 1 in crossing order."""

    arrival: "Arrival"
    crossing: float
    platoon: int

    @property
    def delay(self) -> float:
        return self.crossing - self.arrival.time


def order(
    queues: Queues,
    timetable: Timetable,
    discipline: Discipline,
    max_wait: float | None = None,
    previous: Sequence[str] = (),
) -> list[tuple[Request, float]]:
    """Every queued vehicle once, with a safe time, and no overtaking within a lane.

    The result is in booking order: vehicles that do not conflict need not be in time order.
    `previous` holds the ids of the last result. `timetable` is left as it is.
    """
    private, booked = timetable.copy(), timetable.copy()
    private.previous = previous
    picks = discipline({lane: list(queue) for lane, queue in queues.items()}, private)
    requests = _repaired(picks, queues, timetable)
    plain = [(request, booked.book(request)) for request in requests]
    if max_wait is None:
        return plain
    return limited(plain, queues, timetable.copy(), max_wait)


def schedule(
    arrivals: Iterable["Arrival"],
    table: SeparationTable = _PAPER,
    discipline: Discipline = exhaustive,
) -> list[Slot]:
    """Slots in crossing order, for arrivals that are all known and lanes that all conflict."""
    by_time = sorted(arrivals, key=attrgetter("time"))
    kinds: dict[tuple[str, VehicleType], int] = {}
    queues: dict[str, list[Request]] = {}
    sources: dict[str, list[Arrival]] = {}
    for arrival in by_time:
        lane, time = arrival.lane, arrival.time
        kind = kinds.setdefault((lane, arrival.type), len(kinds))
        queues.setdefault(lane, []).append(
            Request(arrival.id, lane, kind, time, time, type=arrival.type.name)
        )
        sources.setdefault(lane, []).append(arrival)
    classes = list(kinds)

    def separation(leader: int, follower: int) -> float:
        (lane, first), (other_lane, second) = classes[leader], classes[follower]
        return table.between(lane, other_lane, first, second)

    timetable = Timetable(separation)
    discipline = least_delay if discipline is optimal and queues else discipline
    picks = discipline({lane: list(queue) for lane, queue in queues.items()}, timetable.copy())
    unserved = {lane: iter(source) for lane, source in sources.items()}
    slots, platoon = [], 0
    for request in _repaired(picks, queues, timetable):
        crossing = timetable.book(request)
        platoon += timetable.visits[request.lane].length == 1
        slots.append(Slot(next(unserved[request.lane]), crossing, platoon))
    return slots


def least_delay(queues: Queues, timetable: Timetable) -> list[Request]:
    """`optimal` where all arrivals are known. It warns if it could not prove its order the best."""
    requests = [request for queue in queues.values() for request in queue]
    plan = Sequencing(requests, [1.0] * len(requests), timetable)
    numbers = {id(request): number for number, request in enumerate(requests)}
    orders = (
        rule(queues, timetable.copy()) for name, rule in DISCIPLINES.items() if name != "optimal"
    )
    for picks in orders:
        other = [numbers[id(request)] for request in picks]
        if not plan.order or plan.price(0, len(other), other, 0.0) < 0:
            plan.replace(0, len(other), other)
    found = solve(plan, max(WIDTH, _LABELS // len(requests) // len(queues)), plan.cost)
    if not found.is_exact:
        warnings.warn(
            f"The search for the optimum stopped early. This order has a mean delay of "
            f"{found.cost / len(requests):.3f} s, and none has less than "
            f"{found.bound / len(requests):.3f} s. Plan fewer vehicles at a time for a proof.",
            UnprovenWarning,
            stacklevel=1,
        )
    return [requests[vehicle] for vehicle in found.order]


def _repaired(picks: Iterable[object], queues: Queues, timetable: Timetable) -> Iterator[Request]:
    """A pick takes along those ahead of it in its lane. Whoever is never picked comes last."""
    done = dict.fromkeys(queues, 0)
    left = sum(map(len, queues.values()))
    patience, useless = left + _SPARE_PICKS, 0
    places: dict[tuple[str, str], int] = {}
    for pick in picks:
        useless += 1
        if isinstance(pick, Request) and pick.lane in done:
            queue, first = queues[pick.lane], done[pick.lane]
            last = first
            if first == len(queue) or queue[first] is not pick:
                places = places or {
                    (r.lane, r.id): place for q in queues.values() for place, r in enumerate(q)
                }
                last = places.get((pick.lane, pick.id), -1)
            if last >= first:
                yield from queue[first : last + 1]
                done[pick.lane], useless = last + 1, 0
                left -= last + 1 - first
        if not left or useless > patience:
            break
    if left:
        yield from fcfs({lane: queues[lane][first:] for lane, first in done.items()}, timetable)
