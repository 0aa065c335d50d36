"""A human driver's plan is a green light: when each begins, and when it ends."""

import math
from collections.abc import Iterator

from sumo_platoon.control.demand.drivers import MIN_GREEN
from sumo_platoon.control.loop.right_of_way.drivers import (
    group_of,
    is_blind,
    is_sure_to_clear,
    soonest,
)
from sumo_platoon.control.loop.signals.access import (
    GOES_ON,
    NEAR,
    STUCK,
    groups_before,
    may_pass,
    review_access,
)
from sumo_platoon.control.loop.signals.lights import REACTION, Aspect
from sumo_platoon.control.loop.signals.turners import is_owed_a_gap, see_turners_out, would_trap
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.roads import Light
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.zones import leaves_at
from sumo_platoon.model.timetable import NEVER
from sumo_platoon.model.trajectory import time_to_cover

_EARLY = 9.0  # s before a driver's slot from which its green may begin
_BEFORE_BRAKING = 3.0  # s before a driver's slot by which it should have begun
_LONGEST_YELLOW = 8.0  # s


class Greens:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._lights = scene, scene.lights
        self._step = scene.shared.margins.step

    def switch(self, now: float, accepting: bool) -> None:
        """Unless it is `accepting` more drivers, every green ends."""
        scene, lights = self._scene, self._lights
        trapping = see_turners_out(scene, now)
        lights.tick(now)
        coming: dict[SignalGroup, list[Vehicle]] = {}
        for human in scene.humans:
            lights.allow_for(human.type.decel)
            for group in groups_before(scene, human):
                coming.setdefault(group, []).append(human)
        ahead = self._lights_ahead() if scene.site.interior.edges else set()
        for group in scene.site.groups.all:
            lamp, humans = lights.of(group), coming.get(group, [])
            may_end = lamp.aspect is Aspect.GREEN and now >= lamp.until
            if may_end and (
                not accepting
                or group in trapping
                or self._bars(group, ahead)
                or self._ends(group, humans, now)
            ):
                lights.close(group.entry, now, self._yellow(group, humans))
        if scene.site.interior.edges:
            self._switch_inside(ahead, now)
        for group, human in self._firsts(now) if accepting else ():
            if not self._bars(group, ahead) and self._begins(group, human, coming[group], now):
                lights.open(group.lights, now)
        if lights.changes:
            scene.agenda.revise_by(now)
        review_access(scene, now)

    def _firsts(self, now: float) -> Iterator[tuple[SignalGroup, Vehicle]]:
        """Each group at red with the first driver that is booked for it, if that one is due."""
        seen = set()
        for human in self._scene.booked:
            if human.choices and human.choices[0].group and (group := group_of(self._scene, human)):
                due = human.access.blocks or (human.slot or math.inf) < now + _EARLY
                if (
                    group not in seen
                    and due
                    and group.entry
                    and group in groups_before(self._scene, human)
                ):
                    seen.add(group)
                    if self._lights.of(group).aspect is Aspect.RED:
                        yield group, human

    def _begins(
        self, group: SignalGroup, first: Vehicle, humans: list[Vehicle], now: float
    ) -> bool:
        if not self._lights.can_open(group.lights, now) or self._is_held(first, group, now):
            return False
        scene, cross = self._scene, self._scene.rules.meetings.cross
        for other in scene.booked:
            if other.body.human or other.way.path is None or not other.past_hold:
                continue
            if first.access.blocks and other.body.waited:
                continue
            movement = other.way.path.movement
            leaves = other.motion.stop > movement.length + other.type.length
            if (
                not leaves
                and is_blind(scene, group, MIN_GREEN + REACTION)
                and cross(movement, other.body.traits.size, group)
            ):
                return False
            if not all(is_sure_to_clear(scene, other, human, group) for human in humans):
                return False
        return all(
            self._leaves_first(other, human, group)
            for other in scene.humans
            if other.past_hold and (self._excludes(other, group) or would_trap(scene, other, group))
            if not (first.access.blocks and other.body.waited > STUCK)
            for human in humans
            if may_pass(human, NEAR)
        )

    def _ends(self, group: SignalGroup, humans: list[Vehicle], now: float) -> bool:
        scene, span = self._scene, REACTION + self._step
        next_in = [h for h in humans if h.motion.stop < GOES_ON and may_pass(h, span)]
        inside = [v for v in scene.booked if v.past_hold and v.way.path and not v.body.human]
        for human in next_in:
            if group not in human.access.groups and not all(
                is_sure_to_clear(scene, other, human, group) for other in inside
            ):
                return True
        calls = [one for one in scene.calls.values() if scene.site.groups.bars(group, one.crossing)]
        if any(call.overdue for call in calls):
            return True
        for human in humans:
            expected = human.booked and human.motion.stop < GOES_ON
            if (
                expected
                and group_of(scene, human) is group
                and not self._is_held(human, group, now)
            ):
                return False
        if any(call.after is not None for call in calls):
            return True
        if any(human.body.waited > REACTION for human in next_in):
            return True
        due = now + self._lights.yellow(group.speed) + _BEFORE_BRAKING
        in_the_way = bool(next_in) or is_blind(scene, group, REACTION)
        for other in scene.booked:
            soon = other.access.blocks or (other.slot is not None and other.slot <= due)
            if other.way.path is None or not soon:
                continue
            if other.body.human:
                if self._waits_for(other, group, now):
                    return True
            elif in_the_way and not other.past_hold:
                size = other.body.traits.size
                if scene.rules.meetings.cross(other.way.path.movement, size, group):
                    return True
        return False

    def _is_held(self, human: Vehicle, group: SignalGroup, now: float) -> bool:
        """Whether somebody who was booked before it has yet to get out of its way."""
        scene = self._scene
        for call in scene.calls.values():
            barred = call.holds(human) and scene.site.groups.bars(group, call.crossing)
            # The people may be waiting for a vehicle that waits for this driver.
            if barred and not any(_is_kept_back_by(one, human) for one in call.after or ()):
                return True
        for other in () if human.access.blocks else scene.booked:
            if other is human:
                break
            if other.way.path is None:
                continue
            if other.body.human:
                if self._waits_for(other, group, now):
                    return True
            elif (
                scene.past.separations[other.way.kind][human.through.kind] > NEVER
                and not _is_kept_back_by(other, human)
                and not is_sure_to_clear(scene, other, human, group)
            ):
                return True
        return False

    def _waits_for(self, other: Vehicle, group: SignalGroup, now: float) -> bool:
        """Whether a human driver needs that group at red."""
        excludes = not other.past_hold and self._excludes(other, group)
        return excludes or is_owed_a_gap(self._scene, other, group, now)

    def _excludes(self, human: Vehicle, group: SignalGroup) -> bool:
        own = group_of(self._scene, human)
        return own is not None and self._scene.site.groups.exclude(own, group)

    def _leaves_first(self, other: Vehicle, human: Vehicle, group: SignalGroup) -> bool:
        """Between human drivers, as at any signal, the likely motion is enough."""
        x, speed, conflicts = other.motion.x, other.motion.v, self._scene.rules.conflicts
        accel = max(0.0, (other.body.speed - other.body.was_speed) / self._step)
        sizes = other.body.traits.size, human.body.traits.size
        return all(
            time_to_cover(leaves_at(conflict, 0.0) + theirs.shift - x, speed, accel)
            <= soonest(human, conflict.enter)
            for theirs in other.choices
            for own in human.choices
            if own.group is group
            for conflict in conflicts(theirs.movement, sizes[0], own.movement, sizes[1])
            if not conflict.from_one_lane
        )

    def _yellow(self, group: SignalGroup, humans: list[Vehicle]) -> float:
        """No driver who cannot stop meets a red light, however fast."""
        bound = [human.motion for human in humans if human.past_hold and human.motion.v]
        needed = max((2 * self._step - motion.x / motion.v for motion in bound), default=0.0)
        return max(self._lights.yellow(group.speed), min(needed, _LONGEST_YELLOW))

    def _lights_ahead(self) -> set[Light]:
        """Those inside the site that a driver may have to pass who can no longer be kept out."""
        return {
            link.light
            for human in self._scene.humans
            for movement, group, shift in human.choices
            if group is None or group in human.access.groups
            for link in movement.links[1:]
            if link.light and human.motion.x < movement.starts[link.via[0]] + shift
        }.union(*map(self._lights_before, self._scene.humans))

    def _lights_before(self, human: Vehicle) -> list[Light]:
        """One who stands inside may be on a way round that no movement takes."""
        body, site = human.body, self._scene.site
        if body.waited < STUCK or body.lane not in site.interior.lanes or not body.itinerary:
            return []
        lanes = filter(site.interior.holds, body.itinerary.lanes[:2])
        return [x.light for lane in lanes for x in site.roads.links_from(lane).values() if x.light]

    def _bars(self, group: SignalGroup, ahead: set[Light]) -> bool:
        """Whether it would keep a driver waiting inside the site."""
        rivals = self._scene.site.groups.rivals
        return any(not rivals[light].isdisjoint(group.lights) for light in ahead)

    def _switch_inside(self, ahead: set[Light], now: float) -> None:
        lights, groups = self._lights, self._scene.site.groups.all
        for call in (one for one in self._scene.calls.values() if one.overdue):
            ahead = ahead - self._scene.site.groups.rivals[call.crossing.lights[0]]
        for light in sorted(ahead - lights.lit.keys()):
            lights.open([light], now)
        used = ahead.union(*(g.lights for g in groups if lights.of(g).aspect is Aspect.GREEN))
        used.update(*(crossing.lights for crossing in self._scene.calls))
        if unused := lights.lit.keys() - used:
            lights.close(sorted(unused), now, lights.yellow(max(group.speed for group in groups)))


def _is_kept_back_by(vehicle: Vehicle, human: Vehicle) -> bool:
    booking = vehicle.life.booking
    return booking is not None and any(one.human is human for one in booking.barriers)
