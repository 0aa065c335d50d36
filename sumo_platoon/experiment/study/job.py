"""One run or one tuning in a process of its own, so that a crash takes nothing else with it."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal

from sumo_platoon import own_code
from sumo_platoon.errors import InputError, RunError
from sumo_platoon.experiment.folders import full_disk, room_in, write_json
from sumo_platoon.experiment.settings import Settings

TIMINGS = "timings.json"  # what a tuning leaves in its folder
RESULT, LOG = "result", "log.txt"  # in a job's scratch folder
_OUTCOME, _PARCELS = "outcome.json", "code.pickle"


@dataclass(frozen=True)
class Job:
    task: Literal["run", "tune"]
    settings: Settings
    parcels: Mapping[str, bytes] = field(default_factory=dict)  # a user's objects, by name


@dataclass(frozen=True)
class Failure:
    message: str


class Launcher:
    """Runs jobs from any number of threads, and can stop them all."""

    def __init__(self) -> None:
        self._children: set[subprocess.Popen[bytes]] = set()
        self._lock = threading.Lock()
        self._stopped = False

    def execute(self, job: Job, scratch: Path) -> Failure | None:
        """Leave the job's files in `scratch`/result, and its messages in `scratch`/log.txt."""
        scratch = scratch.absolute()
        (scratch / RESULT).mkdir(parents=True)
        (scratch / "settings.json").write_text(job.settings.model_dump_json(), encoding="utf-8")
        (scratch / _PARCELS).write_bytes(pickle.dumps(job.parcels))
        with self._lock, (scratch / LOG).open("wb") as log:
            if self._stopped:
                return Failure("The study was stopped.")
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, job.task, str(scratch)],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                cwd=scratch / RESULT,
                env=environment(),
                start_new_session=True,
            )
            self._children.add(child)
        status = child.wait()
        with self._lock:
            self._children.remove(child)
            _hang_up(child)
        if (scratch / _OUTCOME).exists():
            outcome = json.loads((scratch / _OUTCOME).read_bytes())
            return Failure(**outcome) if outcome else None
        cause = f"signal {-status}: {signal.strsignal(-status)}" if status < 0 else f"exit {status}"
        return Failure(full_disk(scratch) or f"The run's process crashed ({cause}).")

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for child in self._children:
                _hang_up(child)


def _hang_up(child: subprocess.Popen[bytes]) -> None:
    if child.stdin is not None:
        child.stdin.close()


def environment() -> dict[str, str]:
    """The child runs this very package, on one core."""
    search = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
    return {**os.environ, "PYTHONPATH": search, "OPENBLAS_NUM_THREADS": "1"}


def _end_with_parent() -> None:
    """Standard input closes when the parent hangs up or dies, even by SIGKILL."""
    os.read(0, 1)
    if sys.platform != "win32":
        os.killpg(os.getpid(), signal.SIGKILL)  # the group that this process leads, SUMO included
    os._exit(1)


def _work(task: str, scratch: Path) -> Failure | None:
    try:
        settings = Settings.model_validate_json((scratch / "settings.json").read_bytes())
        own_code.parcels |= pickle.loads((scratch / _PARCELS).read_bytes())
        if task == "tune":
            from sumo_platoon.experiment.baselines.tuning import tune

            with room_in(scratch):
                timings = tune(settings).model_dump(mode="json")["signal"]
            write_json(scratch / RESULT / TIMINGS, timings)
        else:
            from sumo_platoon.experiment.running.run import run

            if run(settings, scratch / RESULT)["partial"]:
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
    threading.Thread(target=_end_with_parent, daemon=True).start()
    failure = _work(sys.argv[1], Path(sys.argv[2]))
    write_json(Path(sys.argv[2]) / _OUTCOME, failure and asdict(failure))
