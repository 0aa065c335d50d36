"""A body's size, as far as conflict zones depend on it."""

import math
from typing import NamedTuple

from sumo_platoon.model.vehicles import VehicleType


class Size(NamedTuple):
    length: float
    width: float
    roams: bool = False  # it may be anywhere across its lane

    def covering(self, other: "Size") -> "Size":
        return Size(max(self.length, other.length), max(self.width, other.width))


CAR_SIZE = Size(5.0, 1.8)  # SUMO's default


def size_class(vehicle: VehicleType, roams: bool = False) -> Size:
    """Sizes are rounded up, so that a type distribution needs only a few sets of zones."""
    length, width = math.ceil(vehicle.length * 2 - 1e-6), math.ceil(vehicle.width * 10 - 1e-6)
    return Size(length / 2, width / 10, roams)
