"""Who has been given the junction, and so when the next vehicle may have it. Times are in s."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

TIE = 1e-6  # s; arrivals at exactly the minimum headway are common, and must count as joining
LINGER = 4.0  # s without a vehicle, after which a lane running beside the lead lane takes over
NEVER = -math.inf
_Answer = TypeVar("_Answer")


@dataclass(frozen=True, slots=True)
class Request:
    """One road user's wish to cross. docs/guides/own-methods.md explains the fields."""

    id: str
    lane: str  # its queue
    kind: int  # index of its class: movement and vehicle type
    arrival: float  # when it would reach the line in free flow
    earliest: float  # the soonest it can still be there
    weight: float = 1.0  # how much its delay counts
    type: str = ""
    vclass: str = "passenger"
    turn: str = ""  # L, T, R or U; empty where it is not known
    distance: float = 0.0  # m to the line
    speed: float = 0.0
    automated: bool = True
    site: str = ""
    _lookup: Callable[[str], str] | None = field(default=None, compare=False, repr=False)

    @property
    def is_driver(self) -> bool:
        return not self.automated and self.vclass != "pedestrian"

    def parameter(self, key: str, default: str = "") -> str:
        """The vehicle's `<param>` in SUMO, or else its type's."""
        return (self._lookup(key) if self._lookup else "") or default


class Visit(NamedTuple):
    """Vehicles of one lane in a row, with no gap and no conflicting vehicle among them."""

    start: float  # when the first crosses
    length: int  # vehicles so far
    last: Request
    time: float  # when the last crosses


class _Answers(dict[int, _Answer]):
    """A cache that all copies of a timetable share, so that a discipline must not write to it."""

    def __setitem__(self, kind: int, answer: _Answer) -> None:
        raise TypeError("A discipline picks the order, and cannot change a separation.")


class _Followers(_Answers[float]):
    """The separations behind one kind, each asked for once."""

    def __init__(self, leader: int, separation: Callable[[int, int], float | None]) -> None:
        self._leader = leader
        self._separation = separation

    def __missing__(self, follower: int) -> float:
        seconds = self._separation(self._leader, follower)
        return self.setdefault(follower, NEVER if seconds is None else seconds)


class _Separations(_Answers[_Followers]):
    def __init__(self, separation: Callable[[int, int], float | None]) -> None:
        self._separation = separation

    def __missing__(self, leader: int) -> _Followers:
        return self.setdefault(leader, _Followers(leader, self._separation))


class Timetable:
    """Bookings so far. Its size depends on the kinds and lanes seen, not on the vehicles.

    `separation(leader kind, follower kind)` gives the seconds between the two at their stop
    lines, which may be negative, or None where their movements do not meet.
    """

    __slots__ = (
        "_clear", "_latest", "due_by", "lead", "now", "previous", "separations", "served", "visits",
    )  # fmt: skip

    def __init__(self, separation: Callable[[int, int], float | None]) -> None:
        # [leader kind][follower kind]; minus infinity where the movements do not meet.
        self.separations: Mapping[int, Mapping[int, float]] = _Separations(separation)
        self.served: dict[str, float] = {}  # each lane's latest crossing
        self.visits: dict[str, Visit] = {}  # by lane: those that no conflicting vehicle has ended
        self.lead: str | None = None  # the lane whose turn it is; other visits run beside it
        self.previous: Sequence[str] = ()  # the ids of the last order, for a warm start
        self.now, self.due_by = 0.0, math.inf  # slots up to the second are about to be booked
        self._latest: dict[int, float] = {}  # each kind's latest crossing
        self._clear: dict[int, float] = {}  # `clear_for` of the kinds that were asked about

    def copy(self) -> "Timetable":
        twin = Timetable.__new__(Timetable)
        twin.separations, twin.lead, twin.previous = self.separations, self.lead, self.previous
        twin.served, twin.visits = self.served.copy(), self.visits.copy()
        twin._latest, twin._clear = self._latest.copy(), self._clear.copy()
        twin.now, twin.due_by = self.now, self.due_by
        return twin

    def clear_for(self, request: Request) -> float:
        """When every booked vehicle is out of its way, however soon it could come itself."""
        kind = request.kind
        clear = self._clear.get(kind)
        if clear is None:
            separations = self.separations
            clear = self._clear[kind] = max(
                [time + separations[leader][kind] for leader, time in self._latest.items()],
                default=NEVER,
            )
        ahead = self.served.get(request.lane, NEVER)
        return clear if clear > ahead else ahead

    def time_for(self, request: Request) -> float:
        """The earliest safe time after all booked vehicles that it conflicts with."""
        clear = self.clear_for(request)
        return clear if clear > request.earliest else request.earliest

    def conflict(self, first: Request, second: Request) -> bool:
        """Whether two on different lanes cannot cross at the same time."""
        meet = max(self.separations[a.kind][b.kind] for a, b in ((first, second), (second, first)))
        return first.lane != second.lane and meet > NEVER

    def book(self, request: Request, time: float | None = None) -> float:
        """Book the earliest safe time, or the `time` of a vehicle whose slot is fixed."""
        if time is None:
            time = self.time_for(request)
        if time > self._latest.get(request.kind, NEVER):
            self._latest[request.kind] = time
            behind, clear = self.separations[request.kind], self._clear
            for kind, old in clear.items():
                if time + behind[kind] > old:
                    clear[kind] = time + behind[kind]
        if time > self.served.get(request.lane, NEVER):
            self.served[request.lane] = time
        self._visit(request, time)
        return time

    def extends_visit(self, request: Request) -> bool:
        """Whether it arrives in time to follow its lane's open visit at the minimum headway."""
        visit = self.visits.get(request.lane)
        if visit is None:
            return False
        headway = self.separations[visit.last.kind][request.kind]
        return request.arrival <= visit.time + (headway if headway > 0 else 0.0) + TIE

    def forget(self, before: float) -> None:
        """Drop crossings too old to matter, which keeps look-ups short among many kinds."""
        self._latest = {kind: time for kind, time in self._latest.items() if time >= before}
        self._clear = {}

    def _visit(self, request: Request, time: float) -> None:
        lane, visits = request.lane, self.visits
        extends = self.extends_visit(request)
        if len(visits) > (lane in visits):
            for other, visit in list(visits.items()):
                if other != lane and self.separations[visit.last.kind][request.kind] > NEVER:
                    del visits[other]
        if lane != self.lead and (self.lead not in visits or time > visits[self.lead][3] + LINGER):
            self.lead, extends = lane, False
        start, length = visits[lane][:2] if extends else (time, 0)
        visits[lane] = Visit(start, length + 1, request, time)


# From the queues by lane, front first, and a private copy of the timetable, to an order.
Discipline = Callable[[Mapping[str, Sequence[Request]], Timetable], Iterable[Request]]
