"""Vehicles that SUMO puts into the zones. Its own check misses most of the traffic there."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sumo_platoon.control.loop.observe.room import Counting, room_to_leave
from sumo_platoon.control.loop.right_of_way.encounters import encounters, stance
from sumo_platoon.control.loop.state.constraints import Cause, Wall
from sumo_platoon.control.loop.state.margins import LAST_GAP
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.site.paths import Path
from sumo_platoon.control.site.poses import RUN_UP
from sumo_platoon.model.braking_rule import point_of_no_return
from sumo_platoon.model.trajectory import Trajectory

_MARGIN = 1.0  # s
_NOTICE = 8.0  # s before a departure from which those without a plan keep back
_OVERDUE = 2.0  # s after which one that stands too near is what holds the insertion up
_GAP = 6.0  # m beyond `minGap`: SUMO measures the gap along lanes, not between bodies


class Expected(NamedTuple):
    """A vehicle to come, in terms of another's movement."""

    time: float
    wall: float  # whoever stops here leaves it room
    touch_at: float
    clear_at: float


def expected(scene: Scene, vehicle: Vehicle) -> Iterator[Expected]:
    path, traits = vehicle.through.path, vehicle.body.traits
    for start, time in scene.shared.snapshot.departures.items():
        for spot in scene.site.spots.get(start, ()):
            if spot.lane in path.places and spot.lane not in path.movement.within:
                continue  # outside a site, SUMO does look out for its followers
            if zone := scene.rules.passes_over(path.movement, traits.size, spot):
                clear_at = min(zone[1], path.movement.length + traits.size[0])
                if vehicle.motion.seen_x < clear_at:
                    yield Expected(time, zone[0] - traits.min_gap - _GAP, zone[0], clear_at)


def first_wall(scene: Scene, vehicle: Vehicle) -> float:
    """Where it must stay able to stop, since it would not be past a newcomer's spot in time."""
    now, plan, wall = scene.shared.snapshot.time, vehicle.plan, math.inf
    for one in expected(scene, vehicle):
        own = one.wall if _keeps_back(vehicle, one) else one.touch_at - LAST_GAP
        if own < wall and vehicle.motion.stop <= one.touch_at and not _holds_up(vehicle, one, now):
            if plan and vehicle.booked:
                wall = own if _is_late(vehicle, plan.trajectory, one, now) else wall
            elif one.time < now + _NOTICE:
                wall = own
    return wall


def sweeps_a_newcomer(scene: Scene, vehicle: Vehicle, plan: Trajectory) -> bool:
    """Whether a new plan would be in the way of one."""
    now = scene.shared.snapshot.time
    return any(
        _is_late(vehicle, plan, one, now)
        for one in expected(scene, vehicle)
        if not _holds_up(vehicle, one, now)
    )


def _keeps_back(vehicle: Vehicle, one: Expected) -> bool:
    return vehicle.motion.stop <= one.wall + LAST_GAP


def _holds_up(vehicle: Vehicle, one: Expected, now: float) -> bool:
    return now > one.time + _OVERDUE and not _keeps_back(vehicle, one)


def _is_late(vehicle: Vehicle, plan: Trajectory, one: Expected, now: float) -> bool:
    """It is neither past by then, nor still able to stay outside."""
    if plan.time_at(one.clear_at) < one.time - _MARGIN:
        return False
    outside = min(one.wall, vehicle.way.hold)
    return point_of_no_return(plan, vehicle.type.decel, outside) < max(one.time, now) + _MARGIN


def must_stay_for(scene: Scene, vehicle: Vehicle, path: Path) -> Iterator[Wall]:
    """Those for whom one that finds itself in the zones is to keep to its lane for now.

    It goes on once it has room to leave, and nobody is too near for either of the two to yield.
    """
    body, movement = vehicle.body, path.movement
    braking = body.speed**2 / (2 * vehicle.type.decel)
    stop = body.position + braking - scene.site.roads.length(body.lane)  # from the lane's end
    if (
        not movement.links
        or body.lane not in movement.lanes
        or not scene.rules.hold(body.lane, body.traits) < stop <= 0
    ):
        return
    room, own = room_to_leave(scene, body, path, Counting.IN_A_QUEUE), stance(scene, vehicle, path)
    if room.spare < 0:
        yield from (Wall(other, Cause.ROOM) for other in room.taken_by)
    for other in scene.vehicles.values():
        near = other is not vehicle and other.way.path and other.motion.stop > -RUN_UP
        if near and any(x.hopeless for x in encounters(scene.rules, own, stance(scene, other))):
            yield Wall(other, Cause.IN_THE_WAY)
