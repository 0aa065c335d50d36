"""From a plan to the speed for the next step."""

from collections.abc import Iterable
from math import inf

from sumo_platoon.control.vehicle import Vehicle

_DEAD_BAND = 0.002  # m of drift that is not worth a command


def track(vehicles: Iterable[Vehicle], now: float, step: float) -> None:
    """Wish for the plan's speed at the end of the step, corrected for the measured drift."""
    then = now + step
    for vehicle in vehicles:
        if not vehicle.driven:
            vehicle.wish = inf
            continue
        if then >= vehicle.piece_ends:
            assert vehicle.plan is not None
            vehicle.piece, vehicle.piece_ends = vehicle.plan.piece(then)
        start, position, speed, accel = vehicle.piece
        span = then - start
        vehicle.error = error = vehicle.expected - vehicle.x
        vehicle.expected = position + (speed + 0.5 * accel * span) * span
        vehicle.planned_v = wish = speed + accel * span
        if error < -_DEAD_BAND or (error > _DEAD_BAND and wish < vehicle.line_speed):
            wish += _correction(vehicle, accel, then, step)
        if wish != vehicle.v:
            kind, speed = vehicle.type, vehicle.v
            wish = max(min(wish, speed + kind.accel * step), speed - kind.decel * step, 0.0)
        vehicle.wish = wish


def _correction(vehicle: Vehicle, accel: float, then: float, step: float) -> float:
    """Only a change of speed that the next step can undo: at a limit, it would stay for good."""
    if then + step >= vehicle.piece_ends or vehicle.planned_v <= 0:
        return 0.0
    most = min(vehicle.type.accel - accel, vehicle.type.decel + accel) * step / 2
    most = max(0.0, min(most, vehicle.planned_v))
    if vehicle.error < 0:
        return max(vehicle.error / (2 * step), -most)
    return min(vehicle.error / (2 * step), most, vehicle.line_speed - vehicle.planned_v)
