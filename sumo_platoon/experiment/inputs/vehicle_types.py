"""Vehicle types as users give them: `bus:length=12,accel=1.2,decel=3,share=0.1`."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.limits import check_count
from sumo_platoon.experiment.inputs.tables import fold
from sumo_platoon.model.vehicles import CAR, TRUCK, TRUCK_SHARE, VehicleType

EXAMPLE = "bus:length=12,accel=1.2,decel=3,share=0.1"
HELP = (
    f"Add a vehicle type, or change car or truck, as in {EXAMPLE} (m and m/s²). "
    "width (m) is optional. share is its part of generated traffic, 0 by default. Repeatable."
)
_REQUIRED = ("length", "accel", "decel")
_KEYS = (*_REQUIRED, "width", "share")


def parse_types(specs: Iterable[str] = ()) -> list[VehicleType]:
    """Car, truck and the types that `specs` add, in that order."""
    return [kind for kind, _ in _parse_all(specs).values()]


def parse_shares(
    specs: Iterable[str] = (), trucks: float = TRUCK_SHARE
) -> dict[VehicleType, float]:
    """The types of `parse_types`, each with its share of traffic. Cars make up the rest."""
    if not 0 <= trucks <= 1:
        raise InputError(f"The share of trucks is {trucks:g}. Give a number from 0 to 1.")
    (car, _), (truck, _), *others = _parse_all(specs).values()
    rest = 1 - trucks - sum(share for _, share in others)
    if rest < -1e-9:
        raise InputError(
            f"Trucks and the added types make up {1 - rest:.0%} of traffic. "
            "Lower --trucks or a type's share."
        )
    return {car: max(rest, 0.0), truck: trucks, **dict(others)}


def find_type(name: str, types: Sequence[VehicleType]) -> VehicleType | None:
    """The type with this name, in any letter case."""
    return next((kind for kind in types if fold(kind.name) == fold(name)), None)


def unknown_type(name: str, types: Sequence[VehicleType]) -> str:
    """What to tell a user whose file names a type that is not defined."""
    known = ", ".join(kind.name for kind in types)
    return f"the type {name!r} is unknown. Use one of {known}, or define it with --vehicle-type."


def _parse_all(specs: Iterable[str]) -> dict[str, tuple[VehicleType, float]]:
    built_in = {kind.name: kind for kind in (CAR, TRUCK)}
    given: dict[str, tuple[VehicleType, float]] = {}
    check_count("vehicle types", len(specs := list(specs)), "The input")
    for spec in specs:
        name, values = _split(spec)
        if fold(name) in given:
            raise InputError(f"The vehicle type {name!r} is defined twice. Keep one.")
        base = built_in.get(fold(name))
        if base and "share" in values:
            raise InputError(f"Set the share of {base.name}s with --trucks. Cars are the rest.")
        share = values.pop("share", 0.0)
        if not 0 <= share <= 1:
            raise InputError(f"The share of {name!r} is {share:g}. Give a number from 0 to 1.")
        fields = {**(asdict(base) if base else {"name": name}), **values}
        if missing := [key for key in _REQUIRED if key not in fields]:
            raise InputError(f"The vehicle type {name!r} has no {missing[0]}. Example: {EXAMPLE}")
        given[fold(name)] = VehicleType(**fields), share
    return {name: (kind, 0.0) for name, kind in built_in.items()} | given


def _split(spec: str) -> tuple[str, dict[str, float]]:
    name, _, settings = (part.strip() for part in spec.partition(":"))
    # The name becomes an id in SUMO, which refuses spaces and most punctuation.
    if not name or not all(letter.isalnum() or letter in "_-." for letter in name):
        raise InputError(
            f"The vehicle type {spec!r} must begin with a name of letters, digits, _, - or dots, "
            f"then a colon. Example: {EXAMPLE}"
        )
    values = {}
    for setting in filter(str.strip, settings.split(",")):
        key, _, value = (part.strip().lower() for part in setting.partition("="))
        if key not in _KEYS or key in values:
            raise InputError(
                f"Cannot use {setting.strip()!r} in vehicle type {name!r}. Give "
                f"{', '.join(_KEYS)} once each, with decimal points. Example: {EXAMPLE}"
            )
        try:
            values[key] = float(value)
        except ValueError:
            raise InputError(f"The {key} of {name!r} is {value!r}. Give a number.") from None
    return name, values
