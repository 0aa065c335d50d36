"""Studies: doing what one lacks, and reporting on it."""

import shlex
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from sumo_platoon.api.keywords import command_line, levels, plain, settings_of
from sumo_platoon.api.progress import progress_bar
from sumo_platoon.api.results import Place, StudyResult
from sumo_platoon.api.study_summary import print_study
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.entrants import entrants
from sumo_platoon.experiment.folders import RESULTS, room_in
from sumo_platoon.experiment.scenario.config import shipped
from sumo_platoon.experiment.settings import Settings
from sumo_platoon.experiment.study import experiment_file as files
from sumo_platoon.experiment.study.cluster import ClusterPool
from sumo_platoon.experiment.study.grid import Grid
from sumo_platoon.experiment.study.pool import LocalPool, Pool
from sumo_platoon.experiment.study.preflight import check
from sumo_platoon.experiment.study.store import open_store, unfinished_or_fresh
from sumo_platoon.experiment.study.sweep import Sweep, Tally
from sumo_platoon.report.study.comparison import standings
from sumo_platoon.report.study.page import write_report
from sumo_platoon.report.study.saved import read_study
from sumo_platoon.report.study.wording import scenario_title

BENCHMARK = "benchmark-1"
QUICK_SEEDS, QUICK_DURATION = 3, 300.0


def compare(
    scenario: Place = "crossing",
    controllers: str | Sequence[Any] | Mapping[str, Any] | None = None,
    *,
    seeds: int | None = None,
    seed: int = 1,
    jobs: int | None = None,
    out: Place | None = None,
    quick: bool = False,
    quiet: bool = False,
    **settings: Any,
) -> StudyResult:
    """Run several controllers on the same demand. Called again, it does only what is missing.

    The `settings` are the options of `sumo-platoon compare`. `scale` and `automated_share` also
    take a list. There are 5 `seeds` by default; `quick` has fewer, and shorter runs.
    """
    fixed, axes = settings_of({**settings, "scenario": scenario}), {}
    if seeds is None:
        seeds = QUICK_SEEDS if quick else files.DEFAULT_SEEDS
    if quick and "duration" not in fixed:
        fixed["duration"] = QUICK_DURATION + fixed.get("warm_up", 0)
    for name in filter(fixed.__contains__, ("scale", "automated_share")):
        fixed[name], *more = levels(name, fixed[name])
        if more:
            axes[name] = [fixed[name], *more]
    if "controller" in fixed or not all(type(plain(value)) is int for value in (seeds, seed)):
        raise InputError(
            "Give controllers as a list of names, and seeds and seed as whole numbers."
        )
    Settings.create(**fixed)  # names an unknown keyword
    named = None if controllers is None else entrants(plain(controllers), {}, Path())
    grid = Grid(files.seed_range(plain(seeds), plain(seed)), named, fixed, axes, quick=quick)
    names = list(controllers) if isinstance(controllers, Mapping) else controllers
    given = {"controllers": names, "seeds": seeds, "seed": None if seed == 1 else seed, **settings}
    words = ["sumo-platoon", "compare", fixed["scenario"], *["--quick"] * quick]
    name, points = scenario_title(fixed["scenario"]), grid.points(Path())
    title = f"Junction control compared: {name}"
    experiment = files.Experiment(title, points, command_line(words, given), quick=quick)

    def folder() -> Path:
        return unfinished_or_fresh(f"{name}-compare", experiment) if out is None else Path(out)

    return _conduct(experiment, LocalPool(jobs), folder, quiet)


def sweep(
    file: Place,
    *,
    jobs: int | None = None,
    cluster: str | None = None,
    out: Place | None = None,
    quiet: bool = False,
) -> StudyResult:
    """Run an experiment file, or a ready one by name. Called again, it does what is missing."""
    path, command = files.experiment_named(Path(file)), ["sumo-platoon", "sweep", str(Path(file))]
    experiment = replace(files.read_experiment(path), command=shlex.join(command))
    folder = RESULTS / path.stem if out is None else Path(out)
    return _conduct(experiment, _pool(jobs, cluster), lambda: folder, quiet)


def benchmark(
    controllers: str | Sequence[Any] | Mapping[str, Any] | None = None,
    *,
    jobs: int | None = None,
    cluster: str | None = None,
    out: Place | None = None,
    quiet: bool = False,
) -> StudyResult:
    """Rank the built-in controllers, and these too. Called again, it does what is missing."""
    more = list(controllers) if isinstance(controllers, list | tuple) else [controllers]
    more = [one for one in more if one is not None]
    words = ["sumo-platoon", "benchmark", *(one for one in more if isinstance(one, str))]
    experiment = files.read_experiment(shipped("runs") / f"{BENCHMARK}.toml", more)
    folder = RESULTS / BENCHMARK if out is None else Path(out)
    experiment = replace(experiment, command=shlex.join(words))
    return _conduct(experiment, _pool(jobs, cluster), lambda: folder, quiet)


def report(folder: Path, quiet: bool = False) -> StudyResult:
    with progress_bar("Writing the report", quiet), room_in(folder):
        study = read_study(folder)
        page = write_report(study, compared := standings(study))
    if not quiet:
        print_study(study, compared, page)
    return StudyResult(study)


def _pool(jobs: int | None, cluster: str | None) -> Pool:
    if cluster is None:
        return LocalPool(jobs)
    if jobs is not None:
        raise InputError("On a cluster, each worker thread does one run. Leave out --jobs.")
    pool = ClusterPool(cluster)
    if not pool.workers:
        print(f"The cluster at {cluster} has no workers yet. Runs wait for one.", file=sys.stderr)
    return pool


def _conduct(
    experiment: files.Experiment, pool: Pool, choose_folder: Callable[[], Path], quiet: bool
) -> StudyResult:
    """No folder is made until the input has been checked."""
    with closing(pool):
        with progress_bar("Checking the scenario", quiet):
            check([point.settings for point in experiment.points])
        work, folder = Sweep(experiment), choose_folder()
        with room_in(folder), open_store(folder, experiment) as store:
            try:
                with closing(pool), progress_bar("Starting", quiet) as progress:
                    tally = work.complete(store, pool, lambda now: progress(*_so_far(now)))
            except KeyboardInterrupt:
                then = "The same command goes on from there."
                print(f"Stopped. Finished runs are kept in {folder}. {then}", file=sys.stderr)
                raise
            if not quiet:
                print(_so_far(tally)[0], file=sys.stderr)
            return report(folder, quiet)


def _so_far(tally: Tally) -> tuple[str, float]:
    text = f"Runs {tally.runs_ended}/{tally.runs}"
    text += f" ({tally.reused} reused)" if tally.reused else ""
    text += f", signals tuned {tally.tunings_ended}/{tally.tunings}" if tally.tunings else ""
    text += f", failed {tally.failed}" if tally.failed else ""
    return text, tally.share
