"""One run or one tuning in a process of its own, so that a crash takes nothing else with it."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Literal, NoReturn

from sumo_platoon import own_code
from sumo_platoon.errors import InputError, RunError
from sumo_platoon.experiment.folders import full_disk, room_in, write_json
from sumo_platoon.experiment.settings import Settings

TIMINGS = "timings.json"  # what a tuning leaves in its folder
RESULT, LOG = "result", "log.txt"  # in a job's scratch folder
_OUTCOME, _PARCELS, _PROGRESS = "outcome.json", "code.pickle", "progress"
_PRELOADED = ("libsumo", "sumo_platoon.experiment.running.run", "sumo_platoon.control.plugin")


@dataclass(frozen=True)
class Job:
    task: Literal["run", "tune"]
    settings: Settings
    parcels: Mapping[str, bytes] = field(default_factory=dict)  # a user's objects, by name


@dataclass(frozen=True)
class Failure:
    message: str


class Launcher:
    """Runs jobs from any number of threads, and can stop them all.

    Each thread has a server, which imports the package once and forks for each job.
    """

    def __init__(self) -> None:
        self._servers: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._stopped = False

    def execute(self, job: Job, scratch: Path) -> Failure | None:
        """Leave the job's files in `scratch`/result, and its messages in `scratch`/log.txt."""
        scratch = scratch.absolute()
        (scratch / RESULT).mkdir(parents=True)
        (scratch / "settings.json").write_text(job.settings.model_dump_json(), encoding="utf-8")
        (scratch / _PARCELS).write_bytes(pickle.dumps(job.parcels))
        with self._lock, (scratch / LOG).open("ab") as log:
            if self._stopped:
                return Failure("The study was stopped.")
            server = self._server(log)
        assert server.stdin is not None and server.stdout is not None
        with suppress(OSError, ValueError):  # it has ended, which the missing answer shows
            server.stdin.write(f"{json.dumps([job.task, str(scratch)])}\n".encode())
        status = int(server.stdout.readline() or server.wait())
        if (scratch / _OUTCOME).exists():
            outcome = json.loads((scratch / _OUTCOME).read_bytes())
            return Failure(**outcome) if outcome else None
        cause = f"signal {-status}: {signal.strsignal(-status)}" if status < 0 else f"exit {status}"
        return Failure(full_disk(scratch) or f"The run's process crashed ({cause}).")

    def _server(self, log: IO[bytes]) -> subprocess.Popen[bytes]:
        server = self._servers.get(thread := threading.get_ident())
        if server is None or server.poll() is not None:
            server = self._servers[thread] = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env=environment(),
                start_new_session=True,
            )
        return server

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for server in self._servers.values():
                assert server.stdin is not None
                server.stdin.close()
                server.wait()


def environment() -> dict[str, str]:
    """The child runs this very package, on one core."""
    search = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
    return {**os.environ, "PYTHONPATH": search, "OPENBLAS_NUM_THREADS": "1"}


def _listen(orders: SimpleQueue[bytes]) -> None:
    """Standard input closes when the parent hangs up or dies, even by SIGKILL."""
    while order := os.read(0, 1 << 16):
        orders.put(order)
    if sys.platform != "win32":
        os.killpg(os.getpid(), signal.SIGKILL)  # the group that this process leads, SUMO included
    os._exit(1)


def _serve() -> None:
    orders, answers = SimpleQueue[bytes](), os.dup(1)
    threading.Thread(target=_listen, args=(orders,), daemon=True).start()
    os.dup2(2, 1)
    for name in _PRELOADED:
        with suppress(ImportError):  # the job explains it
            import_module(name)
    while True:
        task, scratch = json.loads(orders.get())
        # Elsewhere a fork is not safe, so the server does one job itself and ends.
        if sys.platform != "linux" or not (child := os.fork()):
            _do(task, Path(scratch))
        os.write(answers, b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


def _do(task: str, scratch: Path) -> NoReturn:
    try:
        with (scratch / LOG).open("ab") as log:
            for stream in (1, 2):
                os.dup2(log.fileno(), stream)
        os.chdir(scratch / RESULT)
        failure = _work(task, scratch)
        write_json(scratch / _OUTCOME, failure and asdict(failure))
        sys.stdout.flush()
    finally:
        os._exit(1)


def share_done(scratch: Path) -> float:
    """Of a job that is under way on this machine."""
    try:
        return (scratch / _PROGRESS).stat().st_size / 100
    except OSError:
        return 0.0


def _note_progress(scratch: Path) -> Callable[[float | None], None]:
    """As the length of a file, which can be read at any moment."""
    shown = 0

    def note(share: float | None) -> None:
        nonlocal shown
        if share and int(100 * share) > shown:
            shown = int(100 * share)
            (scratch / _PROGRESS).write_bytes(bytes(shown))

    return note


def _work(task: str, scratch: Path) -> Failure | None:
    note = _note_progress(scratch)
    try:
        settings = Settings.model_validate_json((scratch / "settings.json").read_bytes())
        own_code.parcels |= pickle.loads((scratch / _PARCELS).read_bytes())
        if task == "tune":
            from sumo_platoon.experiment.baselines.tuning import tune

            with room_in(scratch):
                timings = tune(settings, note).model_dump(mode="json")["signal"]
            write_json(scratch / RESULT / TIMINGS, timings)
        else:
            from sumo_platoon.experiment.running.run import run

            def progress(stage: str, share: float | None) -> None:
                note(share if stage == "Simulating" else None)

            if run(settings, scratch / RESULT, progress)["partial"]:
                return Failure("The run was interrupted.")
    except own_code.OwnCodeError as error:
        cause, _, trace = str(error).partition("\n")
        print(trace, file=sys.stderr)
        return Failure(cause)
    except (InputError, RunError) as error:
        return Failure(str(error))
    except Exception as error:
        traceback.print_exc()
        return Failure(f"{type(error).__name__}: {error}")
    return None


if __name__ == "__main__":
    _serve()
