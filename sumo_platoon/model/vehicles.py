"""Vehicle types, and the paper's parameters."""

import math
from dataclasses import dataclass

from sumo_platoon.errors import InputError

FULL_SPEED = 20.0  # m/s
RESPONSE_TIME = 0.5  # s
TOLERANCE = 1.0  # m left between two vehicles that have stopped
JUNCTION_WIDTH = 8.0  # m
REGION = 600.0  # m
TRUCK_SHARE = 0.4


@dataclass(frozen=True, slots=True)
class VehicleType:
    """Size in m; acceleration and braking limits in m/s², both positive."""

    name: str
    length: float
    accel: float
    decel: float
    width: float = 1.8

    def __post_init__(self) -> None:
        for quantity in ("length", "accel", "decel", "width"):
            value = getattr(self, quantity)
            if not 0 < value < math.inf:
                raise InputError(
                    f"The {quantity} of vehicle type {self.name!r} is {value}. "
                    "Give a number above 0."
                )


CAR = VehicleType("car", length=5.0, accel=4.0, decel=4.0)
TRUCK = VehicleType("truck", length=10.0, accel=2.0, decel=2.0, width=2.4)
