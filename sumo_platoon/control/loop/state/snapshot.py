"""What the loop is told of the traffic near its sites. It is kept up to date, not made anew."""

from collections.abc import Callable
from dataclasses import dataclass, field
from operator import attrgetter
from typing import NamedTuple

from sumo_platoon.control.demand.files import Start
from sumo_platoon.control.demand.sizes import Size, size_class
from sumo_platoon.control.network.crossings import Point
from sumo_platoon.control.network.roads import Light
from sumo_platoon.model.vehicles import VehicleType

_TRAIL = 4  # lanes


@dataclass(frozen=True, slots=True, eq=False)
class Traits:
    """What a vehicle is and can do. Vehicles that are alike share one, so it keys caches."""

    type: VehicleType
    emergency_decel: float
    min_gap: float
    tau: float
    max_speed: float
    vclass: str = "passenger"
    roams: bool = False  # it may be off the middle of its lane
    size: Size = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", size_class(self.type, self.roams))


class Stop(NamedTuple):
    edge: str
    lane: str | None  # None if any will do
    start: float
    end: float
    reached: bool = False
    halts: bool = True  # false at a waypoint, which only limits the speed


class Itinerary(NamedTuple):
    """Both sequences start at the road that the vehicle is on, or in a junction has just left."""

    lanes: tuple[str, ...]  # as far as it gets without changing lanes
    edges: tuple[str, ...]  # to the end of its trip
    change: int = 0  # how many lanes further left it needs to be
    stop: Stop | None = None  # its next one


@dataclass(slots=True, eq=False, repr=False)
class Body:
    """One vehicle as measured. `position` is its front's, along its lane."""

    id: str
    traits: Traits
    lane: str
    position: float
    speed: float
    was_speed: float  # a step ago
    allowed_speed: float
    speed_factor: float = 1.0
    human: bool = False  # it is never commanded, and its itinerary is a guess
    itinerary: Itinerary | None = None  # known in a site and its region
    lateral: float = 0.0  # m from its lane's middle, away from the kerb
    waited: float = 0.0  # s since it last moved
    in_emergency: bool = False  # its own driver has just braked beyond its limit, or would have
    trail: tuple[str, ...] = ()  # the lanes that it was last seen on
    parameter: Callable[[str], str] | None = None  # by key, for a user's discipline

    def __repr__(self) -> str:
        return f"<{self.id} on {self.lane} at {self.position:.1f} m>"

    def can_slip_by(self, other: "Body") -> bool:
        """Whether the two keep to such different parts of a lane that there is room for both."""
        widths = self.traits.type.width + other.traits.type.width
        return abs(self.lateral - other.lateral) > widths / 2

    @property
    def wanted_lane(self) -> str | None:
        """The next lane towards the one that its route needs. None if it need not change."""
        if not (self.itinerary and self.itinerary.change) or self.lane[0] == ":":
            return None
        edge, _, index = self.lane.rpartition("_")
        return f"{edge}_{int(index) + (1 if self.itinerary.change > 0 else -1)}"

    def brakes_fully(self, step: float) -> bool:
        return self.was_speed - self.speed > self.traits.type.decel * step - 1e-6

    @property
    def stop(self) -> float:
        """Where along its lane normal braking would bring it to rest."""
        return self.position + self.speed**2 / (2 * self.traits.type.decel)


class Change(NamedTuple):
    """Something other than its position and speed is new."""

    body: Body
    was_on: str | None  # None if it has just come into view


@dataclass(slots=True)
class Snapshot:
    time: float = 0.0
    limits: dict[str, float] = field(default_factory=dict)  # by lane, in m/s
    class_limits: dict[tuple[str, str], float] = field(default_factory=dict)  # by lane and class
    # The classes that may not use a lane, or not change from one lane to another.
    barred: dict[str | tuple[str, str], frozenset[str]] = field(default_factory=dict)
    closures: int = 0  # how often that has changed
    departures: dict[Start, float] = field(default_factory=dict)  # the next, if it is soon or late
    has_people: bool = False
    # By crossing: when those on it are likely to be over, and how far others are from its kerbs.
    crossed: dict[str, float] = field(default_factory=dict)
    waiting: dict[str, list[float]] = field(default_factory=dict)
    halted: dict[str, list[Point]] = field(default_factory=dict)  # where, if all on it just stood
    walkers: dict[str, list[Point]] = field(default_factory=dict)  # where, at other junctions
    lit: set[Light] = field(default_factory=set)  # in the first step: what the signals had open
    bodies: dict[str, Body] = field(default_factory=dict)
    on: dict[str, list[Body]] = field(default_factory=dict)  # by lane, from its start; never empty
    # Since the last snapshot.
    coasted: int = 0  # steps that were left out
    changes: list[Change] = field(default_factory=list)
    gone: list[Body] = field(default_factory=list)

    def begin(self, time: float, coasted: int = 0) -> None:
        """Start a step. Update all positions before calling the methods below."""
        self.time, self.coasted, self.changes, self.gone = time, coasted, [], []

    def add(self, body: Body) -> None:
        self.bodies[body.id] = body
        self._put(body)
        self.changes.append(Change(body, None))

    def move(self, moves: list[tuple[Body, str]]) -> None:
        """All at once, since a position means nothing on the lane that has been left."""
        for body, _ in moves:
            self._lift(body)
            self.changes.append(Change(body, body.lane))
        for body, lane in moves:
            body.lane, body.trail = lane, (body.lane, *body.trail[: _TRAIL - 1])
            self._put(body)

    def sort(self) -> None:
        """For where vehicles can overtake within a lane."""
        for bodies in self.on.values():
            before = bodies.copy()
            bodies.sort(key=attrgetter("position"))
            self.changes += (
                Change(a, a.lane) for a, b in zip(before, bodies, strict=True) if a is not b
            )

    def revise(self, body: Body, traits: Traits | None = None) -> None:
        body.traits = traits or body.traits
        self.changes.append(Change(body, body.lane))

    def remove(self, body: Body) -> None:
        del self.bodies[body.id]
        self._lift(body)
        self.gone.append(body)
        for change in [x for x in self.changes if x.body is body][::-1]:
            self.changes.remove(change)
            body.lane = change.was_on or body.lane  # where it was last known to be

    def _put(self, body: Body) -> None:
        bodies = self.on.setdefault(body.lane, [])
        bodies.append(body)
        bodies.sort(key=attrgetter("position"))

    def _lift(self, body: Body) -> None:
        bodies = self.on[body.lane]
        bodies.remove(body)
        if not bodies:
            del self.on[body.lane]
