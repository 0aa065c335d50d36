"""Whom a human driver's green waits for."""

from collections.abc import Collection, Iterator

from sumo_platoon.control.demand.drivers import MIN_GREEN
from sumo_platoon.control.loop.observe.reach import (
    NEAR,
    group_of,
    groups_before,
    has_chosen,
    is_blind,
    may_pass,
    soonest,
)
from sumo_platoon.control.loop.observe.room import oncoming
from sumo_platoon.control.loop.right_of_way.drivers import is_sure_to_clear
from sumo_platoon.control.loop.right_of_way.people import wants_red
from sumo_platoon.control.loop.signals.lights import REACTION
from sumo_platoon.control.loop.signals.turners import is_owed_a_gap, would_trap
from sumo_platoon.control.loop.state.constraints import Cause, Wall, unwaived
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.roads import Light
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.zones import leaves_at
from sumo_platoon.model.timetable import NEVER
from sumo_platoon.model.trajectory import time_to_cover

Needs = dict[Vehicle, set[Light]]


def before_green(
    scene: Scene, first: Vehicle | None, group: SignalGroup, needs: Needs, now: float
) -> Iterator[Wall]:
    """It would begin for the driver `first`, or one still next door. It lets in all who come."""
    if not scene.lights.can_open(group.lights, now):
        yield from for_lights(scene, group.lights)
    yield from unwaived(first, for_drivers_inside(scene, group.lights, needs))
    yield from () if first and first.past_hold else in_turn(scene, first, group, now)
    for link in (
        first.through.path.movement.links[-1:] if first and has_chosen(scene, first) else ()
    ):
        yield from (Wall(body, Cause.ONCOMING) for body in oncoming(scene.shared, link))
    late = _still_in_the_way(scene, group, needs)
    yield from unwaived(first, (Wall(other, Cause.ZONE) for other in late))


def _still_in_the_way(scene: Scene, group: SignalGroup, needs: Needs) -> Iterator[Vehicle]:
    """Those inside who would not be gone before the drivers whom a green lets in."""
    coming = [human for human in scene.humans if group in groups_before(scene, human)]
    for other in scene.booked:
        automated = other.way.path and not other.body.human
        if automated and other.past_hold and not _clears(scene, other, group, coming):
            yield other
    near = [human for human in coming if may_pass(human, NEAR)]
    for other in scene.humans:
        inside = other.past_hold and needs.get(other, set()).isdisjoint(group.entry)
        if inside and near and _keeps_red(scene, other, group, near):
            yield other


def in_turn(scene: Scene, human: Vehicle | None, group: SignalGroup, now: float) -> Iterator[Wall]:
    """Those who were booked before it, and have yet to get out of its way."""
    for call in scene.calls.values():
        first = call.holds(human) if human else call.after is not None
        if first and wants_red(scene, call, group):
            yield Wall(call, Cause.ORDER)
    for other in scene.booked:
        if other is human:
            break
        if other.way.path is None or (human and other.body in human.passes):
            continue
        if other.body.human:
            goes_first = needs_red(scene, other, group, now)
        elif human is None:
            way = other.way.path.movement, other.body.traits.size
            goes_first = not other.released and scene.rules.meetings.cross(*way, group)
        else:
            meets = scene.past.separations[other.way.kind][human.through.kind] > NEVER
            goes_first = meets and not is_sure_to_clear(scene, other, human, group)
        if goes_first:
            yield Wall(other, Cause.ORDER)


def needs_red(scene: Scene, human: Vehicle, group: SignalGroup, now: float) -> bool:
    """For a green of its own, or for a gap."""
    excludes = not human.past_hold and _excludes(scene, human, group)
    return excludes or is_owed_a_gap(scene, human, group, now)


def for_lights(scene: Scene, lights: Collection[Light]) -> Iterator[Wall]:
    """A green ends by itself, but a crossing has to be seen to be clear."""
    yield Wall(None, Cause.LIGHT)
    rivals = scene.site.groups.rivals
    for crossing, call in scene.calls.items():
        if call.occupied and any(not rivals[own].isdisjoint(lights) for own in crossing.lights):
            yield Wall(call, Cause.GIVES_WAY)


def for_drivers_inside(scene: Scene, lights: Collection[Light], needs: Needs) -> Iterator[Wall]:
    """Those whom these lights would keep waiting inside the site."""
    rivals = scene.site.groups.rivals
    for human, theirs in needs.items():
        if any(not rivals[light].isdisjoint(lights) for light in theirs):
            yield Wall(human, Cause.ORDER)


def lights_needed(scene: Scene) -> Needs:
    """Those inside the site that each driver may have to pass who can no longer be kept out."""
    site, needs = scene.site, Needs()
    for human in scene.humans if site.groups.inner or site.groups.has_second_lights else ():
        body, found = human.body, set[Light | None]()
        for movement, group, shift in human.choices:
            if group is None or group in human.access.groups:
                ahead = human.motion.x - shift
                found.update(
                    x.light for x in movement.links[1:] if ahead < movement.starts[x.via[0]]
                )
        if body.waited and body.lane in site.interior.lanes and body.itinerary:
            # It may be on a way round that no movement takes.
            lanes = filter(site.interior.holds, body.itinerary.lanes[body.lane[0] == ":" :][:1])
            found.update(x.light for lane in lanes for x in site.roads.links_from(lane).values())
        lights = site.groups.inner.intersection(found)
        link = site.roads.link_over(body.lane) if body.lane in site.interior.lanes else None
        if link and link.second_light and body.lane in link.via[:-1]:
            lights.add(link.second_light)
        if lights:
            needs[human] = lights
    return needs


def _clears(scene: Scene, vehicle: Vehicle, group: SignalGroup, coming: list[Vehicle]) -> bool:
    movement = vehicle.through.path.movement
    if (
        vehicle.motion.stop <= movement.length + vehicle.type.length
        and is_blind(scene, group, MIN_GREEN + REACTION)
        and scene.rules.meetings.cross(movement, vehicle.body.traits.size, group)
    ):
        return False
    return all(is_sure_to_clear(scene, vehicle, human, group) for human in coming)


def _keeps_red(scene: Scene, other: Vehicle, group: SignalGroup, near: list[Vehicle]) -> bool:
    """A turner's motion promises nothing while it can stop: the green itself would stop it."""
    return would_trap(scene, other, group) or (
        _excludes(scene, other, group)
        and not all(_leaves_first(scene, other, human, group) for human in near)
    )


def _excludes(scene: Scene, human: Vehicle, group: SignalGroup) -> bool:
    own = group_of(scene, human)
    return own is not None and scene.site.groups.exclude(own, group)


def _leaves_first(scene: Scene, other: Vehicle, human: Vehicle, group: SignalGroup) -> bool:
    """Between human drivers, as at any signal, the likely motion is enough."""
    x, speed, conflicts = other.motion.x, other.motion.v, scene.rules.conflicts
    accel = max(0.0, (other.body.speed - other.body.was_speed) / scene.shared.margins.step)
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
