"""What the lights can no longer keep each human driver from."""

import math
from bisect import bisect_left

from sumo_platoon.control.demand.drivers import MIN_GREEN
from sumo_platoon.control.loop.observe.reach import (
    GOES_ON,
    INSIDE,
    NEAR,
    group_of,
    groups_before,
    has_chosen,
    may_pass,
)
from sumo_platoon.control.loop.observe.room import at_a_junction, just_ahead
from sumo_platoon.control.loop.schedule.gaps import needs_a_gap
from sumo_platoon.control.loop.signals.lights import REACTION, Aspect
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Access, Vehicle

_PATIENCE = 4.0  # s that a driver waits for a gap, before one is made
_NEXT_OFFER = 30.0  # s of red after which a driver who let a green pass gets another
_FAR = Access()


def review_access(scene: Scene, now: float) -> bool:
    """True if anybody's has changed."""
    news = False
    for human in scene.humans:
        access = _access(scene, human, now)
        if human.body.waited > MIN_GREEN and _is_idle(scene, human, now):
            access = access._replace(idle=True)
        if access != human.access:
            human.access, news = access, True
    return news


def _access(scene: Scene, human: Vehicle, now: float) -> Access:
    motion, before = human.motion, human.access
    if not may_pass(human, NEAR + 2 * REACTION):
        return _FAR
    of, own = scene.lights.of, group_of(scene, human)
    groups = {
        g for g in groups_before(scene, human) if may_pass(human, of(g).binds_from(now) - now)
    }
    forced = before.forced
    if own and human.past_hold and own not in groups:
        forced |= own not in before.groups
        groups.add(own)
    forced = forced and human.past_hold
    if not has_chosen(scene, human):
        return Access(frozenset(groups), near=True, forced=forced)
    places = human.through.path.movement.waiting_places or (0.0,)
    left_behind = motion.x > 0 and (own is None or of(own).aspect is not Aspect.GREEN)
    # A gap that the lights do not make as well would stop one lane while the next flows on.
    promised = human.queueing.gap_at < math.inf or not needs_a_gap(scene, human)
    waited = human.body.waited if human.past_hold and promised else 0.0
    return Access(
        frozenset(groups),
        near=True,
        forced=forced,
        overdue=before.overdue or left_behind or waited > _PATIENCE,
        going=bisect_left(places, motion.stop - GOES_ON),
        entered=motion.seen_x >= places[0] + INSIDE,
    )


def _is_idle(scene: Scene, human: Vehicle, now: float) -> bool:
    """Only a green can tell: at red, a driver may wait well before the line."""
    if (own := group_of(scene, human)) is None or human.past_hold:
        return False
    lamp, body = scene.lights.of(own), human.body
    if lamp.aspect is not Aspect.GREEN:
        return human.access.idle and now < lamp.since + _NEXT_OFFER
    offered = human.access.idle or now >= lamp.until
    return offered and not (at_a_junction(scene, body) or just_ahead(scene.shared, body))
