"""Saved results as pandas data frames."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.measuring import MOVEMENTS

if TYPE_CHECKING:
    import pandas as pd

    from sumo_platoon.report.study.saved import Study

Place = str | os.PathLike[str]
_WORDS = (
    *("id", "lane", "type", "case", "approach", "status"),
    *("junction", "turn", "level_of_service", "edge"),
)


@dataclass(frozen=True)
class RunResult:
    """One run. docs/reference/results.md explains the keys and the columns."""

    folder: Path
    summary: Mapping[str, Any] = field(repr=False)

    @cached_property
    def vehicles(self) -> "pd.DataFrame":
        """A row for every vehicle of the demand."""
        return self._read("vehicles.csv")

    @cached_property
    def movements(self) -> "pd.DataFrame":
        """A row for each turn at each junction. It is empty for a run that was saved without."""
        return self._read(MOVEMENTS, missing_ok=True)

    def _read(self, name: str, missing_ok: bool = False) -> "pd.DataFrame":
        import pandas as pd

        from sumo_platoon.experiment.inputs.tables import read_csv

        path = self.folder / name
        rows = [] if missing_ok and not path.exists() else read_csv(path)
        frame = pd.DataFrame([{name: cell or None for name, cell in x.items()} for x in rows])
        for name in frame.columns.difference(list(_WORDS)):  # an id such as 007 stays text
            frame[name] = pd.to_numeric(frame[name])
        return frame


class StudyResult:
    """Many runs. docs/guides/studies.md explains the columns."""

    def __init__(self, study: "Study") -> None:
        self._study, self.folder = study, study.folder.absolute()

    def __repr__(self) -> str:
        return f"StudyResult(folder={self.folder!r})"

    @cached_property
    def results(self) -> "pd.DataFrame":
        """A row for each run."""
        from sumo_platoon.report.study.spreadsheets import results

        return _frame(*results(self._study))

    @cached_property
    def comparison(self) -> "pd.DataFrame":
        """A row for each controller and setting, against the best baseline."""
        from sumo_platoon.report.study.comparison import standings
        from sumo_platoon.report.study.spreadsheets import comparison

        return _frame(*comparison(self._study, standings(self._study)))

    @cached_property
    def leaderboard(self) -> "pd.DataFrame":
        """A row for each controller of a benchmark. It is empty for other studies."""
        from sumo_platoon.report.study.comparison import standings
        from sumo_platoon.report.study.leaderboard import places, sheet

        return _frame(*sheet(places(self._study, standings(self._study))))

    @property
    def ok(self) -> bool:
        """Whether every run ended, with no controlled vehicle in a collision."""
        runs = self._study.runs()
        return all(run.summary and not run.summary["controlled_collisions"] for run in runs)


def load(folder: Place) -> RunResult | StudyResult:
    """Open what `run`, `compare` or `sweep` saved. Nothing is written."""
    from sumo_platoon.experiment.settings import FORMAT_VERSION
    from sumo_platoon.experiment.study.damage import damaged_file
    from sumo_platoon.experiment.study.store import MANIFEST
    from sumo_platoon.report.study.saved import read_study

    folder = Path(folder)
    if (folder / MANIFEST).exists():
        return StudyResult(read_study(folder))
    if not ((folder / "summary.json").exists() and (folder / "run.sumocfg").exists()):
        raise InputError(f"{folder} holds no results. Give a folder of run, compare or sweep.")
    if damaged := damaged_file(folder):
        raise InputError(f"{damaged} is damaged. Restore it from a copy, or run it again.")
    summary = json.loads((folder / "summary.json").read_bytes())
    if summary.get("format_version") != FORMAT_VERSION:
        raise InputError(f"{folder} has another format. Use the sumo-platoon that wrote it.")
    return RunResult(folder.absolute(), summary)


def _frame(columns: list[str], rows: list[dict[str, Any]]) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame(
        [{k: v for k, v in x.items() if v is not None} for x in rows], columns=columns
    )
