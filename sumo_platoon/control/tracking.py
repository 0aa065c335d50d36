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
        # Catching up at a steady speed would break the speed limit, or creep forward at rest.
        if error < -_DEAD_BAND or (error > _DEAD_BAND and accel):
            wish += error / step
        if wish != vehicle.v:
            kind, speed = vehicle.type, vehicle.v
            wish = max(min(wish, speed + kind.accel * step), speed - kind.decel * step, 0.0)
        vehicle.wish = wish
