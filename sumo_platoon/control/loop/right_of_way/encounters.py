"""Who can still give way to whom. It matters where a vehicle turns up in the zones unbooked."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sumo_platoon.control.demand.sizes import Size
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.rules import Rules
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.roads import Light
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.paths import Path
from sumo_platoon.control.site.zones import Conflict, Placed, Spot

_CORNERED = 1e-3  # m/s²
_ALONGSIDE = 1e3  # m/s²; it is behind already, but not by a body


class Stance(NamedTuple):
    movement: Movement
    size: Size
    x: float
    v: float
    stop: float
    unchanged: Movement  # as far as it gets if it puts off its next lane change
    lateral: float


def stance(scene: Scene, vehicle: Vehicle, path: Path | None = None) -> Stance:
    """On its own path, or on one that it might take."""
    body, movement = vehicle.body, (path or vehicle.through.path).movement
    x, stop = vehicle.motion.seen_x, vehicle.motion.stop
    if path:
        x = movement.starts[body.lane] + body.position
        stop = x + body.speed**2 / (2 * vehicle.type.decel)
    if vehicle.motion.overridden and not body.speed:  # it may set off before the guard can act
        kind, span = vehicle.type, scene.shared.margins.guard_response
        stop += kind.accel * span**2 / 2 * (1 + kind.accel / kind.decel)
    lanes, here = movement.lanes, movement.starts.get(body.lane, math.inf)
    ahead = (c.lane for c in movement.changes if c.start > here or c.lane == body.lane)
    last = next(ahead, None)
    unchanged = scene.site.interior.movement(lanes[: lanes.index(last) + 1]) if last else movement
    # One that stands may be about to set off, on commands that are under way.
    speed = math.sqrt(2 * vehicle.type.decel * max(0.0, stop - x))
    return Stance(movement, body.traits.size, x, speed, stop, unchanged, body.lateral)


class Encounter(NamedTuple):
    """One place where two meet: how hard each would have to brake to let the other go first.

    That is 0 if normal braking will do.
    """

    first: float
    second: float

    @property
    def second_can_yield(self) -> bool:
        return self.second <= _CORNERED

    @property
    def hopeless(self) -> bool:
        return min(self) > _CORNERED


def encounters(rules: Rules, first: Stance, second: Stance) -> Iterator[Encounter]:
    """In the order of their conflicts."""
    theirs = rules.conflicts(first.movement, first.size, second.movement, second.size)
    ours = rules.conflicts(second.movement, second.size, first.movement, first.size)
    # One movement's conflicts with itself are listed alike for both roles.
    for mine, other in zip(ours, theirs[:: -1 if ours is theirs else 1], strict=True):
        yield Encounter(_strain(rules, mine, second, first), _strain(rules, other, first, second))


def is_in_the_way(rules: Rules, one: Stance, other: Stance) -> bool:
    """Whether it would be touched by the other driving on, even if it stopped at once."""
    return touch(rules, one, other) < math.inf


def touch(rules: Rules, one: Stance, other: Stance) -> float:
    """Where the other would then first touch it."""
    stays = Placed(one.unchanged, one.size, one.x, one.stop, one.lateral)
    return rules.touch(stays, Placed(other.movement, other.size, other.x, other.x, other.lateral))


def _strain(rules: Rules, conflict: Conflict, leader: Stance, follower: Stance) -> float:
    if leader.x >= conflict.leave or follower.x > conflict.exit or follower.stop <= conflict.enter:
        return 0.0
    behind = (
        conflict.kind != "cross" and leader.x > max(follower.x, conflict.enter) + conflict.offset
    )
    if behind and leader.x - follower.x > conflict.lag:
        return 0.0
    # The zone is a box around the places where they touch, and it may be in a free corner.
    if not is_in_the_way(rules, follower, leader):
        return _CORNERED
    room = conflict.enter - follower.x
    return _ALONGSIDE if behind else follower.v**2 / (2 * room) if room > 0 else float("inf")


def can_pass(scene: Scene, user: Vehicle | Call, blocker: Body | Call) -> bool:
    """Whether it gets by somebody who stays where they are."""
    if isinstance(user, Call) or user.way.path is None:
        return False
    movement, size, x = user.way.path.movement, user.body.traits.size, user.motion.seen_x
    if isinstance(blocker, Call):
        people = scene.shared.snapshot.halted.get(blocker.crossing.edge)
        return people is not None and scene.rules.misses(movement, size, x, people)
    other = scene.vehicles.get(blocker)
    if other is None or other.way.path is None:
        spot = Spot(blocker.lane, blocker.position, blocker.position, blocker.traits.size)
        zone = scene.rules.passes_over(movement, size, spot)
        return zone is None or zone[1] < x
    if not user.choices:
        return not is_in_the_way(scene.rules, stance(scene, other), stance(scene, user))
    blocked = blocked_lights(scene, user, other)
    return not blocked or not (user.past_hold or blocked >= {x.light for x in user.choices})


def blocked_lights(scene: Scene, human: Vehicle, other: Vehicle) -> set[Light | None]:
    """Those of the driver's possible turns on which it would touch one who stands.

    Behind one who has left the site by the same exit, it only queues.
    """
    own, theirs = stance(scene, human), stance(scene, other)
    left_by = other.body.lane if other.released else None
    turns = (x for x in human.choices if x.movement.target != left_by)
    ways = ((x.light, own._replace(movement=x.movement)) for x in turns)
    return {light for light, way in ways if is_in_the_way(scene.rules, theirs, way)}
