"""`sumo-platoon sweep`."""

import shlex
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sumo_platoon.cli.options import option
from sumo_platoon.cli.study import Jobs, conduct
from sumo_platoon.errors import InputError

if TYPE_CHECKING:
    from sumo_platoon.experiment.study.pool import Pool

File = Annotated[
    Path,
    typer.Argument(metavar="EXPERIMENT.toml", help="The study's settings. See runs/ for examples."),
]
Cluster = Annotated[
    str | None,
    option("--cluster", "ADDRESS", "Run on the workers of this Dask scheduler, as in "
           "tcp://HOST:8786.", "this machine"),
]  # fmt: skip
Out = Annotated[
    Path | None,
    option("--out", "DIR", "A new or empty folder, or that of an earlier sweep of this file.",
           "results/EXPERIMENT"),
]  # fmt: skip


def command(file: File, jobs: Jobs = None, cluster: Cluster = None, out: Out = None) -> None:
    """Run a study from an experiment file. Run again, it does only what is missing."""
    from sumo_platoon.experiment.folders import RESULTS
    from sumo_platoon.experiment.study.experiment_file import read_experiment

    repeat = shlex.join(["sumo-platoon", "sweep", str(file)])
    experiment = replace(read_experiment(file), command=repeat)
    conduct(experiment, _pool(jobs, cluster), lambda: out or RESULTS / file.stem)


def _pool(jobs: int | None, cluster: str | None) -> "Pool":
    from sumo_platoon.experiment.study.cluster import ClusterPool
    from sumo_platoon.experiment.study.pool import LocalPool

    if cluster is None:
        return LocalPool(jobs)
    if jobs is not None:
        raise InputError("On a cluster, each worker thread does one run. Leave out --jobs.")
    pool = ClusterPool(cluster)
    if not pool.workers:
        print(f"The cluster at {cluster} has no workers yet. Runs wait for one.", file=sys.stderr)
    return pool
