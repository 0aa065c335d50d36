"""Who can still give way to whom. It matters where a vehicle turns up in the zones unbooked."""

from collections.abc import Iterator
from typing import NamedTuple

from sumo_platoon.control.loop.rules import Rules
from sumo_platoon.control.loop.vehicle import Vehicle
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.zones import Conflict, Size

_ALONGSIDE = 1e3  # m/s²; it is behind already, but not by a body


class Stance(NamedTuple):
    movement: Movement
    size: Size
    x: float
    v: float
    stop: float

    @classmethod
    def of(cls, vehicle: Vehicle) -> "Stance":
        motion, size = vehicle.motion, vehicle.body.traits.size
        return cls(vehicle.through.path.movement, size, motion.seen_x, motion.v, motion.stop)


class Encounter(NamedTuple):
    """One place where two meet: how hard each would have to brake to let the other go first.

    That is 0 if normal braking will do.
    """

    first: float
    second: float


def encounters(rules: Rules, first: Stance, second: Stance) -> Iterator[Encounter]:
    """In the order of their conflicts."""
    theirs = rules.conflicts(first.movement, first.size, second.movement, second.size)
    ours = rules.conflicts(second.movement, second.size, first.movement, first.size)
    # One movement's conflicts with itself are listed alike for both roles.
    for mine, other in zip(ours, theirs[:: -1 if ours is theirs else 1], strict=True):
        yield Encounter(_strain(mine, second, first), _strain(other, first, second))


def may_swerve(vehicle: Vehicle) -> bool:
    """Braking cannot undo a lane change, so all that it yields to must be clear already."""
    booking, x = vehicle.life.booking, vehicle.motion.x
    if booking is None:
        return False
    gaps = (
        x <= lead.floor
        or lead.other.motion.seen_x >= min(lead.until, x + lead.distance - lead.margin)
        for lead in booking.merges
    )
    return all(gaps) and all(x <= f.enter or f.other.motion.seen_x >= f.leave for f in booking.foes)


def _strain(conflict: Conflict, leader: Stance, follower: Stance) -> float:
    if leader.x >= conflict.leave or follower.x > conflict.exit or follower.stop <= conflict.enter:
        return 0.0
    if conflict.kind != "cross" and leader.x > max(follower.x, conflict.enter) + conflict.offset:
        return 0.0 if leader.x - follower.x > conflict.lag else _ALONGSIDE
    room = conflict.enter - follower.x
    return follower.v**2 / (2 * room) if room > 0 else float("inf")
