"""A constraint: where a road user has to stop, for whom, why, and what releases it."""

import math
from collections.abc import Iterable, Iterator
from enum import Enum, IntEnum
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from sumo_platoon.control.loop.state.snapshot import Body

if TYPE_CHECKING:
    from sumo_platoon.control.loop.state.call import Call
    from sumo_platoon.control.loop.state.vehicle import Vehicle


class Firmness(IntEnum):
    COURTESY = 0  # to give it up endangers nobody
    PRECAUTION = 1  # the blocker is not in the way, but would be if it moved
    SAFETY = 2


class Cause(Enum):
    """Each with its words in a warning, and its name among the guard's interventions."""

    ORDER = "waits its turn after", Firmness.COURTESY
    KEEP_OUT = "stays out of the junction for", Firmness.COURTESY
    NEWCOMER = "leaves room for a vehicle about to be inserted", Firmness.COURTESY
    ZONE = "gives way to", Firmness.PRECAUTION
    MAY_COME = "waits for a possible turn of", Firmness.PRECAUTION
    SWEEP = "would turn too close to", Firmness.PRECAUTION
    PEOPLE = "waits for", Firmness.PRECAUTION
    WARY = "is held back by its own driver for", Firmness.PRECAUTION
    AHEAD = "is behind", Firmness.SAFETY, "gap"
    IN_THE_WAY = "cannot get past", Firmness.SAFETY
    ROOM = "has no room to leave behind", Firmness.SAFETY, "exit"
    ONCOMING = "waits before a single track for", Firmness.SAFETY, "exit"
    SIDE_ROAD = "waits at a side road for", Firmness.SAFETY
    LIGHT = "waits for another light to turn red", Firmness.SAFETY
    NO_SLOT = "has no slot", Firmness.SAFETY, "no slot"
    # SUMO's own drivers and walkers see to these.
    CHOICE = "has stopped for reasons of its own", Firmness.SAFETY
    GIVES_WAY = "seems to give way to", Firmness.SAFETY
    LANE_CHANGE = "seems to want a gap beside", Firmness.SAFETY

    def __init__(self, words: str, firmness: Firmness, recorded: str = "conflict") -> None:
        self.words, self.firmness, self.recorded = words, firmness, recorded


class Lead(NamedTuple):
    """A vehicle to stay behind: our stopping point must be `distance` short of its own."""

    blocker: "Vehicle"
    distance: float  # includes the offset between the two vehicles' positions
    decel: float  # the stronger of the two brakes
    margin: float  # the part of `distance` that is not needed to keep the bumpers apart
    leave: float = math.inf  # it is out of the way once its front is past this
    floor: float = -math.inf  # up to here it is never in the way
    corner: float = 0.0  # the part of `margin` that a corner takes up in a bend
    beside: bool = False  # on a lane that splits off or joins, not on our own
    cause: Cause = Cause.AHEAD

    @property
    def wall(self) -> float:
        seen_x, speed = self.blocker.motion.seen_x, self.blocker.body.speed
        return max(self.floor, seen_x + speed * speed / (2 * self.decel) - self.distance)

    @property
    def binds(self) -> bool:
        return self.blocker.motion.seen_x < self.leave


class Foe(NamedTuple):
    """A vehicle that must be past `leave` before we are past `wall`."""

    blocker: "Vehicle"
    wall: float
    leave: float
    cause: Cause = Cause.ZONE

    @property
    def binds(self) -> bool:
        return self.blocker.motion.seen_x < self.leave


class Wall(NamedTuple):
    """It holds for as long as it is listed. Without a blocker, time alone ends it."""

    blocker: "Vehicle | Body | Call | None"
    cause: Cause
    wall: float = math.inf  # none for those whom a light or SUMO holds
    until: float = -math.inf  # a forecast, for plans
    sudden: bool = False  # it is worth emergency braking
    binds: bool = True


# `wall` is the furthest safe stopping point, while the constraint `binds`.
Constraint = Lead | Foe | Wall
_Kind = TypeVar("_Kind", bound=Constraint)


def blocker_of(constraint: Constraint) -> "Body | Call | None":
    """A body is the same at every site, where a vehicle is one passage."""
    found: Body | Call | None = getattr(constraint.blocker, "body", constraint.blocker)  # type: ignore[arg-type]
    return found


def unwaived(vehicle: "Vehicle | None", constraints: Iterable[_Kind]) -> Iterator[_Kind]:
    """Without those that were given up to break a cycle of waits."""
    passes = vehicle.passes if vehicle else {}
    for one in constraints:
        blocker = passes and blocker_of(one)
        if not blocker or one.cause.firmness > passes.get(blocker, -1):
            yield one
