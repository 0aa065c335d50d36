"""Python's keywords, which are named after the command line's options."""

import os
import shlex
from collections.abc import Iterable, Mapping
from typing import Any

from sumo_platoon.errors import InputError
from sumo_platoon.own_code import name_for


def plain(value: Any) -> Any:
    """Paths as text, and NumPy's or pandas' values as Python's own."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    return [plain(part) for part in value] if isinstance(value, list | tuple | range) else value


def settings_of(keywords: Mapping[str, Any]) -> dict[str, Any]:
    """As keywords of `Settings`. None is the same as leaving one out."""
    from sumo_platoon.experiment.scenario.built_in import type_settings

    values = {name: plain(value) for name, value in keywords.items() if value is not None}
    if callable(values.get("discipline")):
        values["discipline"] = name_for(values["discipline"])
    if "junction" in values:
        values["junctions"] = values.pop("junction")
    if specs := values.pop("vehicle_type", None):
        values["vehicle_types"] = type_settings(
            [specs] if isinstance(specs, str) else map(str, specs)
        )
    if isinstance(options := values.get("sumo_options"), str):
        values["sumo_options"] = shlex.split(options)
    elif isinstance(options, list):
        values["sumo_options"] = list(map(str, options))
    return values


def levels(name: str, value: Any) -> list[float]:
    """One number, a list, or text with commas."""
    parts = value.split(",") if isinstance(value, str) else plain(value)
    try:
        found = [float(part) for part in (parts if isinstance(parts, list) else [parts])]
    except (ValueError, TypeError):
        found = []
    if not found or (name == "scale" and min(found) <= 0):
        raise InputError(
            f"The {name.replace('_', ' ')} is {value!r}. "
            "Give numbers above 0, with decimal points, as in 0.5,0.75,1."
        )
    return found


def command_line(words: Iterable[str], keywords: Mapping[str, Any]) -> str:
    """The command that does the same."""
    given, words = {k: plain(v) for k, v in keywords.items() if v is not None}, list(words)
    added = settings_of({"sumo_options": given.pop("sumo_options", ())})["sumo_options"]
    for name, value in given.items():
        flag = "--junction" if name == "junctions" else f"--{name.replace('_', '-')}"
        value = [f"{k}={v:g}" for k, v in value.items()] if isinstance(value, dict) else value
        parts = [_word(part) for part in (value if isinstance(value, list) else [value])]
        for text in parts if name == "vehicle_type" else [",".join(parts)]:
            words += [flag, text]
    return shlex.join([*words, "--", *added] if added else words)


def _word(value: Any) -> str:
    return f"{value:.15g}" if isinstance(value, float) else str(getattr(value, "__name__", value))
