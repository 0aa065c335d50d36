"""The progress bar of a command that runs one simulation."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float | None], None] | None]:
    """Gives a function of the stage and its share done, or None without a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    console = Console()
    if not console.is_terminal:
        yield None
        return
    columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("Loading", total=None)

        def show(stage: str, share: float | None) -> None:
            total = None if share is None else 1.001  # a finished task would stop its clock
            bar.update(task, description=stage, total=total, completed=share)

        yield show
