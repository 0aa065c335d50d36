"""Keeping clear of vehicles that SUMO is about to insert. It looks only along their own lanes."""

from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.vehicle import Vehicle
from sumo_platoon.model.braking_rule import point_of_no_return
from sumo_platoon.model.trajectory import Trajectory

_MARGIN = 1.0  # s


def sweeps_a_newcomer(scene: Scene, vehicle: Vehicle, plan: Trajectory) -> bool:
    """Whether it would be committed, and not yet past, when one appears in its way."""
    departures, way = scene.shared.snapshot.departures, vehicle.through
    if not (departures and scene.spots):
        return False
    movement, size, step = way.path.movement, vehicle.body.traits.size, scene.shared.margins.step
    own = movement.lanes[
        : movement.lanes.index(movement.changes[0].to) if movement.changes else None
    ]
    for start, time in departures.items():
        for spot in scene.spots.get(start, ()):
            if spot.lane in own or spot.lane in way.path.approach:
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
