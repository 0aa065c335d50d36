"""Jobs on a Dask cluster. No file system is shared: inputs and results travel as messages."""

import logging
from concurrent.futures import CancelledError, Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.study.inputs import Inputs, versions
from sumo_platoon.experiment.study.job import Failure, Job
from sumo_platoon.experiment.study.parcel import (
    execute_parcel,
    name_own_files,
    pack,
    packed,
    unpack,
)

_CONNECT_TIMEOUT = 10  # s


class ClusterPool:
    """Each worker thread does one job at a time. Dask repeats the jobs of a worker that dies."""

    def __init__(self, address: str) -> None:
        self._client = _connect(address)
        self._inputs = Inputs()
        self._parcels: dict[tuple[Path, ...], Any] = {}

    @property
    def workers(self) -> int:
        return len(self._client.nthreads())

    def submit(self, job: Job, scratch: Path) -> Future[Failure | None]:
        outcome: Future[Failure | None] = Future()
        try:
            remote = self._client.submit(
                execute_parcel,
                replace(job, settings=packed(job.settings)),
                self._parcel(tuple(self._inputs.files(job.settings))),
                versions(),
                pure=False,
                priority=int(job.task == "tune"),
            )
        except Exception as error:
            outcome.set_result(_lost(error))
        else:
            remote.add_done_callback(partial(_receive, job, scratch, outcome))
        return outcome

    def _parcel(self, files: tuple[Path, ...]) -> Any:
        if files not in self._parcels:
            # A task, not scattered data: the scheduler can then replace a dead worker's copy.
            self._parcels[files] = self._client.submit(bytes, pack(files), pure=False)
        return self._parcels[files]

    def close(self) -> None:
        self._client.close()


def _receive(job: Job, scratch: Path, outcome: Future[Failure | None], remote: Any) -> None:
    try:
        failure, files = remote.result()
        remote.release()
        unpack(files, scratch)
        name_own_files(scratch, job.settings)
    except (Exception, CancelledError) as error:
        failure = _lost(error)
    outcome.set_result(failure)


def _lost(error: BaseException) -> Failure:
    if isinstance(error, CancelledError):
        return Failure("The cluster cancelled it, or its scheduler is gone. Check the scheduler.")
    return Failure(f"The cluster lost the run ({type(error).__name__}: {error}).")


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A cluster needs Dask. In the project\'s folder, run: pip install ".[cluster]"'
        ) from None
    # It would log a traceback for a lost scheduler, which each lost run reports already.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("The cluster's address is empty. Give one such as tcp://HOST:8786.")
    try:
        return Client(address, timeout=_CONNECT_TIMEOUT, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
