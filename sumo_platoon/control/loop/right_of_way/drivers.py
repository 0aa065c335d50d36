"""Which human drivers an automated vehicle waits for, and which it is sure to be ahead of.

The order of bookings is only a wish here. What counts is whether a light can still stop the driver.
"""

import math
from collections.abc import Iterator, Sequence

from sumo_platoon.control.loop.observe.reach import GOES_ON, INSIDE, group_of, is_blind, soonest
from sumo_platoon.control.loop.observe.room import FREE_ROAD
from sumo_platoon.control.loop.right_of_way.encounters import is_in_the_way, stance, touch
from sumo_platoon.control.loop.right_of_way.order import merging
from sumo_platoon.control.loop.signals.lights import REACTION, Aspect
from sumo_platoon.control.loop.state.constraints import Cause, Constraint, Foe, Lead, Wall
from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.meetings import HEAD_START, Meeting
from sumo_platoon.control.loop.state.rules import LINE_MARGIN
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Choice, Vehicle
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.zones import leaves_at
from sumo_platoon.model.trajectory import time_to_cover

_PRECISION = 0.05  # m
_PARTED = 3.0  # m past the line, up to where SUMO's driver may wait beside one who turns off
_A_WHILE = 0.5  # s


def for_drivers(
    scene: Scene, vehicle: Vehicle, earlier: Sequence[Vehicle], now: float
) -> Iterator[Constraint]:
    outside, sets_off = _is_outside(vehicle), _sets_off(vehicle)
    for human in scene.humans:
        first = outside and human in earlier  # from inside, it would wait for a green that it bars
        if first or sets_off or human.access.near:
            for choice, met in _ahead(scene, vehicle, human):
                cause = _claim(scene, vehicle, human, choice, met, first)
                if cause is Cause.SWEEP and _is_penned(scene, vehicle, human, met, earlier):
                    continue
                if cause and not _can_yield(vehicle, human, met):
                    yield from _short_of(scene, vehicle, human, choice, met, now)
                    # A zone can reach back along the road, and bodies really meet only in the node.
                    if cause is Cause.ZONE and (line := _node_line(vehicle, met.leave)) < math.inf:
                        yield Wall(human, cause, line, now + _A_WHILE)
                elif cause is Cause.ZONE:
                    yield from _behind(scene, vehicle, human, choice, met)
                elif cause:
                    pad = 0.0 if outside else scene.shared.margins.pad(vehicle.type)
                    wall = min(_line_before(vehicle, met.enter), met.enter - pad)
                    yield Wall(human, cause, wall, now + _A_WHILE)
        if human.body.traits.roams and human.access.near:
            yield from _abreast(scene, vehicle, human, now)
        if human.choices[0].group is None:
            yield from _followed(scene, vehicle, human)
    if scene.lights.lit and outside:
        yield from _out_of_sight(scene, vehicle, now)


def _claim(
    scene: Scene, vehicle: Vehicle, human: Vehicle, choice: Choice, met: Meeting, first: bool
) -> Cause | None:
    """Why the vehicle leaves that meeting to the driver. None if it need not."""
    access, own = human.access, group_of(scene, human)
    if choice.group is None or (choice.group is own and (first or own in access.groups)):
        cause = Cause.ZONE
    elif (
        met.unheld
        and (access.near or _sets_off(vehicle))
        and not _is_gone_before(vehicle, human, met.leave, met.their_enter)
    ):
        cause = Cause.SWEEP
    elif choice.group in access.groups:
        cause = Cause.MAY_COME
    else:
        return None
    going = access.going and human.motion.stop > met.gives_way_at + choice.shift + GOES_ON
    waits = met.gives_way and not (going or _leaves_a_gap(scene, vehicle, human, first))
    return None if waits else cause


def _is_penned(
    scene: Scene, vehicle: Vehicle, human: Vehicle, met: Meeting, earlier: Sequence[Vehicle]
) -> bool:
    """Behind an automated vehicle that has to wait for this one, with no lane to get round it."""
    own, approach = stance(scene, vehicle), human.through.path.approach
    for other in scene.vehicles.values():
        body, ahead = other.body, other.motion.seen_x > human.motion.x
        if not (ahead and body.lane in approach and other.way.path) or body.human:
            continue
        lanes = scene.site.net.getLane(body.lane).getEdge().getLanes()
        single = sum(lane.allows(human.body.traits.vclass) for lane in lanes) == 1
        waits = not (other.past_hold or other in earlier or other.motion.overridden)
        if single and waits and not human.body.can_slip_by(body):
            theirs = other.way.path.movement, body.traits.size
            zones = scene.rules.conflicts(own.movement, own.size, *theirs)
            if any(x.enter - other.type.length < met.their_enter for x in zones if x.leave > own.x):
                return True
    return False


def _can_yield(vehicle: Vehicle, human: Vehicle, met: Meeting) -> bool:
    decel = vehicle.body.traits.emergency_decel if human.access.forced else vehicle.type.decel
    return vehicle.motion.x + vehicle.motion.v**2 / (2 * decel) <= met.enter + _PRECISION


def _short_of(
    scene: Scene, vehicle: Vehicle, human: Vehicle, choice: Choice, met: Meeting, now: float
) -> Iterator[Wall]:
    """Inside the zone, it still stops for the driver's body, and does not set off into its way."""
    if choice.movement is not human.through.path.movement:
        return
    own, theirs = stance(scene, vehicle), stance(scene, human)
    pad = scene.shared.margins.pad(vehicle.type)
    if (wall := touch(scene.rules, theirs._replace(stop=theirs.x), own)) < math.inf:
        yield Wall(human, Cause.IN_THE_WAY, wall - pad, now + _A_WHILE, sudden=True)
    if vehicle.motion.v < STANDING < human.motion.v:
        wall = touch(scene.rules, theirs._replace(stop=math.inf), own)
        escapes = wall <= own.stop and _is_gone_before(vehicle, human, met.leave, met.their_enter)
        if wall < math.inf and not escapes:
            yield Wall(human, Cause.ZONE, max(wall, own.stop) - pad, now + _A_WHILE)


def _leaves_a_gap(scene: Scene, vehicle: Vehicle, human: Vehicle, first: bool) -> bool:
    """For a driver who has waited long enough to turn, or is sure to turn and was booked first."""
    if human.access.overdue or not first:
        return human.access.overdue and _is_outside(vehicle)
    own, theirs = group_of(scene, vehicle), group_of(scene, human)
    at_red = own is not None and scene.lights.of(own).aspect is not Aspect.GREEN
    return at_red and theirs is not None and len(theirs.movements) == 1 and _is_outside(vehicle)


def _behind(
    scene: Scene, vehicle: Vehicle, human: Vehicle, choice: Choice, met: Meeting
) -> Iterator[Constraint]:
    margins = scene.shared.margins
    leave = met.their_leave + choice.shift + 2 * margins.noise
    yield Foe(human, met.enter - margins.pad(vehicle.type), leave)
    # SUMO's driver would wait for one that is in a node first. And if the vehicle cannot get past,
    # it would block others there, for whom the driver may be waiting.
    hold = vehicle.way.hold if _is_outside(vehicle) else math.inf
    for line, zone in ((hold, 0.0), (_node_line(vehicle, met.enter), met.their_enter)):
        if line < math.inf:
            entered = scene.rules.meetings.waits_at(choice.movement, zone) + INSIDE + choice.shift
            early = entered < leave and not _stands_in_the_way(scene, vehicle, human, choice)
            yield Foe(human, line, entered if early else leave, Cause.KEEP_OUT)
    if met.behind_them.kind == "merge" and choice.movement is human.through.path.movement:
        yield merging(scene, vehicle, human, met.behind_them)


def _followed(scene: Scene, vehicle: Vehicle, human: Vehicle) -> Iterator[Lead]:
    """A driver from another lane whom it follows in the junction, though on no lane of its own.

    One has gone first into a merge. Another may change to a way that parts from the vehicle's:
    SUMO's driver looks for followers on that way alone, so the vehicle stays behind if it can.
    """
    own, size, motion = vehicle.through.path.movement, vehicle.body.traits.size, vehicle.motion
    for theirs, _, shift in (
        human.choices if human.through.path.movement.source != own.source else ()
    ):
        x = human.motion.seen_x - shift
        for conflict in scene.rules.conflicts(theirs, human.body.traits.size, own, size):
            if x >= conflict.leave or conflict.kind in ("cross", "follow"):
                continue
            lead = merging(scene, vehicle, human, conflict)
            lead = lead._replace(distance=lead.distance + shift, leave=lead.leave + shift)
            if conflict.from_one_lane:
                if human.body.lane[0] == ":" and motion.stop <= lead.wall + lead.margin:
                    yield lead
            elif x >= leaves_at(conflict, 0.0) and x > motion.seen_x + conflict.offset:
                yield lead


def _abreast(scene: Scene, vehicle: Vehicle, human: Vehicle, now: float) -> Iterator[Wall]:
    """One who can ride up beside it in its own lane is no follower, and goes first."""
    own, theirs = stance(scene, vehicle), stance(scene, human)
    source, length = own.movement.source, vehicle.type.length
    behind = theirs.movement.source == source and theirs.x <= own.x
    if not (behind and human.body.can_slip_by(vehicle.body)):
        return
    if _is_gone_before(vehicle, human, length + _PARTED, -length):
        return
    line = _line_before(vehicle, _PARTED)
    reach = _PARTED if line < math.inf else theirs.stop + REACTION * theirs.v
    for way in (x.movement for x in human.choices if x.movement.source == source):
        wall = touch(scene.rules, theirs._replace(unchanged=way, stop=max(theirs.x, reach)), own)
        if way is not own.movement and own.x < wall < math.inf:
            wall = min(line, wall - scene.shared.margins.pad(vehicle.type))
            cause = Cause.SWEEP if line < math.inf else Cause.IN_THE_WAY
            yield Wall(human, cause, wall, now + _A_WHILE, sudden=line == math.inf)


def _out_of_sight(scene: Scene, vehicle: Vehicle, now: float) -> Iterator[Wall]:
    movement, size = vehicle.through.path.movement, vehicle.body.traits.size
    for group in scene.site.groups.all:
        until = scene.lights.of(group).binds_from(now)
        if is_blind(scene, group, until - now) and scene.rules.meetings.cross(
            movement, size, group
        ):
            yield Wall(None, Cause.LIGHT, vehicle.way.hold, until)


def _is_outside(vehicle: Vehicle) -> bool:
    return vehicle.motion.stop <= vehicle.way.hold + _PRECISION


def _sets_off(vehicle: Vehicle) -> bool:
    """From rest at its line. It can then take longer to clear than a driver who is not yet near."""
    return vehicle.motion.v < STANDING and vehicle.way.hold - FREE_ROAD < vehicle.motion.x <= 0


def _line_before(vehicle: Vehicle, zone: float) -> float:
    return vehicle.way.hold if _is_outside(vehicle) else _node_line(vehicle, zone)


def _node_line(vehicle: Vehicle, zone: float) -> float:
    """Just before the node in which the zone lies. Infinite if it can no longer stop there."""
    movement, line = vehicle.through.path.movement, -math.inf
    for link in movement.links:
        if line < (one := movement.starts[link.via[0]] - LINE_MARGIN) < zone:
            line = one
    return line if vehicle.motion.stop <= line + _PRECISION else math.inf


def _ahead(scene: Scene, vehicle: Vehicle, human: Vehicle) -> list[tuple[Choice, Meeting]]:
    """The meetings that neither of the two has behind it."""
    body, theirs = vehicle.body, human.motion.seen_x
    own, path, their_path = vehicle.motion.seen_x, vehicle.through.path, human.through.path
    # The vehicle's own path may no longer reach back to where the driver is.
    behind = their_path if their_path.movement.source == path.movement.source else path
    if theirs < own and human.body.lane in behind.approach:
        return []  # it follows
    meetings = scene.rules.meetings.with_choices(
        path.movement, human.choices, body.traits.size, human.body.traits.size
    )
    return [x for x in meetings if own < x[1].leave and theirs < x[1].their_leave + x[0].shift]


def _stands_in_the_way(scene: Scene, vehicle: Vehicle, human: Vehicle, choice: Choice) -> bool:
    if not (human.past_hold and human.body.waited > REACTION):
        return False
    x = human.motion.seen_x - choice.shift
    there = stance(scene, human)._replace(unchanged=choice.movement, x=x, stop=x)
    return is_in_the_way(scene.rules, there, stance(scene, vehicle))


def _is_gone_before(vehicle: Vehicle, human: Vehicle, leave: float, their_enter: float) -> bool:
    """If it goes on from where it is, and however much the driver hurries."""
    way, motion = vehicle.through, vehicle.motion
    speed = min(motion.v, way.line_speed)
    needs = max(
        time_to_cover(leave - motion.x, speed, way.comfort.accel),
        (leave - motion.x) / way.line_speed,
    )
    # To stop inside would leave it in the way, and a driver at red loses time by braking.
    lead = 0.0 if motion.x > 0 and not human.access.groups else HEAD_START
    return human.motion.x < their_enter and needs + lead < soonest(human, their_enter)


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
