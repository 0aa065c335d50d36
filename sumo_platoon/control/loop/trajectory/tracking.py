"""Driving a plan: taking one up, giving it up, and the speed for its next step."""

import math
from collections.abc import Iterable

from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.vehicle import Plan, Tracking, Vehicle

_DEAD_BAND = 0.002  # m of drift that is not worth a command
_CREEP = 0.5  # m/s, up to the exact place of a stop
_LAST_METRES = 2.0


def follow(scene: Scene, vehicle: Vehicle, plan: Plan, now: float) -> Tracking:
    """Drive `plan`, which starts `now`."""
    vehicle.plan = plan
    vehicle.tracking = Tracking(vehicle.through, vehicle.type, *plan.trajectory.piece(now))
    scene.shared.driving[vehicle.body] = vehicle
    scene.log.planned(vehicle, plan)
    return vehicle.tracking


def is_on_plan(vehicle: Vehicle) -> bool:
    """Whether it drives its plan, on a way that the plan still suits."""
    tracking, way = vehicle.tracking, vehicle.way
    if tracking is None or tracking.broken or tracking.type is not vehicle.type:
        return False
    if way is tracking.way:
        return True
    before = tracking.way
    if way.path is None or not way.path.continues(before.path, vehicle.body.lane):
        return False
    stops = way.stops_first or way.horizon < before.horizon or way.rests != before.rests
    speeds = [speed for _, speed in before.limits]
    return not stops and set(way.limits[1:]) <= set(before.limits) and way.limits[0][1] in speeds


def let_go(scene: Scene, vehicle: Vehicle) -> None:
    """Stop driving it. The guard stays with it until SUMO can keep its gap."""
    vehicle.plan = vehicle.tracking = None
    if scene.shared.driving.get(vehicle.body) is vehicle:
        del scene.shared.driving[vehicle.body]


def track(vehicles: Iterable[Vehicle], now: float, step: float) -> None:
    """Find the plan's speed at the end of the step, and correct it for the measured drift."""
    then = now + step
    for vehicle in vehicles:
        tracking = vehicle.tracking
        if tracking is None:
            continue
        start, position, speed, accel = tracking.piece
        span, motion = now - start, vehicle.motion
        expected = position + (speed + 0.5 * accel * span) * span
        if then >= tracking.piece_ends and vehicle.plan:
            expected = vehicle.plan.trajectory.state(now)[0]
            tracking.piece, tracking.piece_ends = vehicle.plan.trajectory.piece(then)
            start, position, speed, accel = tracking.piece
        tracking.error = error = expected - motion.x
        tracking.planned_speed = wish = speed + accel * (then - start)
        if error < -_DEAD_BAND or (error > _DEAD_BAND and wish < vehicle.through.line_speed):
            wish += _correction(vehicle, tracking, then, step)
        if wish <= 0 and tracking.piece_ends == math.inf and vehicle.through.rests:
            wish = _CREEP if motion.x > vehicle.through.release_at - _LAST_METRES else 0.0
        if wish > motion.v + vehicle.type.accel * step:
            wish = motion.v + vehicle.type.accel * step
        elif wish < motion.v - vehicle.type.decel * step:
            wish = motion.v - vehicle.type.decel * step
        tracking.corrected_speed = wish if wish > 0.0 else 0.0


def _correction(vehicle: Vehicle, tracking: Tracking, then: float, step: float) -> float:
    """Only a change of speed that the next step can undo: at a limit, it would stay for good."""
    planned, accel = tracking.planned_speed, tracking.piece.accel
    if then + step >= tracking.piece_ends or planned <= 0:
        return 0.0
    most = min(vehicle.type.accel - accel, vehicle.type.decel + accel) * step / 2
    most = max(0.0, min(most, planned))
    if tracking.error < 0:
        return max(tracking.error / (2 * step), -most)
    top = min(vehicle.through.line_speed, vehicle.body.allowed_speed)
    return min(tracking.error / (2 * step), most, max(0.0, top - planned))
