"""Human drivers: how a scenario marks them, and the lights that they are owed."""

from collections.abc import Callable

from sumo_platoon.control.network.reading import RAIL
from sumo_platoon.control.network.spellings import is_on, number

MARK = "platoon.automated"  # a parameter of a vehicle or its type
RIDERS = RAIL | {"bicycle"}  # the classes that have a human driver unless marked otherwise
HANDS_OVER = "has.toc.device"  # SUMO's take-over device, by which a driver can take the wheel
# SUMO crashes once the action step of a vehicle with this device has been changed.
KEEPS_ACTION_STEP = "has.driverstate.device"
MIN_GREEN, MIN_YELLOW = 5.0, 3.0  # s that a light for human drivers lasts at least


def type_name(kind: str, vehicle: str) -> str:
    """As the user wrote it. SUMO appends a vehicle's id when that gets a type of its own."""
    return kind.removesuffix(f"@{vehicle}")


def may_hand_over(option: Callable[[str], str | None]) -> bool:
    """Whether SUMO's options give vehicles the take-over device."""
    return (
        bool(option("device.toc.explicit")) or (number(option("device.toc.probability")) or 0) > 0
    )


def marked(*values: str | None) -> bool | None:
    """Whether it is marked as automated. The vehicle's value comes before its type's."""
    return next((is_on(value.strip()) for value in values if value and value.strip()), None)
