"""A human driver's plan is a green light: when each begins, and when it ends."""

import math

from sumo_platoon.control.loop.observe.reach import (
    GOES_ON,
    group_of,
    groups_before,
    is_blind,
    may_pass,
)
from sumo_platoon.control.loop.right_of_way.drivers import is_sure_to_clear
from sumo_platoon.control.loop.right_of_way.encounters import blocked_lights
from sumo_platoon.control.loop.right_of_way.people import wants_red
from sumo_platoon.control.loop.right_of_way.reds import (
    Needs,
    before_green,
    for_drivers_inside,
    in_turn,
    lights_needed,
    needs_red,
)
from sumo_platoon.control.loop.signals.lights import REACTION, Aspect
from sumo_platoon.control.loop.signals.turners import see_turners_out
from sumo_platoon.control.loop.state.constraints import Firmness
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.roads import Light
from sumo_platoon.control.site.signal_groups import SignalGroup

_EARLY = 9.0  # s before a driver's slot from which its green may begin
_BEFORE_BRAKING = 3.0  # s before a driver's slot by which it should have begun
_LONGEST_YELLOW = 8.0  # s


def switch_greens(scene: Scene, now: float, accepting: bool) -> None:
    """Unless it is `accepting` more drivers, every green ends."""
    lights, trapping, needs = scene.lights, see_turners_out(scene, now), lights_needed(scene)
    lights.tick(now)
    coming: dict[SignalGroup, list[Vehicle]] = {}
    for human in scene.humans:
        lights.allow_for(human.type.decel)
        for group in groups_before(scene, human):
            coming.setdefault(group, []).append(human)
    for group in scene.site.groups.all:
        lamp, humans = lights.of(group), coming.get(group, [])
        if (
            lamp.aspect is Aspect.GREEN
            and now >= lamp.until
            and (
                not accepting
                or group in trapping
                or any(for_drivers_inside(scene, group.lights, needs))
                or _is_unsafe(scene, group, humans)
                or _is_over(scene, group, humans, now)
            )
        ):
            lights.close(group.entry, now, _yellow(scene, group, humans))
    waiting = firsts(scene, needs) if accepting else {}
    if scene.site.groups.inner:
        _switch_inside(scene, needs, waiting, now)
    for group, human in waiting.items():
        due = human.passes or human in needs or (human.slot or math.inf) < now + _EARLY
        at_red = lights.of(group).aspect is Aspect.RED
        if due and at_red and not any(before_green(scene, human, group, needs, now)):
            lights.open(group.lights, now, but=_blocked(scene, human))
    for group, slot in scene.expected.items() if accepting else ():
        due = group not in waiting and slot < now + _BEFORE_BRAKING + REACTION
        at_red = lights.of(group).aspect is Aspect.RED
        if due and at_red and not any(before_green(scene, None, group, needs, now)):
            lights.open(group.lights, now)


def _blocked(scene: Scene, human: Vehicle) -> set[Light | None]:
    """A green past somebody who is stuck inside is only for the turns that get by."""
    others = (x for x in scene.vehicles.values() if x.way.path)
    passed = (x for x in others if human.passes.get(x.body) is Firmness.PRECAUTION)
    return {light for other in passed for light in blocked_lights(scene, human, other)}


def firsts(scene: Scene, needs: Needs) -> dict[SignalGroup, Vehicle]:
    """For each group, a driver inside who needs one of its lights, or else the first booked."""
    groups = scene.site.groups.all
    found = {x: human for human in needs for x in groups if not needs[human].isdisjoint(x.entry)}
    for human in scene.booked:
        group = group_of(scene, human) if human.choices and human.choices[0].group else None
        if group and group.entry and group not in found and group in groups_before(scene, human):
            found[group] = human
    return found


def _next_in(scene: Scene, humans: list[Vehicle]) -> list[Vehicle]:
    """Those whom only a yellow in this very step can keep out."""
    span = REACTION + scene.shared.margins.step
    return [one for one in humans if one.motion.stop < GOES_ON and may_pass(one, span)]


def _is_unsafe(scene: Scene, group: SignalGroup, humans: list[Vehicle]) -> bool:
    return not all(
        is_sure_to_clear(scene, other, human, group)
        for human in _next_in(scene, humans)
        if group not in human.access.groups
        for other in scene.booked
        if other.past_hold and other.way.path and not other.body.human
    )


def _is_over(scene: Scene, group: SignalGroup, humans: list[Vehicle], now: float) -> bool:
    """It lasts for the drivers whose turn it is, and then until somebody else needs it to end."""
    calls = [one for one in scene.calls.values() if wants_red(scene, one, group)]
    if any(call.overdue for call in calls):
        return True
    for human in humans:
        expected = human.booked and human.motion.stop < GOES_ON and group_of(scene, human) is group
        if expected and not any(in_turn(scene, human, group, now)):
            return False
    next_in = _next_in(scene, humans)
    if any(x.after is not None for x in calls) or any(x.body.waited > REACTION for x in next_in):
        return True
    return _is_wanted(scene, group, bool(next_in) or is_blind(scene, group, REACTION), now)


def _is_wanted(scene: Scene, group: SignalGroup, in_use: bool, now: float) -> bool:
    """At red, by somebody who is due. Automated vehicles can cross a green that is not in use."""
    due = now + scene.lights.yellow(group.speed) + _BEFORE_BRAKING
    cross, exclude = scene.rules.meetings.cross, scene.site.groups.exclude
    if any(slot <= due and exclude(other, group) for other, slot in scene.expected.items()):
        return True
    claims = [one for one in scene.claims.values() if one.present and not one.body.human]
    for other in (*scene.booked, *claims):
        urgent = other.passes or other in claims
        if other.way.path is None or not (urgent or (other.slot or math.inf) <= due):
            continue
        if other.body.human:
            if needs_red(scene, other, group, now):
                return True
        elif (
            in_use
            and not other.past_hold
            and cross(other.way.path.movement, other.body.traits.size, group)
        ):
            return True
    return False


def _yellow(scene: Scene, group: SignalGroup, humans: list[Vehicle]) -> float:
    """No driver who cannot stop meets a red light, however fast."""
    bound = [human.motion for human in humans if human.past_hold and human.motion.v]
    needed = max((2 * scene.shared.margins.step - one.x / one.v for one in bound), default=0.0)
    return max(scene.lights.yellow(group.speed), min(needed, _LONGEST_YELLOW))


def _switch_inside(
    scene: Scene, needs: Needs, waiting: dict[SignalGroup, Vehicle], now: float
) -> None:
    """Each light is green for those who need it, unless somebody who passes them needs a rival."""
    lights, groups, wanted = scene.lights, scene.site.groups, set[Light]()
    for human, own in needs.items():
        ahead = [theirs for other, theirs in needs.items() if human.body in other.passes]
        ahead += ({*group.lights} for group, x in waiting.items() if human.body in x.passes)
        calls = scene.calls.values()
        ahead += ({*x.crossing.lights} for x in calls if x.overdue or human.body in x.passes)
        wanted |= own.difference(*(groups.rivals[light] for theirs in ahead for light in theirs))
    for light in sorted(wanted & groups.inner - lights.lit.keys()):
        lights.open([light], now)
    used = wanted.union(*(g.lights for g in groups.all if lights.of(g).aspect is Aspect.GREEN))
    if unused := (lights.lit.keys() & groups.inner) - used:
        lights.close(sorted(unused), now, lights.yellow(max(x.speed for x in groups.all)))
