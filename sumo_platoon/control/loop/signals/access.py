"""What the lights can no longer keep each human driver from."""

from sumo_platoon.control.loop.right_of_way.drivers import INSIDE, furthest_stop, group_of
from sumo_platoon.control.loop.signals.lights import REACTION, Aspect
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Access, Vehicle
from sumo_platoon.control.site.signal_groups import SignalGroup

NEAR = 5.0  # s
GOES_ON = 0.5  # m past the line; a driver who cannot stop before this takes the yellow
STUCK = 5.0  # s at rest inside
_CHANGING = 2.0  # m/s from which a driver may swerve into a lane that has green
_PATIENCE = 4.0  # s that a driver waits for a gap, before one is made


def review_access(scene: Scene, now: float) -> None:
    waiting = [one for one in scene.booked if one.body.waited and one.past_hold]
    stuck = any(one.body.waited > STUCK for one in waiting)
    bookings = (one.life.booking for one in waiting)
    blocking = {barrier.human for one in bookings if one for barrier in one.barriers}
    for human in scene.humans:
        access = _access(scene, human, now)
        if human in blocking or (stuck and _fills_a_junction(human)):
            access = access._replace(blocks=True)
        if access != human.access:
            human.access = access
            scene.agenda.revise_by(now)


def groups_before(scene: Scene, human: Vehicle) -> tuple[SignalGroup, ...]:
    if human.choices[0].group is None:
        return ()
    groups, lane = scene.site.groups, human.body.lane
    if lane in groups.of and human.motion.v < _CHANGING:
        return (groups.of[lane],)
    return groups.ahead_of(lane)


def may_pass(human: Vehicle, span: float) -> bool:
    """Unless it brakes within `span` seconds."""
    motion = human.motion
    return span > 0 and furthest_stop(human.type, motion.x, motion.v, human.way.top, span) > 0


def has_chosen(scene: Scene, human: Vehicle) -> bool:
    if human.choices[0].group is None or len(human.choices) == 1:
        return True
    own = group_of(scene, human)
    return own is not None and len(own.movements) == 1


def _access(scene: Scene, human: Vehicle, now: float) -> Access:
    motion, before = human.motion, human.access
    if not may_pass(human, NEAR + 2 * REACTION):
        return Access()
    of, own = scene.lights.of, group_of(scene, human)
    groups = {
        g for g in groups_before(scene, human) if may_pass(human, of(g).binds_from(now) - now)
    }
    forced = before.forced
    if own and human.past_hold and own not in groups:
        forced |= own not in before.groups
        groups.add(own)
    access = Access(frozenset(groups), near=True, forced=forced and human.past_hold)
    if not has_chosen(scene, human):
        return access
    waits_at = scene.rules.meetings.waits_at(human.through.path.movement)
    left_behind = motion.x > 0 and (own is None or of(own).aspect is not Aspect.GREEN)
    waited = human.body.waited if human.past_hold else 0.0
    return access._replace(
        overdue=before.overdue or left_behind or waited > _PATIENCE,
        going=motion.stop > waits_at + GOES_ON,
        entered=motion.seen_x >= waits_at + INSIDE,
        stands=waited > REACTION,
    )


def _fills_a_junction(human: Vehicle) -> bool:
    """Whether it waits at red in the junction before, where it may block the site's own exit."""
    body = human.body
    overhangs = body.lane[0] == ":" or body.position < human.type.length
    return overhangs and body.waited > REACTION and not human.past_hold
