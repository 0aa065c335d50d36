"""Rings of full roads between sites. The last place on one is kept for those already on it."""

from sumo_platoon.control.loop.observe.room import room_to_leave, space
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.vehicle import Vehicle


def closes_a_ring(scene: Scene, vehicle: Vehicle, spare: float) -> bool:
    """Whether it would fill a road whose first vehicle waits, through full roads, for that road.

    `spare` is the room that it would leave there.
    """
    if spare >= max(scene.rules.largest[0] + vehicle.body.traits.min_gap, space(vehicle.body)):
        return False
    exit_lane, seen = vehicle.through.path.movement.target, {vehicle}
    found = _first_on(scene, exit_lane)
    while found and found[1] not in seen:
        scene, head = found
        seen.add(head)
        path = head.through.path
        if path.movement.target == exit_lane:
            return head.through.path.movement.source != vehicle.through.path.movement.source
        if room_to_leave(scene, head.body, path, booking=True):
            return False
        found = _first_on(scene, path.movement.target)
    return False


def _first_on(scene: Scene, lane: str) -> tuple[Scene, Vehicle] | None:
    """The site that a road leads to, and the vehicle that is next to enter it from there."""
    for ahead in scene.shared.regions.get(lane, ()):
        waiting = [v for v in ahead.vehicles.values() if v.way.path and not v.past_hold]
        lines = {v.through.path.movement.source for v in waiting if lane in v.through.path.approach}
        if queue := [v for v in waiting if v.through.path.movement.source in lines]:
            return ahead, max(queue, key=lambda vehicle: vehicle.motion.x)
    return None
