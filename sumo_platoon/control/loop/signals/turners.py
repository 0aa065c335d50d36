"""The lights of oncoming traffic, for human drivers who wait inside to turn across it.

At red, SUMO's driver no longer gives way to traffic that has green or yellow. So its own light
is never red while theirs is not.
"""

import math

from sumo_platoon.control.loop.observe.reach import group_of
from sumo_platoon.control.loop.signals.lights import Aspect
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.signal_groups import SignalGroup

_IN_VAIN = 10.0  # s that a lone driver looks for a gap itself. A queue behind it shortens that.
_LAST_ONCOMING = 2.5  # s before a gap, when the last who goes first can no longer stop


def see_turners_out(scene: Scene, now: float) -> set[SignalGroup]:
    """Prolong the yellows that would end too soon. Returns the groups that have to end first."""
    lights, groups, ending = scene.lights, scene.site.groups.all, set[SignalGroup]()
    due = any(x.aspect is Aspect.YELLOW and now >= x.until for x in lights.lit.values())
    for human in scene.humans if due else ():
        own = group_of(scene, human) if human.past_hold else None
        if own and lights.of(own).aspect is Aspect.YELLOW and now >= lights.of(own).until:
            lit = (group for group in groups if lights.of(group).aspect is not Aspect.RED)
            oncoming = [group for group in lit if _has_to_give_way(scene, human, group)]
            lights.prolong(own, oncoming, now)
            ending.update(oncoming)
    return ending


def would_trap(scene: Scene, human: Vehicle, group: SignalGroup) -> bool:
    """Whether a green for that group would outlast the driver's own light."""
    own = group_of(scene, human)
    closed = own is not None and scene.lights.of(own).aspect is not Aspect.GREEN
    return closed and own is not group and _has_to_give_way(scene, human, group)


def is_owed_a_gap(scene: Scene, human: Vehicle, group: SignalGroup, now: float) -> bool:
    """The oncoming green ends for one who has found no gap, and waits for one who is let in."""
    gap_at = human.queueing.gap_at
    if gap_at == math.inf or human.access.going or not human.choices:
        return False
    movement, owed = human.through.path.movement, human.past_hold
    if scene.lights.of(group).aspect is Aspect.GREEN:
        queue = len(scene.shared.snapshot.on.get(movement.source, ()))
        owed = now >= gap_at - _LAST_ONCOMING and human.body.waited >= _IN_VAIN / (1 + queue / 2)
    return owed and scene.site.groups.gives_way(movement, group)


def _has_to_give_way(scene: Scene, human: Vehicle, group: SignalGroup) -> bool:
    gives_way = scene.site.groups.gives_way
    return not human.access.going and any(gives_way(x.movement, group) for x in human.choices)
