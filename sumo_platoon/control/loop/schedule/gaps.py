"""A driver who waits inside to turn is put into the order again, to get a gap in its turn."""

import math

from sumo_platoon.control.loop.observe.reach import has_chosen
from sumo_platoon.control.loop.state.margins import STANDING
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle

_CRAWLING = 3 * STANDING


def needs_a_gap(scene: Scene, vehicle: Vehicle) -> bool:
    """Whether it is a driver who is sure to turn across oncoming traffic, and has yet to."""
    if not (vehicle.choices and has_chosen(scene, vehicle)) or vehicle.access.going:
        return False
    return scene.site.groups.turns_across(vehicle.through.path.movement)


def waiting_for_gaps(scene: Scene) -> list[Vehicle]:
    """Those that have been promised none, and the booked ones behind them, each lane in order."""
    found, lanes = [], set[str]()
    for vehicle in sorted(scene.booked, key=lambda one: -one.motion.x) if scene.humans else ():
        if vehicle.way.path is None or vehicle.released:
            continue
        lane, slow = vehicle.way.path.movement.source, vehicle.motion.v < _CRAWLING
        if slow and vehicle.queueing.gap_at == math.inf and needs_a_gap(scene, vehicle):
            lanes.add(lane)
            found.append(vehicle)
        elif lane in lanes and vehicle.motion.x < 0:
            found.append(vehicle)
    return found
