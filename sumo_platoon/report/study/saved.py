"""A study's folder as values: conditions, their contenders, and a run for each seed."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import EFFORT
from sumo_platoon.experiment.settings import FORMAT_VERSION, OWN, PLATOON_CONTROLLERS
from sumo_platoon.experiment.study.damage import damaged_file
from sumo_platoon.experiment.study.store import MANIFEST, failure_file
from sumo_platoon.model.statistics import Estimate, estimate

Values = Mapping[str, Any]
_DAMAGED = "A file is damaged, so it is left out. The study's command runs it again."


@dataclass(frozen=True)
class Run:
    """Without a summary, it either failed or has not been run."""

    folder: str  # within the study's
    settings: Values  # as asked for; the summary has them with the defaults filled in
    summary: Values | None
    failure: str | None
    evidence: str = ""  # the file that says more of the failure, within the study's folder
    cpu_time: float = 0.0  # s

    @property
    def seed(self) -> int:
        return int(self.settings["seed"])


@dataclass(eq=False)
class Contender:
    """A controller with one choice of the varied control settings, in one condition."""

    controller: str  # the user's label, if it has one
    control: Values
    runs: list[Run] = field(default_factory=list)

    @property
    def base(self) -> str:
        return str(self.runs[0].settings["controller"])

    @property
    def platoons(self) -> bool:
        return self.base in PLATOON_CONTROLLERS

    @property
    def challenges(self) -> bool:
        """Whether it is judged against the baselines, and not one of them."""
        return self.platoons or self.base == OWN

    @property
    def summaries(self) -> dict[int, Values]:
        """By seed."""
        return {run.seed: run.summary for run in self.runs if run.summary}

    def values(self, *keys: str) -> dict[int, float]:
        """A measure by seed, where there is one. Several keys lead into nested tables."""
        found: dict[int, Any] = self.summaries
        for key in keys:
            found = {seed: table[key] for seed, table in found.items() if key in table}
        return {seed: value for seed, value in found.items() if value is not None}

    def groups(self, key: str) -> list[str]:
        """The names in a nested table, on any seed."""
        return sorted({name for one in self.summaries.values() for name in one.get(key, ())})

    def estimate(self, *keys: str) -> Estimate | None:
        values = list(self.values(*keys).values())
        return estimate(values) if values else None

    def count(self, key: str) -> int:
        """The runs that have any."""
        return sum(bool(summary.get(key)) for summary in self.summaries.values())

    def total(self, key: str) -> int:
        return int(sum(self.values(key).values()))


@dataclass(eq=False)
class Condition:
    """One choice of the varied traffic settings. Its contenders get the same vehicles."""

    traffic: Values
    contenders: list[Contender]

    def first_variants(self) -> list[Contender]:
        """Each controller as it is listed first, which need not be at its best."""
        first: dict[str, Contender] = {}
        for contender in self.contenders:
            first.setdefault(contender.controller, contender)
        return list(first.values())


@dataclass(frozen=True)
class Study:
    folder: Path
    manifest: Values
    conditions: list[Condition]

    def contenders(self) -> Iterator[tuple[Condition, Contender]]:
        return ((condition, one) for condition in self.conditions for one in condition.contenders)

    def runs(self) -> list[Run]:
        """Each once, though a run may serve several conditions."""
        every = (run for _, contender in self.contenders() for run in contender.runs)
        return list({run.folder: run for run in every}.values())

    def summaries(self) -> list[Values]:
        return [run.summary for run in self.runs() if run.summary]


def read_study(folder: Path) -> Study:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["format_version"] == FORMAT_VERSION:
            return Study(folder, manifest, _conditions(folder, manifest["runs"]))
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(
            f"There is no {folder / MANIFEST}. Give the folder that compare or sweep wrote."
        ) from None
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{folder / MANIFEST} is damaged. Restore it from a copy.") from None
    raise InputError(
        f"{folder} has format {manifest['format_version']}, and this sumo-platoon reads format "
        f"{FORMAT_VERSION}. Use the version that wrote it."
    )


def _conditions(folder: Path, listed: list[Values]) -> list[Condition]:
    conditions: dict[str, Condition] = {}
    contenders: dict[str, Contender] = {}
    for entry in listed:
        traffic, control = entry["traffic"], entry["control"]
        controller = entry["settings"].get("label") or entry["settings"]["controller"]
        condition = conditions.setdefault(repr(traffic), Condition(traffic, []))
        key = repr((traffic, controller, control))
        if key not in contenders:
            contenders[key] = Contender(controller, control)
            condition.contenders.append(contenders[key])
        contenders[key].runs.append(_run(folder, entry["folder"], entry["settings"]))
    return list(conditions.values())


def _run(folder: Path, name: str, settings: Values) -> Run:
    if (damaged := damaged_file(folder / name)) is None:
        run = Run(name, settings, json.loads((folder / name / "summary.json").read_bytes()), None)
        with suppress(OSError, ValueError, KeyError):  # older runs have none
            return replace(
                run, cpu_time=json.loads((folder / name / EFFORT).read_bytes())["cpu_time"]
            )
        return run
    if (log := folder / failure_file(name)).exists():
        cause = log.read_text("utf-8", "replace").partition("\n")[0]
        return Run(name, settings, None, cause, failure_file(name))
    if (folder / name).exists():
        return Run(name, settings, None, _DAMAGED, f"{name}/{damaged.name}")
    return Run(name, settings, None, None)
