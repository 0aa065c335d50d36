"""Whether there is room ahead of a vehicle: behind the junction, at a side road, on its lane."""

import math
from collections.abc import Iterable

from sumo_platoon.control.loop.margins import STANDING
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.snapshot import Body
from sumo_platoon.control.loop.vehicle import Vehicle
from sumo_platoon.control.site.roads import Link

_STARTING = 0.1  # m/s²


def room_to_leave(scene: Scene, vehicle: Vehicle, booking: bool) -> bool:
    """Whether it fits behind the junction once all ahead of it have closed up.

    They close up to the first standing vehicle, or else to the horizon. Vehicles that are only
    booked count against a standing one alone: most will be past the horizon in time.
    """
    path, on = vehicle.through.path, scene.shared.snapshot.on
    gain = _STARTING * scene.shared.margins.step
    room, blocked = 0.0, False
    moving: list[Body] = []
    for lane, usable in path.exits:
        for body in on.get(lane, ()):
            if blocked := body.speed < STANDING and body.speed - body.was_speed <= gain:
                usable = min(usable, body.position - body.traits.type.length)
                break
            moving.append(body)
        room += usable
        if blocked:
            break
    if room == math.inf:
        return True
    taken = sum(map(_space, moving))
    for other in scene.booked:
        if other is vehicle:
            break
        theirs = other.way.path
        ahead = theirs is not None and theirs.movement.target == path.movement.target
        if ahead and other.body not in moving and not other.released:
            taken += _space(other.body) * (other.past_hold or (booking and blocked))
    # An exit too short for the vehicle itself takes one at a time.
    alone = not (blocked or taken)
    return alone or room - taken >= _space(vehicle.body)


def occupied(scene: Scene, links: Iterable[Link]) -> bool:
    """Whether any part of a vehicle is on one of them, be it only the rear.

    A turning vehicle that waits inside a junction is on its first lane, and not in the way.
    """
    on = scene.shared.snapshot.on
    for link in links:
        if link.via[-1] in on:
            return True
        for lane, start in scene.site.roads.overhangs(link.via[-1]):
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


def _space(body: Body) -> float:
    return body.traits.type.length + body.traits.min_gap
