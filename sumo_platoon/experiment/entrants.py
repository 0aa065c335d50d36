"""The controllers of a run or a study, however they are named, as settings."""

from collections.abc import Mapping
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sumo_platoon import own_code
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.settings import CONTROLLERS, OWN, PLATOON_ONLY

# What a variant may set. Anything else would give it other traffic than its rivals get.
VARIABLE = (*PLATOON_ONLY, "signal", "signal_file", "junctions", "time_limit")
_LONGEST_LABEL = 60

Values = dict[str, Any]


def entrants(given: Any, variants: Mapping[str, Any], base: Path) -> dict[str, Values]:
    """By label. `given` is text with commas, a list, or a mapping from labels."""
    if isinstance(given, str):
        given = [name.strip() for name in given.split(",")]
    if isinstance(given, Mapping):
        return {label: entrant(one, base, label) for label, one in given.items()}
    if not isinstance(given, list):
        raise InputError(
            f'The controllers are {given!r}. Give a list such as ["platoon", "fixed"].'
        )
    found: dict[str, Values] = {}
    for one in given:
        named = isinstance(one, str) and one in variants
        values = entrant(variants[one], base, one) if named else entrant(one, base)
        if (label := values.get("label") or values["controller"]) in found:
            raise InputError(
                f"The list of controllers has {label!r} twice. Remove one, or give each a name."
            )
        found[label] = values
    return found


def entrant(given: Any, base: Path, label: str | None = None) -> Values:
    """`given` is a name, a function, a class, or a table with a `base` and its own settings."""
    values = _variant(given, base, label) if isinstance(given, Mapping) else _plain(given, base)
    if label is None or label == values["controller"]:
        return values
    if not (isinstance(label, str) and label.strip() and label.isprintable()):
        raise InputError(f"The label {label!r} cannot be shown. Give a line of text.")
    if len(label) > _LONGEST_LABEL:
        raise InputError(f"The label {label!r} is too long. Use {_LONGEST_LABEL} letters at most.")
    return values | {"label": label}


def _variant(table: Mapping[str, Any], base: Path, label: str | None) -> Values:
    values = {"junctions" if key == "junction" else key: value for key, value in table.items()}
    if "base" not in values:
        raise InputError(f'The controller {label!r} has no base. Add one: base = "platoon-smooth"')
    inherited = _plain(values.pop("base"), base)
    for key in (key for key in values if key not in VARIABLE):
        raise InputError(
            f"The controller {label!r} cannot set {key!r}, since all must get the same traffic. "
            f"It can set: {', '.join(VARIABLE)}."
        )
    if callable(values.get("discipline")):
        values["discipline"] = own_code.name_for(values["discipline"])
    return inherited | values


def _plain(given: Any, base: Path) -> Values:
    name = own_code.name_for(given) if callable(given) else given
    if name in CONTROLLERS:
        return {"controller": name}
    if not (isinstance(name, str) and own_code.is_named(name)):
        nearest = get_close_matches(str(name), CONTROLLERS, n=1, cutoff=0)[0]
        raise InputError(
            f"There is no controller {name!r}. The nearest is {nearest!r}; choose from "
            f"{', '.join(CONTROLLERS)}, or give your own as FILE.py:NAME."
        )
    home, word = own_code.split(name)
    name = f"{base / Path(home).expanduser()}:{word}" if home.endswith(".py") else name
    with suppress(own_code.OwnCodeError):  # its runs fail with that, and the others go on
        if isinstance(own_code.load(name), type):
            return {"controller": OWN, "code": name, "label": word}
    return {"controller": "platoon-smooth", "discipline": name, "label": word}
