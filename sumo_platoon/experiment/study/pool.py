"""Where jobs run."""

import os
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Protocol

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.study.job import Failure, Job, Launcher


class Pool(Protocol):
    def submit(self, job: Job, scratch: Path) -> Future[Failure | None]:
        """Start a job. When the future is done, its files are in the local folder `scratch`."""

    def close(self) -> None:
        """Stop whatever is still waiting or running."""


class LocalPool:
    """This machine's cores."""

    def __init__(self, jobs: int | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"The number of jobs is {jobs}. Give 1 or more.")
        self._threads = ThreadPoolExecutor(jobs or cores())
        self._launcher = Launcher()

    def submit(self, job: Job, scratch: Path) -> Future[Failure | None]:
        return self._threads.submit(self._launcher.execute, job, scratch)

    def close(self) -> None:
        self._launcher.stop()
        self._threads.shutdown(cancel_futures=True)


def cores() -> int:
    """Those that this process may use, which under a batch system is not all of them."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
