"""Which human drivers an automated vehicle yields to, and which it is sure to be ahead of.

The order of bookings is only a wish here. What counts is whether a light can still stop the driver.
"""

import math
from collections.abc import Iterator, Sequence

from sumo_platoon.control.loop.signals.lights import REACTION, Aspect
from sumo_platoon.control.loop.state.meetings import HEAD_START, Meeting
from sumo_platoon.control.loop.state.rules import LINE_MARGIN
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Barrier, Choice, Foe, Vehicle
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.zones import Conflict
from sumo_platoon.model.trajectory import time_to_cover
from sumo_platoon.model.vehicles import VehicleType

SPEEDING = 1.15  # times the limit, up to which a driver is expected to speed up
_PRECISION = 0.05  # m
INSIDE = 1.0  # m past its waiting place, from where SUMO's driver counts as having come first
_A_WHILE = 0.5  # s


def human_foes(
    scene: Scene, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float
) -> tuple[list[Foe], list[tuple[Vehicle, Conflict]], list[Barrier]]:
    """Also the merges with them, and the barriers for drivers who may or may not come."""
    foes, merges, barriers = dict[Foe, None](), list[tuple[Vehicle, Conflict]](), list[Barrier]()
    margins, hold = scene.shared.margins, vehicle.way.hold
    outside, pad = vehicle.motion.stop <= hold + _PRECISION, margins.pad(vehicle.type)
    group = scene.site.groups.of.get(vehicle.through.path.movement.source)
    at_red = group is not None and scene.lights.of(group).aspect is not Aspect.GREEN
    for human in scene.humans:
        access, first = human.access, human in earlier
        if not (first or access.near or access.groups):
            continue
        own = group_of(scene, human)
        for choice, met in _ahead(scene, vehicle, human):
            comes = choice.group is None or (
                choice.group is own and (first or own in access.groups)
            )
            sweeps = met.unheld and access.near and not _is_gone_before(vehicle, human, met)
            may_come = choice.group in access.groups or sweeps
            invited = access.overdue or (first and at_red and own and len(own.movements) == 1)
            if not (comes or may_come) or (
                met.gives_way and not (access.going or (invited and outside))
            ):
                continue
            blocks = access.stands and _stands_in_the_way(scene, vehicle, human, choice)
            if access.stands and not (outside or blocks):
                continue  # it waits for the vehicle, which it sees in the junction
            if not _can_yield(vehicle, human, met.enter):
                continue
            # SUMO's driver would wait for one that is in the junction first.
            line = hold if outside else _next_line(vehicle, met.enter)
            if not comes:
                wall = min(line, met.enter if outside else met.enter - pad)
                barriers.append(Barrier(wall, now + _A_WHILE, human if sweeps else None))
                continue
            leave = met.their_leave + choice.shift + 2 * margins.noise
            foes[Foe(human, met.enter, leave)] = None
            if line < math.inf:
                # If it cannot get past, it would block others, for whom the driver may be waiting.
                entered = scene.rules.meetings.waits_at(choice.movement) + INSIDE + choice.shift
                if human.motion.seen_x < (lets_in := leave if blocks else min(leave, entered)):
                    foes[Foe(human, line + pad, lets_in)] = None
            if met.behind_them.kind == "merge" and choice.movement is human.through.path.movement:
                merges.append((human, met.behind_them))
    for group in scene.site.groups.all if outside and scene.lights.lit else ():
        movement, size = vehicle.through.path.movement, vehicle.body.traits.size
        until = scene.lights.of(group).binds_from(now)
        if is_blind(scene, group, until - now) and scene.rules.meetings.cross(
            movement, size, group
        ):
            barriers.append(Barrier(hold, until))
    return list(foes), merges, barriers


def _next_line(vehicle: Vehicle, zone: float) -> float:
    """Just before the node in which the zone lies. Infinite if it can no longer stop there."""
    movement = vehicle.through.path.movement
    lines = (movement.starts[link.via[0]] - LINE_MARGIN for link in movement.links)
    line = max((one for one in lines if one < zone), default=-math.inf)
    return line if vehicle.motion.stop <= line + _PRECISION else math.inf


def _ahead(scene: Scene, vehicle: Vehicle, human: Vehicle) -> Iterator[tuple[Choice, Meeting]]:
    """The meetings that neither of the two has behind it."""
    body, theirs = vehicle.body, human.motion.seen_x
    path, size, between = vehicle.through.path, body.traits.size, scene.rules.meetings.between
    # The vehicle's own path may no longer reach back to where the driver is.
    same_line = human.through.path.movement.source == path.movement.source
    behind = human.through.path.approach if same_line else path.approach
    if human.body.lane in behind and theirs < vehicle.motion.seen_x:
        return  # it follows
    for choice in human.choices:
        for met in between(path.movement, size, choice.movement, human.body.traits.size):
            if theirs < met.their_leave + choice.shift and vehicle.motion.seen_x < met.leave:
                yield choice, met


def ahead_on_its_lane(scene: Scene, vehicle: Vehicle, human: Vehicle) -> list[Meeting]:
    """The meetings to come if the driver changes no lanes."""
    taken = human.through.path.movement
    return [met for choice, met in _ahead(scene, vehicle, human) if choice.movement is taken]


def _stands_in_the_way(scene: Scene, vehicle: Vehicle, human: Vehicle, choice: Choice) -> bool:
    """Also if it would after a lane change, unless the vehicle already bars its own lane."""
    x, own = human.motion.seen_x - choice.shift, vehicle.through.path.movement
    taken = human.through.path.movement
    if choice.movement is not taken and any(
        met.enter < vehicle.motion.seen_x for met in ahead_on_its_lane(scene, vehicle, human)
    ):
        return False
    there = choice.movement, human.body.traits.size, (x, x)
    return scene.rules.blocks(*there, own, vehicle.body.traits.size, vehicle.motion.seen_x)


def _is_gone_before(vehicle: Vehicle, human: Vehicle, met: Meeting) -> bool:
    """If it goes on from where it is, and however much the driver hurries."""
    way, motion = vehicle.through, vehicle.motion
    speed = min(motion.v, way.line_speed)
    needs = max(
        time_to_cover(met.leave - motion.x, speed, way.comfort.accel),
        (met.leave - motion.x) / way.line_speed,
    )
    return human.motion.x < met.their_enter and needs + HEAD_START < soonest(human, met.their_enter)


def _can_yield(vehicle: Vehicle, human: Vehicle, enter: float) -> bool:
    motion = vehicle.motion
    hard = motion.x + motion.v**2 / (2 * vehicle.body.traits.emergency_decel)
    return (hard if human.access.forced else motion.stop) <= enter + _PRECISION


def is_sure_to_clear(scene: Scene, vehicle: Vehicle, human: Vehicle, group: SignalGroup) -> bool:
    """Whether it is gone well before the driver can be there, and in time even if it brakes."""
    x, speed, their_speed = vehicle.motion.seen_x, vehicle.body.speed, human.motion.v
    lead = max(HEAD_START, scene.shared.options.min_pet)
    lead = max(lead, their_speed / (2 * human.type.decel) + REACTION / 2)
    for choice, met in _ahead(scene, vehicle, human):
        if choice.group is group and not met.gives_way:
            arrives = soonest(human, met.their_enter)
            if time_to_cover(met.leave - x, speed, -vehicle.type.decel) > arrives - REACTION / 2:
                return False
            if time_to_cover(met.leave - x, speed, 0.0) > arrives - lead:
                return False
    return True


def group_of(scene: Scene, human: Vehicle) -> SignalGroup | None:
    """The one that it most likely takes, or took."""
    return scene.site.groups.of.get(human.through.path.movement.source)


def soonest(human: Vehicle, position: float) -> float:
    """The time that it takes to get there at the least."""
    x, speed, accel = human.motion.x, human.motion.v, human.type.accel
    top = max(speed, SPEEDING * human.way.top)
    speeding_up = min(position - x, (top * top - speed * speed) / (2 * accel))
    return time_to_cover(speeding_up, speed, accel) + (position - x - speeding_up) / top


def furthest_stop(kind: VehicleType, x: float, speed: float, top: float, span: float) -> float:
    """Where a driver stops who speeds up for `span` seconds, and only then brakes."""
    later = max(speed, min(SPEEDING * top, speed + kind.accel * span))
    return x + later * span - (later - speed) ** 2 / (2 * kind.accel) + later**2 / (2 * kind.decel)


def is_blind(scene: Scene, group: SignalGroup, span: float) -> bool:
    """Whether a driver who is not yet in sight could pass, if it brakes only after `span`."""
    sight = min(scene.site.approaches[lane] for lane in group.lanes)
    return span > 0 and group.speed * span + group.speed**2 / (2 * scene.lights.decel) > sight
