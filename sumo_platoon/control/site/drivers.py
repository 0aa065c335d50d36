"""Human drivers: how a scenario marks them, and the lights that they are owed."""

from sumo_platoon.control.site.network import RAIL
from sumo_platoon.control.site.spellings import is_on

MARK = "platoon.automated"  # a parameter of a vehicle or its type
RIDERS = RAIL | {"bicycle"}  # the classes that have a human driver unless marked otherwise
MIN_GREEN, MIN_YELLOW = 5.0, 3.0  # s that a light for human drivers lasts at least


def marked(*values: str | None) -> bool | None:
    """Whether it is marked as automated. The vehicle's value comes before its type's."""
    return next((is_on(value.strip()) for value in values if value and value.strip()), None)
