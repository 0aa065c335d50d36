"""A study's runs: cases × grid × controllers × seeds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

from sumo_platoon.control.network.xml_files import elements
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.scenario.config import files, read_config
from sumo_platoon.experiment.settings import (
    BUILT_IN,
    CONTROLLERS,
    PLATOON_CONTROLLERS,
    PLATOON_ONLY,
    TUNED_SIGNALS,
    Settings,
)
from sumo_platoon.experiment.study.inputs import anchored

MOST_RUNS = 10_000
Values = Mapping[str, Any]  # settings by dotted name, as in vehicle_types.truck.accel


@dataclass(frozen=True)
class Point:
    """One run, and the values that set it apart from the study's other runs."""

    settings: Settings
    traffic: Values  # runs that agree on these and on the seed get the same vehicles
    control: Values  # among PLATOON_ONLY


@dataclass(frozen=True)
class Grid:
    """What a study holds fixed and what it varies."""

    seeds: Sequence[int]
    controllers: Mapping[str, Values] | None = None  # by label. None: those that suit the scenario
    fixed: Values = field(default_factory=dict)
    axes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    cases: Mapping[str, Values] = field(default_factory=dict)  # settings that change together
    quick: bool = False  # by default only one platoon controller, but still every baseline

    def __post_init__(self) -> None:
        # Without share 0, the gain from seeing every vehicle would pass for one of automation.
        if (shares := self.axes.get("automated_share", ()))[1:] and 0 not in shares:
            object.__setattr__(self, "axes", {**self.axes, "automated_share": [0.0, *shares]})

    def points(self, base: Path) -> list[Point]:
        """Every run, checked, with paths taken from `base`. Traffic changes slowest."""
        self._check(base)
        traffic_axes = [name for name in self.axes if name not in PLATOON_ONLY]
        points: list[Point] = []
        for case, values in (self.cases or {"": {}}).items():
            for traffic in self._combinations(traffic_axes):
                label = {"case": case, **traffic} if self.cases else traffic
                points += self._controlled({**self.fixed, **values, **traffic}, label, base)
        return points

    def _controlled(self, values: Values, traffic: Values, base: Path) -> Iterator[Point]:
        control_axes = [name for name in self.axes if name in PLATOON_ONLY]
        for own in self._controllers(values, base).values():
            controller = own["controller"]
            platoon = controller in PLATOON_CONTROLLERS
            for control in self._combinations(
                [x for x in control_axes if platoon and x not in own]
            ):
                settings = anchored(
                    Settings.create(**nested({**values, **control}) | {**own}), base
                )
                unread = [] if platoon else list(PLATOON_ONLY)
                unread += [] if controller in TUNED_SIGNALS else ["signal"]
                for name in (name for name in unread if name in own):
                    raise InputError(
                        f"{settings.name!r} sets {name}, which {controller} does not read. "
                        "Leave it out, or choose another base."
                    )
                defaults = {name: Settings.model_fields[name].default for name in unread}
                for seed in self.seeds:
                    yield Point(settings.replace(seed=seed, **defaults), traffic, control)

    def _controllers(self, values: Values, base: Path) -> Mapping[str, Values]:
        if self.controllers is not None:
            return self.controllers
        scenario = values.get("scenario", "crossing")
        left_out = {"all-way-stop", *["as-is"] * (scenario in BUILT_IN)}
        left_out |= {"platoon", "platoon-tight"} if self.quick else set()
        left_out |= set() if _has_several_signals(values, base) else {"coordinated"}
        return {name: {"controller": name} for name in CONTROLLERS if name not in left_out}

    def _combinations(self, names: Sequence[str]) -> Iterator[Values]:
        for values in product(*(self.axes[name] for name in names)):
            yield dict(zip(names, values, strict=True))

    def _check(self, base: Path) -> None:
        controllers = self._controllers(self.fixed, base)
        lists = {"controllers": list(controllers), "seeds": self.seeds, **self.axes}
        size = max(1, len(self.cases)) * math.prod(map(len, lists.values()))
        if size > MOST_RUNS:
            raise InputError(
                f"This study has {size:,} combinations of settings and seeds, and the limit is "
                f"{MOST_RUNS:,}. Use fewer, or split it into several studies."
            )
        for name, values in lists.items():
            _check_distinct(name, values)
        unread = [name for name in self.axes if name in PLATOON_ONLY]
        if unread and not any(x["controller"] in PLATOON_CONTROLLERS for x in controllers.values()):
            raise InputError(
                f"Only platoon controllers read the {unread[0]}, so varying it would change "
                "nothing. Add a platoon controller to the controllers."
            )


def _has_several_signals(values: Values, base: Path) -> bool:
    """Bad input is left for the checks that can explain it."""
    try:
        chosen = {name: values[name] for name in ("scenario", "junctions") if name in values}
        settings = anchored(Settings.create(**chosen), base)
        if settings.junctions:
            return len(set(settings.junctions)) > 1
        net = files(read_config(settings.scenario), "net-file")
        return len({logic.get("id") for logic in elements(net, {"tlLogic"})}) > 1
    except (InputError, OSError):
        return False


def _check_distinct(name: str, values: Sequence[Any]) -> None:
    """A seed counted twice would narrow an interval for nothing."""
    if not values:
        raise InputError(f"The list of {name} is empty. Give at least one value.")
    for index, value in enumerate(values):
        if value in values[:index]:
            raise InputError(f"The list of {name} has {value!r} twice. Remove one.")


def nested(values: Values) -> dict[str, Any]:
    """Dotted names as tables within tables."""
    tree: dict[str, Any] = {}
    for name, value in values.items():
        *parents, leaf = name.split(".")
        branch = tree
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[leaf] = value
    return tree


def flat(tree: Values, prefix: str = "") -> dict[str, Any]:
    """The inverse of `nested`."""
    values: dict[str, Any] = {}
    for name, value in tree.items():
        if isinstance(value, dict):
            values |= flat(value, f"{prefix}{name}.")
        else:
            values[prefix + name] = value
    return values


def plain_rate(rate: Any) -> float | str:
    """One rate as a number, and a rate for each road as text such as "1.34,0.06"."""
    rates = Settings.create(rate=rate).rate or ()
    return rates[0] if len(rates) == 1 else ",".join(map(str, rates))
