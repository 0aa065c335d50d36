"""Showing that long work goes on: a bar on a terminal, and plain lines in a notebook or a log."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

Progress = Callable[[str, float | None], None]  # the stage, and the share of it done if known
Show = Callable[[str, float | None, str], None]  # the same, and the time left
_SETBACK, _TO_JUDGE = 0.02, 3.0  # a share, and s
_IN_A_NOTEBOOK, _IN_A_LOG = 0.5, 10.0  # s between lines


@contextmanager
def progress_bar(stage: str = "Loading", quiet: bool = False) -> Iterator[Progress]:
    if quiet:
        yield lambda stage, share: None
        return
    notebook = type(sys.stdout).__module__.startswith("ipykernel")
    with _bar(stage) if sys.stderr.isatty() and not notebook else _lines(stage, notebook) as show:
        yield _with_time_left(show)


def _with_time_left(show: Show) -> Progress:
    """From the pace since the share last began to count."""
    began, before = time.monotonic(), 0.0

    def progress(stage: str, share: float | None) -> None:
        nonlocal began, before
        now = time.monotonic()
        if not share or share < before - _SETBACK:
            began = now
        before, taken = share or 0.0, now - began
        known = _SETBACK < before < 1 and taken > _TO_JUDGE
        show(stage, share, _about(taken * (1 - before) / before) if known else "")

    return progress


def _about(seconds: float) -> str:
    if seconds < 55:
        return f"about {max(5, 5 * round(seconds / 5))} s left"
    minutes = round(seconds / 60)
    return f"about {minutes} min left" if minutes < 120 else f"about {minutes / 60:.1f} h left"


@contextmanager
def _bar(stage: str) -> Iterator[Show]:
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeElapsedColumn()
    # SUMO's own messages are caught by diverting standard error, so the bar needs its own way out.
    with (
        os.fdopen(os.dup(sys.stderr.fileno()), "w", errors="replace") as terminal,
        progress.Progress(
            "{task.description}",
            *columns,
            "{task.fields[left]}",
            console=Console(file=terminal),
            transient=True,
            refresh_per_second=4,
            redirect_stdout=False,
        ) as bar,
    ):
        task = bar.add_task(stage, total=None, left="")

        def show(stage: str, share: float | None, left: str) -> None:
            total = None if share is None else 1.001  # a finished task would stop its clock
            bar.update(task, description=stage, total=total, completed=share, left=left)

        yield show


@contextmanager
def _lines(stage: str, notebook: bool) -> Iterator[Show]:
    """A notebook redraws a line that begins with a carriage return."""
    began, done, text = time.monotonic(), Event(), stage

    def show(stage: str, share: float | None, left: str) -> None:
        nonlocal text
        text = stage if share is None else f"{stage}: {share:.0%}{left and ', '}{left}"

    def write() -> None:
        line = f"{text} ({time.monotonic() - began:.0f} s)"
        if notebook:
            print(f"\r{line:<80}", end="", flush=True)
        else:
            print(line, file=sys.stderr, flush=True)

    def repeat() -> None:
        while not done.wait(_IN_A_NOTEBOOK if notebook else _IN_A_LOG):
            write()

    writer = Thread(target=repeat, daemon=True)
    writer.start()
    try:
        yield show
    finally:
        done.set()
        writer.join()
        if notebook:
            write()
            print()
