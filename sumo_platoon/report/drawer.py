"""Drawing a run's diagram in a second process, which loads Matplotlib while the run goes on."""

import gc
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def drawer() -> Iterator[Callable[[Path], object]]:
    """Gives a function that draws the diagram of one run folder."""
    if "matplotlib.figure" in sys.modules or (os.cpu_count() or 1) < 2:
        yield _draw
        return
    paths = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path)])
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": paths},
        start_new_session=True,  # Ctrl-C ends the run, whose diagram is still wanted
    ) as helper:

        def draw(folder: Path) -> None:
            said = helper.communicate(os.fsencode(folder))[1].decode(errors="replace")
            sys.stderr.writelines(x for x in said.splitlines(True) if x.startswith("Warning: "))
            if helper.returncode:
                _draw(folder)  # to raise the cause here

        try:
            yield draw
        finally:
            helper.kill()


def _draw(folder: Path) -> None:
    from sumo_platoon.report.time_space import save_diagram

    save_diagram(folder)


def _serve() -> None:
    gc.disable()  # it draws one figure and ends
    from sumo_platoon.report import style, time_space

    style.warm_up()
    if folder := sys.stdin.buffer.read():
        time_space.save_diagram(Path(os.fsdecode(folder)))
    os._exit(0)  # taking Matplotlib apart would keep the user waiting


if __name__ == "__main__":
    _serve()
