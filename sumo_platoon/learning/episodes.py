"""Episodes in a process of their own, since libsumo holds one simulation in a process."""

import os
import pickle
import subprocess
import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

from sumo_platoon import own_code
from sumo_platoon.errors import RunError
from sumo_platoon.experiment.settings import Settings
from sumo_platoon.experiment.study.job import environment
from sumo_platoon.learning.choices import Choice


class Task(NamedTuple):
    settings: Settings
    observation: Callable[[Choice], Any]
    reward: Callable[[Choice, Choice], float]


class View(NamedTuple):
    """What one site's agent is told."""

    observation: Any
    mask: Any
    reward: float


class Moment(NamedTuple):
    views: dict[str, View]  # of the site that has a choice. At the end, of all that take part.
    time: float
    outcome: dict[str, Any] | None = None  # at the end
    truncated: bool = False


class Episodes:
    def __init__(self, task: Task) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "sumo_platoon.learning.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment(),
            start_new_session=True,
        )
        self.close = weakref.finalize(self, _end, self._process, os.getpid())
        try:
            self.sites: list[str] = self.ask(own_code.by_value(task))  # the busiest first
        except BaseException:
            self.close()
            raise

    def ask(self, *message: object) -> Any:
        assert self._process.stdin is not None and self._process.stdout is not None
        try:
            pickle.dump(message, self._process.stdin)
            self._process.stdin.flush()
            answer = pickle.load(self._process.stdout)
        except (EOFError, OSError, ValueError):
            raise RunError("The simulation's process has ended. Make a new environment.") from None
        if isinstance(answer, Exception):
            raise answer
        return answer


def _end(process: subprocess.Popen[bytes], owner: int) -> None:
    """A fork holds a copy of the pipe, so closing ours would not be enough."""
    if os.getpid() == owner:
        with suppress(OSError, subprocess.TimeoutExpired):
            process.communicate(pickle.dumps(("close",)), timeout=10)
        process.kill()
        process.wait()
