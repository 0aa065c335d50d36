"""Service disciplines. Each only picks an order; `scheduling.order` makes it safe."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from heapq import merge
from itertools import chain
from operator import attrgetter

from sumo_platoon import own_code
from sumo_platoon.errors import InputError
from sumo_platoon.model.lookahead import look_ahead
from sumo_platoon.model.optimum import optimal
from sumo_platoon.model.timetable import NEVER, TIE, Discipline, Request, Timetable, Visit

DEFAULT_K = 10  # vehicles in one visit
BATCH = 20  # vehicles at most
STRAGGLE = 2.0  # s that the junction waits for a queued vehicle that cannot be there on time

Queues = Mapping[str, Sequence[Request]]


def exhaustive(queues: Queues, timetable: Timetable) -> Iterator[Request]:
    """Algorithm 1 of Joshi, Boon and Borst: stay with a lane while its platoon can be extended."""
    return _poll(queues, timetable, lambda visit, request: True)


def gated(queues: Queues, timetable: Timetable) -> Iterator[Request]:
    """Serve those that had arrived when the visit began."""
    return _poll(queues, timetable, lambda visit, request: request.arrival <= visit.start + TIE)


def k_limited(queues: Queues, timetable: Timetable, k: int = DEFAULT_K) -> Iterator[Request]:
    """Serve at most `k` vehicles in a visit while another lane waits."""
    return _poll(queues, timetable, lambda visit, request: visit.length < k)


def fcfs(queues: Queues, timetable: Timetable) -> Iterator[Request]:
    """First come, first served, by free-flow arrival."""
    return iter(merge(*(queues[lane] for lane in sorted(queues)), key=attrgetter("arrival")))


def batch(queues: Queues, timetable: Timetable) -> Iterator[Request]:
    """After Tachet and others (2016): those who come while the first one waits go lane by lane."""
    waiting = list(fcfs(queues, timetable))
    while waiting:
        first = waiting[0]
        until, lanes = timetable.time_for(first) + TIE, {first.lane: [waiting.pop(0)]}
        for _ in range(BATCH - 1):
            if waiting and waiting[0].arrival <= until:
                lanes.setdefault(waiting[0].lane, []).append(waiting.pop(0))
        for request in chain(*lanes.values()):
            timetable.book(request)
            yield request


DISCIPLINES: Mapping[str, Discipline] = {
    "exhaustive": exhaustive,
    "gated": gated,
    "k-limited": k_limited,
    "fcfs": fcfs,
    "batch": batch,
    "look-ahead": look_ahead,
    "optimal": optimal,
}


def discipline_named(name: str) -> Discipline:
    """A built-in discipline, or a user's own. `k-limited:K` sets the limit."""
    if name in DISCIPLINES:
        return DISCIPLINES[name]
    if own_code.is_named(name):
        return own_code.discipline(name)
    family, _, limit = name.partition(":")
    if family != "k-limited":
        raise InputError(
            f"There is no discipline {name!r}. Choose from {', '.join(DISCIPLINES)} or "
            "k-limited:K, or give your own as FILE.py:NAME."
        )
    if not (limit.isdecimal() and len(limit) < 10 and int(limit) > 0):
        raise InputError(f"The limit in {name!r} must be a whole number from 1, as in k-limited:5.")
    return partial(k_limited, k=int(limit))


def is_unweighted(discipline: Discipline) -> bool:
    """Whether it is a built-in one that takes no notice of a request's weight."""
    rule = getattr(discipline, "func", discipline)
    return rule in DISCIPLINES.values() and rule not in (look_ahead, optimal)


def joins_platoon(request: Request, timetable: Timetable) -> bool:
    """Whether it can follow its lane's open visit without leaving the junction idle."""
    return timetable.extends_visit(request) and _on_time(request, timetable)


def _on_time(request: Request, timetable: Timetable) -> bool:
    # A vehicle held up on its way, say at a bus stop, has arrived on paper only.
    return request.earliest <= timetable.clear_for(request) + STRAGGLE


def _poll(
    queues: Queues, timetable: Timetable, admits: Callable[[Visit, Request], bool]
) -> Iterator[Request]:
    """Visit the lanes in the cyclic order of their names. All state is in the timetable."""
    rest = {lane: iter(queues[lane]) for lane in sorted(queues) if queues[lane]}
    heads = {lane: next(queue) for lane, queue in rest.items()}
    while heads:
        request = _next(heads, timetable, admits)
        timetable.book(request)
        yield request
        behind = next(rest[request.lane], None)
        if behind is None:
            del heads[request.lane]
        else:
            heads[request.lane] = behind


def _next(
    heads: Mapping[str, Request], timetable: Timetable, admits: Callable[[Visit, Request], bool]
) -> Request:
    lead = timetable.lead
    if lead is None:
        return min(heads.values(), key=timetable.time_for)
    visit, own = timetable.visits[lead], heads.get(lead)
    if own and not (joins_platoon(own, timetable) and admits(visit, own)):
        own = None
    if pick := _beside(visit, own, heads, timetable) or own:
        return pick
    waiting = [
        head
        for lane, head in heads.items()
        if lane != lead and head.arrival <= visit.time + TIE and _on_time(head, timetable)
    ]
    if waiting:
        return next((head for head in waiting if head.lane > lead), waiting[0])
    return min(heads.values(), key=timetable.time_for)


def _beside(
    visit: Visit, own: Request | None, heads: Mapping[str, Request], timetable: Timetable
) -> Request | None:
    """The first vehicle of another lane that can cross during the visit without disturbing it."""
    separations = timetable.separations
    behind_visit = separations[visit.last.kind]
    found, limit = None, visit.time + TIE
    for head in heads.values():
        if behind_visit[head.kind] > NEVER or head.lane == visit.last.lane:
            continue
        time = timetable.time_for(head)
        if time < limit and (own is None or separations[head.kind][own.kind] == NEVER):
            found, limit = head, time
    return found
