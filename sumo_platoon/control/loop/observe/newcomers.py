"""Vehicles that SUMO puts into the zones. Its own check misses most of the traffic there."""

from sumo_platoon.control.loop.observe.room import room_to_leave
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.vehicle import Vehicle
from sumo_platoon.control.loop.yielding import Stance, encounters
from sumo_platoon.control.site.paths import Path
from sumo_platoon.control.site.poses import RUN_UP
from sumo_platoon.model.braking_rule import point_of_no_return
from sumo_platoon.model.trajectory import Trajectory

_MARGIN = 1.0  # s


def sweeps_a_newcomer(scene: Scene, vehicle: Vehicle, plan: Trajectory) -> bool:
    """Whether it would be committed, and not yet past, when one appears in its way."""
    departures, way = scene.shared.snapshot.departures, vehicle.through
    if not (departures and scene.spots):
        return False
    movement, size, step = way.path.movement, vehicle.body.traits.size, scene.shared.margins.step
    for start, time in departures.items():
        for spot in scene.spots.get(start, ()):
            if spot.lane in way.path.places and spot.lane not in movement.within:
                continue
            clear_at = scene.rules.passes_over(movement, size, spot)
            if (
                clear_at is not None
                and plan.time_at(min(clear_at, movement.length + size[0])) > time - _MARGIN
            ):
                commits = point_of_no_return(plan, vehicle.type.decel, way.hold)
                if commits < max(time, scene.shared.snapshot.time) + 2 * step:
                    return True
    return False


def must_stay(scene: Scene, vehicle: Vehicle, path: Path) -> bool:
    """Whether one that finds itself in the zones is to keep to its lane for now.

    It goes on once it has room to leave, and nobody is too near for either of the two to yield.
    """
    body, movement = vehicle.body, path.movement
    braking = body.speed**2 / (2 * vehicle.type.decel)
    stop = body.position + braking - scene.site.roads.length(body.lane)  # from the lane's end
    if body.lane not in movement.lanes or not scene.rules.hold(body.lane, body.traits) < stop <= 0:
        return False
    if vehicle.way.path and vehicle.way.path.movement is movement:
        return False
    x = movement.starts[body.lane] + body.position
    own = Stance(movement, body.traits.size, x, body.speed, x + braking)
    near = (v for v in scene.vehicles.values() if v.way.path and v.motion.stop > -RUN_UP)
    return not room_to_leave(scene, body, path, booking=True) or any(
        all(met)
        for other in near
        if other is not vehicle
        for met in encounters(scene.rules, own, Stance.of(other))
    )
