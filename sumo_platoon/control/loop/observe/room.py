"""Whether there is room ahead of a vehicle: behind the junction, at a side road, on its lane."""

import math
from enum import Enum, auto

from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body, Traits
from sumo_platoon.control.site.paths import Path, SideRoad

_STARTING = 0.1  # m/s²
_CLEAR = 2.0  # m behind the last rear, over which others sweep as they turn


class Counting(Enum):
    """Which of the vehicles booked before it take up room, besides those that are committed."""

    NONE = auto()
    IN_A_QUEUE = auto()  # all if someone stands there; otherwise most will be gone in time
    ALL = auto()


def room_to_leave(scene: Scene, body: Body, path: Path, counting: Counting) -> bool:
    """Whether it fits behind the site, clear of its zones, once all ahead of it have closed up."""
    return spare_room(scene, body, path, counting) >= 0


def spare_room(scene: Scene, body: Body, path: Path, counting: Counting) -> float:
    """How many metres are then left. They close up to the first at rest, or to the horizon."""
    on, gain = scene.shared.snapshot.on, _STARTING * scene.shared.margins.step
    room, blocked = 0.0 if path.exits else math.inf, False
    moving: list[Body] = []
    for lane, usable in path.exits:
        for ahead in on.get(lane, ()):
            if blocked := ahead.speed < STANDING and ahead.speed - ahead.was_speed <= gain:
                usable = min(usable, ahead.position - ahead.traits.type.length)
                break
            moving.append(ahead)
        room += usable
        if blocked:
            break
    if room == math.inf:
        return room
    if not blocked:
        room -= path.horizon - horizon_of(scene, body.traits, path)
    taken = sum(map(space, moving))
    everyone = counting is Counting.ALL or (blocked and counting is Counting.IN_A_QUEUE)
    for other in scene.booked:
        if other.body is body and other.through.path.movement.leaves:
            break
        theirs = other.way.path
        same = theirs is not None and theirs.movement.target == path.movement.target
        if same and other.body not in moving and not other.released:
            taken += space(other.body) * (other.past_hold or everyone)
    spare = room - taken - space(body) - _CLEAR
    # An exit too short for the vehicle itself takes one at a time.
    return spare if blocked or taken else max(spare, 0.0)


def horizon_of(scene: Scene, traits: Traits, path: Path) -> float:
    """The first place after the site where it may have to wait."""
    if path.horizon == math.inf:
        return path.horizon
    lane = path.stretches[-1].lane
    holds = (
        neighbour.rules.hold_on(lane, traits) for neighbour in scene.shared.regions.get(lane, ())
    )
    return path.horizon + min(holds, default=0.0)


def must_wait(scene: Scene, road: SideRoad, stop: float) -> bool:
    """Whether somebody is in the way for whom a vehicle with that stopping point can still halt."""
    if stop <= road.start:
        return occupied(scene, road)
    return stop <= road.end and _is_crossed(scene, road)


def occupied(scene: Scene, road: SideRoad) -> bool:
    return _is_crossed(scene, road) or _is_taken(scene, road)


def _is_crossed(scene: Scene, road: SideRoad) -> bool:
    return not scene.shared.snapshot.crossed.keys().isdisjoint(road.crossings)


def _is_taken(scene: Scene, road: SideRoad) -> bool:
    """Whether any part of a vehicle is on its foes' links, or one can no longer stay off them.

    Priority is not enough: SUMO's drivers pull out before a vehicle that they expect to keep the
    junction clear. One that waits inside to turn is on its first lane, and not in the way.
    """
    on, roads = scene.shared.snapshot.on, scene.site.roads
    for lane in road.give_ways:
        for body in on.get(lane, ())[-1:]:
            if body.stop > roads.length(lane):
                return True
    for link in road.foes:
        if link.via[-1] in on:
            return True
        for lane, start in roads.overhangs_askew(link.via[-1]):
            if lane in on:
                body = on[lane][0]
                overhangs = start + body.position < body.traits.type.length
                if overhangs and any(seen in link.via for seen in body.trail):
                    return True
    return False


def gap_ahead(scene: Scene, body: Body) -> float:
    """To the next rear on its own lane or just beyond it, less its `minGap`."""
    on, roads = scene.shared.snapshot.on, scene.site.roads
    ahead = [(other, 0.0) for other in on[body.lane][on[body.lane].index(body) + 1 :][:1]] or [
        (on[lane][0], roads.length(body.lane) + start)
        for lane, start in roads.overhangs(body.lane)
        if lane in on
    ]
    rears = (start + other.position - other.traits.type.length for other, start in ahead)
    return min(rears, default=math.inf) - body.position - body.traits.min_gap


def space(body: Body) -> float:
    return body.traits.type.length + body.traits.min_gap
