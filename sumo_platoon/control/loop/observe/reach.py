"""What a human driver can do at the most, and which lights it may come to."""

from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.model.trajectory import time_to_cover

SPEEDING = 1.15  # times the limit, up to which a driver is expected to speed up
NEAR = 5.0  # s
GOES_ON = 0.5  # m past the line; a driver who cannot stop before this takes the yellow
INSIDE = 1.0  # m past its waiting place, from where SUMO's driver counts as having come first
_CHANGING = 2.0  # m/s from which a driver may swerve into a lane that has green


def group_of(scene: Scene, human: Vehicle) -> SignalGroup | None:
    """The one that it most likely takes, or took."""
    return scene.site.groups.of.get(human.through.path.movement.source)


def groups_before(scene: Scene, human: Vehicle) -> tuple[SignalGroup, ...]:
    if human.choices[0].group is None:
        return ()
    groups, lane = scene.site.groups, human.body.lane
    if lane in groups.of and human.motion.v < _CHANGING:
        return (groups.of[lane],)
    return groups.ahead_of(lane)


def has_chosen(scene: Scene, human: Vehicle) -> bool:
    if human.choices[0].group is None or len(human.choices) == 1:
        return True
    own = group_of(scene, human)
    return own is not None and len(own.movements) == 1


def soonest(human: Vehicle, position: float) -> float:
    """The time that it takes to get there at the least."""
    x, speed, accel = human.motion.x, human.motion.v, human.type.accel
    top = max(speed, SPEEDING * human.way.top)
    speeding_up = min(position - x, (top * top - speed * speed) / (2 * accel))
    return time_to_cover(speeding_up, speed, accel) + (position - x - speeding_up) / top


def may_pass(human: Vehicle, span: float) -> bool:
    """Whether it gets over the line if it speeds up for `span` seconds, and only then brakes."""
    if span <= 0:
        return False
    kind, speed, top = human.type, human.motion.v, SPEEDING * human.way.top
    if (later := speed + kind.accel * span) > top:
        later = top if top > speed else speed
    travel = later * span - (later - speed) ** 2 / (2 * kind.accel)
    return human.motion.x + travel + later**2 / (2 * kind.decel) > 0


def is_blind(scene: Scene, group: SignalGroup, span: float) -> bool:
    """Whether a driver who is not yet in sight could pass, if it brakes only after `span`."""
    sight = min(scene.site.approaches[lane] for lane in group.lanes)
    return span > 0 and group.speed * span + group.speed**2 / (2 * scene.lights.decel) > sight
