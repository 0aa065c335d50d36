"""Rings of full roads between sites. The last place on one is kept for those already on it."""

from sumo_platoon.control.loop.observe.room import Counting, room_to_leave
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle


def closes_a_ring(scene: Scene, vehicle: Vehicle) -> bool:
    """Whether it would come from outside, and fill a road whose traffic waits for that road."""
    path, body = vehicle.through.path, vehicle.body
    target = path.movement.target
    if target not in scene.shared.regions:
        return False
    place = scene.rules.largest[0] + body.traits.min_gap
    if room_to_leave(scene, body, path, Counting.ALL).spare >= place:
        return False
    reached, frontier = set[str](), [target]
    for lane in frontier:
        for waiting in _queue_on(scene, lane):
            movement = waiting.through.path.movement
            if movement.source == path.movement.source:
                return False  # it frees a place on the ring as it takes one
            if movement.target not in reached:
                reached.add(movement.target)
                frontier.append(movement.target)
    return target in reached


def _queue_on(scene: Scene, lane: str) -> list[Vehicle]:
    """Those who wait at the stop lines that the road's traffic goes to."""
    found: list[Vehicle] = []
    for ahead in scene.shared.regions.get(lane, ()):
        waiting = [v for v in ahead.vehicles.values() if v.way.path and not v.past_hold]
        lines = {v.through.path.movement.source for v in waiting if v.body.lane == lane}
        found += (v for v in waiting if v.through.path.movement.source in lines)
    return found
