"""results.csv, with a row for each run, and comparison.csv, with a row for each contender."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.settings import FORMAT_VERSION
from sumo_platoon.report.study.comparison import Standing
from sumo_platoon.report.study.saved import Condition, Contender, Study
from sumo_platoon.report.study.wording import plain

_NOT_FIGURES = ("format_version", "scenario", "controller", "seed", "clock_offset")
_BREAKDOWNS = ("by_approach", "by_type", "by_driver", "by_mode")


Sheet = tuple[list[str], list[dict[str, Any]]]  # columns and rows


def write_results(study: Study, path: Path) -> None:
    write_csv(path, *results(study))


def results(study: Study) -> Sheet:
    varied, rows = _varied_names(study), list(_run_rows(study))
    first = ["controller", "seed", *varied, "status", "vehicles", "finished", "mean_delay"]
    last = ["folder", "error", "format_version"]
    names = dict.fromkeys(name for row in rows for name in row if name not in (*first, *last))
    return [*first, *sorted(names, key=lambda name: "." in name), *last], rows


def _run_rows(study: Study) -> Iterator[dict[str, Any]]:
    for condition, contender in study.contenders():
        for run in contender.runs:
            summary = run.summary or {}
            figures = {
                key: value
                for key, value in summary.items()
                if key not in _NOT_FIGURES and (value is None or isinstance(value, int | float))
            }
            figures.pop("signal_timings", None)
            for table in _BREAKDOWNS:
                for name, measures in summary.get(table, {}).items():
                    figures |= {f"{table}.{name}.{key}": value for key, value in measures.items()}
            yield figures | {
                **_identity(condition, contender),
                "seed": run.seed,
                "status": "done" if summary else "failed" if run.failure else "not run",
                "folder": run.folder,
                "error": run.failure,
            }


def comparison(study: Study, standings: Sequence[Standing]) -> Sheet:
    rows = []
    for standing in standings:
        one, delay, difference = standing.contender, standing.delay, standing.difference
        figures = {
            "seeds": len(one.summaries),
            "mean_delay": delay and delay.mean,
            "mean_delay_margin": delay and delay.margin,
            "best_baseline": standing.best and standing.best.controller,
            "difference": difference and difference.seconds.mean,
            "difference_margin": difference and difference.seconds.margin,
            "difference_share": difference and difference.share,
            "significant": difference and difference.seconds.significant,
            "max_delay": max(one.values("max_delay").values(), default=None),
            "saturated_seeds": one.total("saturated") if delay else None,
            "collisions": one.total("collisions") if delay else None,
            "near_misses": missed.mean if (missed := one.estimate("near_misses")) else None,
        }
        rows.append(figures | _identity(standing.condition, one))
    return ["controller", *_varied_names(study), *figures, "format_version"], rows


def _varied_names(study: Study) -> list[str]:
    pairs = study.contenders()
    return list(dict.fromkeys(name for at, one in pairs for name in (*at.traffic, *one.control)))


def _identity(condition: Condition, contender: Contender) -> dict[str, Any]:
    varied = {**condition.traffic, **contender.control}
    cells = {key: plain(value) if type(value) is list else value for key, value in varied.items()}
    return {"controller": contender.controller, **cells, "format_version": FORMAT_VERSION}
