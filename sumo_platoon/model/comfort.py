"""A gentle way to lose time: slow down at once and little, cruise, and speed up for the line."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from sumo_platoon.model.trajectory import time_to_cover
from sumo_platoon.model.vehicles import VehicleType

# The most that a gentle plan asks for on a street, and on a fast road, in m/s².
BRISK_ACCEL, BRISK_DECEL, MILD = 2.6, 2.5, 1.6
STREET, FAST_ROAD = 14.0, 20.0  # m/s
EASING = 0.9  # m/s² at which a vehicle slows down for its slot
PAUSE = 0.8  # s of cruising at least, between braking and speeding up
SLOWEST = 0.3  # m/s; below this it had better stop
_HALVINGS = 14


class Cruise(NamedTuple):
    """The speed to hold, and from where to speed up again. Position 0 is the stop line."""

    speed: float
    launch: float
    takes: float  # s from now to the line


def gentle(vehicle: VehicleType, top: float) -> VehicleType:
    """A change of speed lasts longer on a faster road, so it is made more softly there."""
    share = min(1.0, max(0.0, (top - STREET) / (FAST_ROAD - STREET)))
    accel, decel = (brisk + share * (MILD - brisk) for brisk in (BRISK_ACCEL, BRISK_DECEL))
    return replace(vehicle, accel=min(vehicle.accel, accel), decel=min(vehicle.decel, decel))


@lru_cache(maxsize=256)
def easing(vehicle: VehicleType) -> VehicleType:
    return replace(vehicle, decel=min(vehicle.decel, EASING))


def _cruise_at(
    vehicle: VehicleType, position: float, speed: float, cruise: float, line_speed: float
) -> tuple[float, float]:
    """From where it speeds up again, and the time to the line."""
    rate = vehicle.accel if cruise > speed else -vehicle.decel
    reached = position + (cruise * cruise - speed * speed) / (2 * rate)
    if reached >= 0:
        return 0.0, time_to_cover(-position, speed, rate)
    takes = (cruise - speed) / rate
    if cruise >= line_speed:  # it brakes for a turn
        lost = (cruise - line_speed) ** 2 / (2 * vehicle.decel)
        return 0.0, takes + (lost - reached) / cruise
    launch = (cruise * cruise - line_speed * line_speed) / (2 * vehicle.accel)
    if launch < (paused := reached + PAUSE * cruise if cruise < speed else reached):
        launch = paused if paused < 0 else 0.0
    rest = (launch - reached) / cruise + time_to_cover(-launch, cruise, vehicle.accel)
    return launch, takes + rest


def cruise_for(
    vehicle: VehicleType,
    position: float,
    speed: float,
    top: float,
    line_speed: float,
    seconds: float,
) -> Cruise | None:
    """The fastest that takes `seconds` or more to the line. None if it has to stop.

    `vehicle` has the limits to drive by.
    """
    found = _cruise_at(vehicle, position, speed, top, line_speed)
    if found[1] >= seconds:
        return Cruise(top, *found)
    low, high, found = SLOWEST, top, _cruise_at(vehicle, position, speed, SLOWEST, line_speed)
    if found[1] < seconds or math.isinf(seconds):
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if (tried := _cruise_at(vehicle, position, speed, middle, line_speed))[1] >= seconds:
            low, found = middle, tried
        else:
            high = middle
    return Cruise(low, *found)
