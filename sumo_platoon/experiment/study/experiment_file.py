"""Reading the TOML file that `sweep` runs. `docs/guides/studies.md` lists its keys."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.entrants import entrants
from sumo_platoon.experiment.inputs.tables import read_text
from sumo_platoon.experiment.scenario.config import shipped
from sumo_platoon.experiment.settings import Settings, SignalPlan, TypeSettings
from sumo_platoon.experiment.study.grid import MOST_RUNS, Grid, Point, Values, flat, plain_rate
from sumo_platoon.model.disciplines import DISCIPLINES

DEFAULT_SEEDS = 5
_STUDY_KEYS = ("title", "controllers", "seeds", "grid", "case", "controller", "leaderboard")
_NOT_SET = ("controller", "seed", "label", "code")
_SETTINGS = tuple(name for name in Settings.model_fields if name not in _NOT_SET)
_LISTS = ("junctions", "sumo_options", "signal.greens", "priority")  # their single value is a list


@dataclass(frozen=True)
class Experiment:
    """A study, checked and ready to run."""

    title: str
    points: list[Point]
    command: str = ""  # repeats the study
    file_name: str | None = None
    file_text: str | None = None
    leaderboard: bool = False
    quick: bool = False


def experiment_named(name: str | Path) -> Path:
    """The user's own file, or else the ready one of that name."""
    path, ready = Path(name), {one.stem: one for one in sorted(shipped("runs").glob("*.toml"))}
    if path.is_file():
        return path
    if path.stem in ready and str(path.parent) in (".", "runs"):
        return ready[path.stem]
    raise InputError(f"There is no file {path}. Give one, or a ready one: {', '.join(ready)}.")


def read_experiment(path: Path, more: Sequence[Any] = ()) -> Experiment:
    """Paths in the file are relative to its folder. `more` are controllers that join its own."""
    text = read_text(path)
    try:
        _check_encoding(path.read_bytes())
        document = _parse(text)
        title = document.get("title", path.stem)
        if not isinstance(title, str):
            raise InputError(f"The title is {title!r}. Put it in quotes.")
        points = _grid(document, path.parent, more).points(path.parent)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path} is not valid TOML: {error}. Write numbers with a decimal point, put text in "
            "straight quotes, and a path with backslashes in single quotes."
        ) from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Experiment(
        title,
        points,
        file_name=path.name,
        file_text=text,
        leaderboard=document.get("leaderboard") is True,
    )


def _check_encoding(data: bytes) -> None:
    """A guessed code page would garble names. UTF-16 and UTF-32 are known by their zeros."""
    try:
        if b"\0" not in data:
            data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8. Save the file as UTF-8.") from None


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:  # text copied from a web page has spaces that TOML refuses
        return tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "))


def _grid(document: dict[str, Any], base: Path, more: Sequence[Any]) -> Grid:
    if not document:
        raise InputError('There are no settings. Begin with: controllers = ["platoon", "actuated"]')
    rest = {key: value for key, value in document.items() if key not in _STUDY_KEYS}
    fixed = _single_values(rest, "", _STUDY_KEYS)
    axes = _axes(document.get("grid", {}))
    cases = _cases(document.get("case", []))
    for name in axes:
        if name in fixed or any(name in values for values in cases.values()):
            raise InputError(f"The key {name!r} is set both in [grid] and outside it. Remove one.")
    seeds = _seeds(document.get("seeds", DEFAULT_SEEDS))
    return Grid(seeds, _controllers(document, base, more), fixed, axes, cases)


def _single_values(table: Values, where: str, other_keys: Iterable[str] = ()) -> Values:
    values = flat(table)
    for name, value in values.items():
        _check_key(name, where, other_keys)
        if isinstance(value, list) and not name.startswith(_LISTS):
            roads = ' For a rate on each road, write rate = "1.34,0.06".' if name == "rate" else ""
            raise InputError(
                f"The key {name!r}{where} has a list. To vary it, move it under [grid].{roads}"
            )
        _check_value(name, value)
    return values


def _axes(table: Any) -> dict[str, list[Any]]:
    if not isinstance(table, dict):
        raise InputError("The grid must be a table. Begin it with the line: [grid]")
    axes = {}
    for name, given in flat(table).items():
        _check_key(name, " in [grid]")
        values = given if isinstance(given, list) else [given]
        for value in values:
            _check_value(name, value)
        axes[name] = [plain_rate(value) for value in values] if name == "rate" else values
    return axes


def _cases(tables: Any) -> dict[str, Values]:
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        raise InputError("Begin each case with the line: [[case]]")
    cases = {}
    for number, table in enumerate(tables, 1):
        name = str(table.pop("name", f"case {number}"))
        if name in cases:
            raise InputError(f"Two cases are named {name!r}. Rename one.")
        cases[name] = _single_values(table, f" in case {name!r}", ["name"])
    return cases


def _seeds(value: Any) -> range | list[int]:
    if type(value) is int:
        return seed_range(value)
    if isinstance(value, list) and all(type(seed) is int for seed in value):
        return value
    raise InputError(f"The seeds are {value!r}. Give a count, or a list as in [1, 7], unquoted.")


def seed_range(count: int, first: int = 1) -> range:
    if not 1 <= count <= MOST_RUNS:
        raise InputError(f"The number of seeds is {count:,}. Give 1 to {MOST_RUNS:,}.")
    return range(first, first + count)


def _controllers(
    document: dict[str, Any], base: Path, more: Sequence[Any]
) -> dict[str, Any] | None:
    variants = document.get("controller", {})
    if not (isinstance(variants, dict) and all(isinstance(x, dict) for x in variants.values())):
        raise InputError('Name controllers in a list, as in: controllers = ["platoon", "fixed"]')
    for name, table in variants.items():
        _single_values({k: v for k, v in table.items() if k != "base"}, f" in [controller.{name}]")
    if (given := document.get("controllers", list(variants) or None)) is None:
        return None
    found = entrants(given, variants, base)
    for name in variants.keys() - found.keys():
        raise InputError(f"[controller.{name}] is never run. Add {name!r} to the controllers.")
    return found | {k: v for one in more for k, v in _joining(one, found).items()}


def _joining(given: Any, present: Mapping[str, Any]) -> dict[str, Any]:
    """A controller that is added to those of a file. A discipline runs on platoon-smooth."""
    if isinstance(given, str) and given in present:
        return {}
    if isinstance(given, str) and given.partition(":")[0] in DISCIPLINES:
        given = {given: {"base": "platoon-smooth", "discipline": given}}
    found = entrants(given if isinstance(given, Mapping) else [given], {}, Path.cwd())
    for name in found.keys() & present.keys():
        raise InputError(f"There is a controller {name!r} already. Rename yours.")
    return found


def _check_key(name: str, where: str, other_keys: Iterable[str] = ()) -> None:
    first, *rest = name.split(".")
    valid = [key for key in _SETTINGS if key not in ("vehicle_types", "signal")]
    kind = rest[0] if first == "vehicle_types" and len(rest) > 1 else "truck"
    valid += [f"vehicle_types.{kind}.{key}" for key in TypeSettings.model_fields]
    valid += [f"signal.{key}" for key in SignalPlan.model_fields]
    if name in valid or name.startswith(("signal.greens.", "signal.offsets.", "priority.")):
        return
    if where and (top := next((key for key in _STUDY_KEYS if first in (key, key[:-1])), None)):
        raise InputError(f"The key {name!r} cannot be{where}. Put {top!r} above the first table.")
    word = first if rest and get_close_matches(first, ["grid", "case"]) else name
    nearest = get_close_matches(word.lower(), [*valid, *other_keys], n=1, cutoff=0)[0]
    raise InputError(f"There is no key {word!r}{where}. The nearest valid key is {nearest!r}.")


def _check_value(name: str, value: Any) -> None:
    """Settings would take `true` for the number 1."""
    if name != "signal.rest" and any(
        isinstance(part, bool) for part in (value if isinstance(value, list) else [value])
    ):
        raise InputError(f"The key {name!r} cannot be true or false. Give it a number or a name.")
