"""How much the delay of a class of vehicle counts in the schedule, against a car's."""

from collections.abc import Mapping
from difflib import get_close_matches

from sumo_platoon.control.network.spellings import number
from sumo_platoon.errors import InputError

USUAL = {"emergency": 300.0, "tram": 30.0}
OTHERS = 10.0
_MOST = 10_000
_EXAMPLE = "Write it like bus,emergency or bus=20,emergency=200."


def weights(given: object) -> dict[str, float]:
    """From text such as bus=5,emergency, a list of such parts, or a mapping."""
    from sumolib.net.lane import SUMO_VEHICLE_CLASSES

    if given is None:
        return {}
    if isinstance(given, Mapping):
        given = [f"{name}={weight}" for name, weight in given.items()]
    found = {}
    for part in given if isinstance(given, list | tuple) else str(given).split(","):
        name, equals, text = (word.strip().lower() for word in str(part).partition("="))
        name = "emergency" if name == "ambulance" else name
        if name not in SUMO_VEHICLE_CLASSES:
            nearest = get_close_matches(name, SUMO_VEHICLE_CLASSES, n=1, cutoff=0)[0]
            raise InputError(
                f"SUMO has no vehicle class {name!r} to give priority to. "
                f"The nearest is {nearest!r}. {_EXAMPLE}"
            )
        weight = number(text) if equals else USUAL.get(name, OTHERS)
        if weight is None or not 0 < weight <= _MOST:
            raise InputError(
                f"The weight of {name} is {text!r}. "
                f"Give a number above 0, up to {_MOST:,}. {_EXAMPLE}"
            )
        found[name] = weight
    return found
