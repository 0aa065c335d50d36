"""A limit on delay, laid over any discipline's order.

A lane whose front vehicle would miss the limit cuts in with its platoon. When that would only
pass the miss on to the vehicle it displaces, switching at once would serve one vehicle per
switch and ruin capacity. The lanes then take long turns instead: a visit lasts as long as the
limit, or as its own vehicles' delay if that is longer.
"""

from collections.abc import Iterable, Iterator

from sumo_platoon.model.disciplines import STRAGGLE, Queues, joins_platoon
from sumo_platoon.model.timetable import NEVER, TIE, Request, Timetable

Booked = list[tuple[Request, float]]


def limited(plain: Booked, queues: Queues, timetable: Timetable, max_wait: float) -> Booked:
    """`plain`, or the order in which overdue lanes cut in if that shortens the longest delays."""
    longest = _delays(plain)
    if not longest or longest[0] <= max_wait:
        return plain
    cut = list(_cutting_in((request for request, _ in plain), queues, timetable, max_wait))
    return cut if _delays(cut) < longest else plain


def _delays(booked: Booked) -> list[float]:
    """Longest first, and rounded, so that a delay that no order changes does not decide."""
    return sorted((round(time - request.arrival, 6) for request, time in booked), reverse=True)


def _cutting_in(
    requests: Iterable[Request], queues: Queues, timetable: Timetable, max_wait: float
) -> Iterator[tuple[Request, float]]:
    """Book `requests`, a complete order without overtaking, with overdue lanes moved forward."""
    rest = {lane: iter(queue) for lane, queue in queues.items() if queue}
    heads = {lane: next(queue) for lane, queue in rest.items()}
    favoured = None  # the lane that cut in last, while its platoon lasts
    for request in requests:
        while heads.get(request.lane) is request:
            pick = heads.get(favoured) if favoured is not None else None
            if pick is None or not joins_platoon(pick, timetable):
                pick, favoured = request, None
            if overdue := _overdue(pick, heads.values(), timetable, max_wait):
                pick, favoured = overdue, overdue.lane
            yield pick, timetable.book(pick)
            if behind := next(rest[pick.lane], None):
                heads[pick.lane] = behind
            else:
                del heads[pick.lane]


def _overdue(
    pick: Request, heads: Iterable[Request], timetable: Timetable, max_wait: float
) -> Request | None:
    """The longest-waiting vehicle that has to go before `pick`, if any."""
    time = timetable.time_for(pick)
    behind_pick = timetable.separations[pick.kind]
    found = None
    for head in heads:
        after = time + behind_pick[head.kind]
        if head is pick or after <= head.arrival + max_wait + TIE:
            continue
        # Going first must help it, and it must be near enough to use its turn.
        if after <= timetable.time_for(head) + TIE or head.earliest > time + max(
            STRAGGLE, head.arrival - time
        ):
            continue
        if (found is None or head.arrival < found.arrival) and _yields(
            pick, time, head, timetable, max_wait
        ):
            found = head
    return found


def _yields(
    pick: Request, time: float, head: Request, timetable: Timetable, max_wait: float
) -> bool:
    displaced = timetable.time_for(head) + timetable.separations[head.kind][pick.kind]
    if displaced <= pick.arrival + max_wait + TIE:
        return True
    if timetable.extends_visit(pick):
        return time - timetable.visits[pick.lane].start >= max(max_wait, time - pick.arrival)
    # A new visit starts either way, so it goes to the lane that has gone longer without one.
    return _unserved_since(head, timetable) < _unserved_since(pick, timetable)


def _unserved_since(head: Request, timetable: Timetable) -> float:
    return max(head.arrival, timetable.served.get(head.lane, NEVER))
