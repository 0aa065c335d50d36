"""What `compare`, `sweep` and `report` share: running a study, and showing its result."""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sumo_platoon.cli import FAILED, INTERRUPTED
from sumo_platoon.cli.options import option

if TYPE_CHECKING:
    from sumo_platoon.experiment.study.experiment_file import Experiment
    from sumo_platoon.experiment.study.pool import Pool
    from sumo_platoon.experiment.study.sweep import Tally

Jobs = Annotated[
    int | None, option("--jobs", "N", "How many runs go at a time.", "one for each core")
]


def conduct(experiment: "Experiment", pool: "Pool", choose_folder: Callable[[], Path]) -> None:
    """Do what the study lacks, and report. No folder is made until the input has been checked."""
    from sumo_platoon.cli.study_summary import publish
    from sumo_platoon.experiment.study.preflight import check
    from sumo_platoon.experiment.study.store import open_store
    from sumo_platoon.experiment.study.sweep import Sweep

    with closing(pool):
        check([point.settings for point in experiment.points])
        sweep, folder = Sweep(experiment), choose_folder()
        with open_store(folder, experiment) as store:
            # A batch system's SIGTERM stops the study as Ctrl-C does.
            previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
            try:
                with closing(pool), _progress() as progress:
                    sweep.complete(store, pool, progress)
            except KeyboardInterrupt:
                then = "The same command goes on from there."
                if experiment.file_name is None:
                    then = "`sumo-platoon report` on that folder shows them."
                print(f"Stopped. Finished runs are kept in {folder}. {then}", file=sys.stderr)
                raise typer.Exit(INTERRUPTED) from None
            finally:
                signal.signal(signal.SIGTERM, previous)
            if not publish(folder):
                raise typer.Exit(FAILED)


@contextmanager
def _progress() -> Iterator[Callable[["Tally"], None]]:
    """A bar on a terminal, and a line for each step in a log."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    console = Console(stderr=True)
    columns = (BarColumn(), TimeElapsedColumn(), "{task.description}")
    bar = Progress(*columns, console=console, transient=True, refresh_per_second=2)
    task = bar.add_task("")

    def show(tally: "Tally") -> None:
        text = f"Runs {tally.runs_ended}/{tally.runs}"
        text += f" ({tally.reused} reused)" if tally.reused else ""
        text += f", signals tuned {tally.tunings_ended}/{tally.tunings}" if tally.tunings else ""
        text += f", failed {tally.failed}" if tally.failed else ""
        total, done = tally.runs + tally.tunings, tally.runs_ended + tally.tunings_ended
        bar.update(task, description=text, total=total, completed=done)
        if not console.is_terminal:
            print(text, file=sys.stderr, flush=True)

    with bar if console.is_terminal else nullcontext():
        yield show
