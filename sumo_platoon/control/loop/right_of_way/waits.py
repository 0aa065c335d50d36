"""Whom a road user at rest waits for: by our constraints and lights, and by SUMO's own rules."""

import math
from collections.abc import Iterator

from sumo_platoon.control.loop.observe.reach import group_of
from sumo_platoon.control.loop.observe.room import (
    FREE_ROAD,
    at_a_junction,
    on_link,
    on_or_over,
    oncoming,
)
from sumo_platoon.control.loop.right_of_way.bookings import holds_up
from sumo_platoon.control.loop.right_of_way.order import is_between
from sumo_platoon.control.loop.right_of_way.people import before_walk
from sumo_platoon.control.loop.right_of_way.reds import (
    before_green,
    for_drivers_inside,
    for_lights,
    lights_needed,
)
from sumo_platoon.control.loop.signals.greens import firsts
from sumo_platoon.control.loop.signals.lights import Aspect
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.commands import Mode
from sumo_platoon.control.loop.state.constraints import Cause, Constraint, Wall
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.roads import LONGEST_VEHICLE, Link
from sumo_platoon.model.timetable import NEVER

User = Vehicle | Call
_BESIDE = 6.0  # m before and behind a body, within which another takes up its gap on the next lane
_ANNOUNCED = Mode.PLANNED, Mode.OBEYING, Mode.EMERGENCY  # others expect them to come, red or not


def waits_of(scene: Scene, user: User, now: float) -> list[Constraint]:
    """The list of any road user. An automated vehicle's is kept, and the others' made on demand."""
    if isinstance(user, Call):
        return [*_of_people(scene, user)]
    body = user.body
    found = [x for x in (user.yields if body.human else user.constraints) if holds_up(user, x)]
    if body.human and at_a_junction(scene, body) and user.motion.x < -FREE_ROAD:
        return found  # it is not yet ours to hold
    found += user.way.stays_for if user.way.path else ()
    if not user.booked:
        found += _for_a_slot(scene, user)
    elif user.choices:
        found += _for_a_green(scene, user, now)
    return found


def is_held_by_us(scene: Scene, user: User) -> bool:
    """Whether it stands for our command or our light, and not for reasons of its own."""
    if isinstance(user, Call):
        return True
    way, motion = user.way, user.motion
    if way.path is None or motion.overridden or user.released:
        return False
    if user.body.human:
        group = group_of(scene, user) if user.choices and user.choices[0].group else None
        at_red = group and group.entry and scene.lights.of(group).aspect is Aspect.RED
        return bool(at_red) and motion.x > -FREE_ROAD
    if user.plan:
        return not (user.told.sent or way.change)
    return motion.x >= max(way.near, way.ours_from) and (
        user.told.sent == 0 or motion.x > -FREE_ROAD
    )


def imposed(scene: Scene, body: Body) -> Iterator[Wall]:
    """What SUMO's driver most likely waits for. Its route is not known, so this is generous."""
    roads, lane = scene.site.roads, body.lane
    if lane[0] != ":":
        lanes = [x for x in roads.beside(lane) if roads.follows(lane, x)]
        lanes += [lane] * body.traits.roams  # it may want to move over within its own
        for other, position in (x for near in lanes for x in on_or_over(scene.shared, near)):
            gap = body.position - position
            if -other.traits.type.length - _BESIDE < gap < body.traits.type.length + _BESIDE:
                yield from [Wall(other, Cause.LANE_CHANGE)] * (other is not body)
    links = [roads.link_over(lane)] if lane[0] == ":" else roads.links_from(lane).values()
    for link in filter(None, links) if at_a_junction(scene, body) else ():
        yield from (Wall(x, Cause.GIVES_WAY) for x in _in_the_way_on(scene, link) if x is not body)


def _in_the_way_on(scene: Scene, link: Link) -> Iterator[Body | Call]:
    on, roads, told = scene.shared.snapshot.on, scene.site.roads, scene.shared.told
    # It may also wait for people, who cannot get past somebody on another link of their crossing.
    cut = set(roads.crossings(link))
    further = (x for x in roads.links_at(link.node) if x.via and cut & set(roads.crossings(x)))
    for other in dict.fromkeys(
        (*roads.foes(link), *roads.links_from(link.source).values(), *further)
    ):
        yield from (body for body, _ in on_link(scene.shared, other, other.via))
    for foe in roads.foes(link):
        yield from (
            x for x in on.get(foe.source, ())[-1:] if x in told and told[x].mode in _ANNOUNCED
        )
    for lane, start in ((link.target, -roads.length(link.target)), *roads.overhangs(link.target)):
        for last in on.get(lane, ())[:1]:
            rear = roads.length(link.target) + start + last.position - last.traits.type.length
            if rear < LONGEST_VEHICLE:
                yield last
    yield from oncoming(scene.shared, link)
    yield from (call for call in scene.calls.values() if call.shut and call.crossing.edge in cut)


def _for_a_slot(scene: Scene, vehicle: Vehicle) -> Iterator[Wall]:
    way, behind = vehicle.way, vehicle.queueing.behind
    if behind and way.path:
        yield Wall(behind, Cause.AHEAD if is_between(vehicle, behind) else Cause.ORDER)
    elif way.path and vehicle.slot is not None:
        for wall in _before_its_slot(scene, vehicle, way.kind):
            other = wall.blocker
            ahead = isinstance(other, Vehicle) and is_between(vehicle, other)
            yield wall._replace(cause=Cause.AHEAD) if ahead else wall


def _before_its_slot(scene: Scene, user: User, kind: int) -> Iterator[Wall]:
    """Those whose own slots put it off."""
    separations, slot = scene.past.separations, user.slot or math.inf
    for other in (*scene.booked, *scene.queue):
        if other is user or other.way.path is None:
            continue
        earlier = other.booked or (other.slot or math.inf) < slot
        if earlier and separations[other.way.kind][kind] > NEVER:
            yield Wall(other, Cause.ORDER)
    for call in scene.calls.values():
        earlier = call.shut or call.after is not None or (call.slot or math.inf) < slot
        if call is not user and earlier and separations[call.kind][kind] > NEVER:
            yield Wall(call, Cause.ORDER)


def _for_a_green(scene: Scene, human: Vehicle, now: float) -> Iterator[Wall]:
    lights, needs, group = scene.lights, lights_needed(scene), group_of(scene, human)
    if human.choices[0].group is None or group is None:
        own = needs.get(human, set())
        green = {light for light, lamp in lights.lit.items() if lamp.aspect is Aspect.GREEN}
        if shut := own - green:
            yield from for_lights(scene, shut)
            yield from (x for x in for_drivers_inside(scene, shut, needs) if x.blocker is not human)
    elif group.entry and lights.of(group).aspect is not Aspect.GREEN:
        first = firsts(scene, needs).get(group, human)
        yield from before_green(scene, human, group, needs, now)
        if first is not human:
            yield Wall(first, Cause.ORDER)


def _of_people(scene: Scene, call: Call) -> Iterator[Wall]:
    if call.shut:  # those on it stop for a vehicle that stands there
        for one in scene.booked:
            path, size = one.way.path, one.body.traits.size
            cut = path and scene.rules.cut(path.movement, size, call.crossing)
            if cut and cut.enter < one.motion.seen_x < cut.leave:
                yield Wall(one, Cause.GIVES_WAY)
    elif call.after is None:
        yield from _before_its_slot(scene, call, call.kind)
    else:
        yield from before_walk(scene, call)
        yield from for_drivers_inside(scene, call.crossing.lights, lights_needed(scene))
        if not scene.lights.can_open(call.crossing.lights, math.inf):
            yield Wall(None, Cause.LIGHT)
