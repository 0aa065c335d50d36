"""`sumo-platoon sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from sumo_platoon.cli import FAILED
from sumo_platoon.cli.options import Cluster, Jobs, option

File = Annotated[
    Path,
    typer.Argument(metavar="EXPERIMENT", help="A .toml file, or a ready study, such as demand."),
]
Out = Annotated[
    Path | None,
    option("--out", "DIR", "A new or empty folder, or that of an earlier sweep of this file.",
           "results/EXPERIMENT"),
]  # fmt: skip


def command(file: File, jobs: Jobs = None, cluster: Cluster = None, out: Out = None) -> None:
    """Run a study from an experiment file. Run again, it does only what is missing."""
    from sumo_platoon.api.studying import sweep

    if not sweep(file, jobs=jobs, cluster=cluster, out=out).ok:
        raise typer.Exit(FAILED)
