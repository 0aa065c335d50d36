"""`sumo-platoon benchmark`."""

from pathlib import Path
from typing import Annotated

import typer

from sumo_platoon.cli import FAILED
from sumo_platoon.cli.options import Cluster, Jobs, option

Controllers = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="CONTROLLER",
        help="Your own, as FILE.py:NAME, or a discipline. They join the built-in ones.",
        show_default=False,
    ),
]
Out = Annotated[
    Path | None,
    option("--out", "DIR", "A new or empty folder, or that of an earlier benchmark.",
           "results/benchmark-1"),
]  # fmt: skip


def command(
    controllers: Controllers = None, jobs: Jobs = None, cluster: Cluster = None, out: Out = None
) -> None:
    """Rank controllers on a frozen set of scenarios. Run again, it does only what is missing."""
    from sumo_platoon.api.studying import benchmark

    if not benchmark(controllers, jobs=jobs, cluster=cluster, out=out).ok:
        raise typer.Exit(FAILED)
