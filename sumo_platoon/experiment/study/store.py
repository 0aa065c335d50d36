"""A study's folder. A run's folder appears by one rename, so it is whole or absent."""

import json
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import (
    RESULTS,
    fresh_folder,
    plain_name,
    write_atomically,
    write_json,
)
from sumo_platoon.experiment.settings import FORMAT_VERSION, TUNING_SEED, Settings
from sumo_platoon.experiment.study.damage import damaged_file
from sumo_platoon.experiment.study.experiment_file import Experiment
from sumo_platoon.experiment.study.inputs import versions
from sumo_platoon.experiment.study.job import LOG, RESULT, TIMINGS, Failure

MANIFEST = "study.json"
_LOCK, _SCRATCH = ".lock", ".unfinished"


class Store:
    """Entries are named by their place in the folder, as in runs/fixed-1-FINGERPRINT."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def describe(self, experiment: Experiment, entries: Sequence[str]) -> None:
        """List the runs before they start, so that a report knows which are missing."""
        runs = [
            {
                "folder": entry,
                "traffic": point.traffic,
                "control": point.control,
                "settings": point.settings.model_dump(mode="json"),
            }
            for point, entry in zip(experiment.points, entries, strict=True)
        ]
        manifest = {
            "format_version": FORMAT_VERSION,
            "title": experiment.title,
            "command": experiment.command,
            "file_name": experiment.file_name,
            "file_text": experiment.file_text,
            "leaderboard": experiment.leaderboard,
            "quick": experiment.quick,
            "versions": versions(),
            "tuning_seed": TUNING_SEED,
            "runs": runs,
        }
        write_json(self.folder / MANIFEST, manifest)

    def has(self, entry: str) -> bool:
        if not entry.startswith("tuning/"):
            return damaged_file(self.folder / entry) is None
        try:
            json.loads((self.folder / entry / TIMINGS).read_bytes())
        except (OSError, ValueError):  # absent, or cut short by a power failure
            return False
        return True

    def scratch(self) -> Path:
        (self.folder / _SCRATCH).mkdir(exist_ok=True)
        return Path(tempfile.mkdtemp(dir=self.folder / _SCRATCH))

    def keep(self, entry: str, scratch: Path) -> None:
        target = self.folder / entry
        target.parent.mkdir(exist_ok=True)
        if target.exists():  # damaged, or `has` would have found it
            target.rename(scratch / "damaged")
        (scratch / RESULT).rename(target)
        self._failure(entry).unlink(missing_ok=True)
        shutil.rmtree(scratch)

    def fail(self, entry: str, failure: Failure, scratch: Path) -> None:
        log = scratch / LOG
        details = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
        self._failure(entry).parent.mkdir(exist_ok=True)
        write_atomically(self._failure(entry), f"{' '.join(failure.message.split())}\n\n{details}")

    def _failure(self, entry: str) -> Path:
        return self.folder / failure_file(entry)


def failure_file(entry: str) -> str:
    """Holds the cause on its first line, then the run's messages."""
    return f"failed/{Path(entry).name}.txt"


@contextmanager
def open_store(folder: Path, experiment: Experiment) -> Iterator[Store]:
    """Hold `folder`, which must be new, empty, or of the same study."""
    if (folder / MANIFEST).exists():
        if not _is_the_same(folder, experiment):
            raise InputError(f"{folder} holds another study. Give --out a new or empty folder.")
    elif not (folder / _LOCK).exists():
        fresh_folder(folder, "")
    try:
        with FileLock(folder / _LOCK, timeout=0):
            shutil.rmtree(folder / _SCRATCH, ignore_errors=True)
            try:
                yield Store(folder)
            finally:
                shutil.rmtree(folder / _SCRATCH, ignore_errors=True)
    except Timeout:
        raise InputError(
            f"Another study is running in {folder}. Wait for it, or give --out another folder."
        ) from None


def unfinished_or_fresh(name: str, experiment: Experiment) -> Path:
    """The folder in ./results where this study was stopped, or else a new one."""
    for folder in sorted(RESULTS.glob(f"{plain_name(name)}*")):
        if _is_the_same(folder, experiment):
            runs = json.loads((folder / MANIFEST).read_bytes())["runs"]
            if not all(Store(folder).has(run["folder"]) for run in runs):
                return folder
    return fresh_folder(None, name)


def _is_the_same(folder: Path, experiment: Experiment) -> bool:
    """An experiment file may have been edited. Without one, the runs must be the same."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if (manifest["format_version"], manifest["file_name"]) != (
            FORMAT_VERSION,
            experiment.file_name,
        ):
            return False
        earlier = [Settings.create(**run["settings"]) for run in manifest["runs"]]
        known = {settings.name for settings in earlier}  # more may have joined since
        alike = [x.settings for x in experiment.points if x.settings.name in known]
        return bool(experiment.file_name) or [*map(_asked, earlier)] == [*map(_asked, alike)]
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _asked(settings: Settings) -> Settings:
    """Without the digests of a user's code, which may have been edited."""
    names = {key: getattr(settings, key) for key in ("code", "discipline")}
    return settings.model_copy(update={k: x and x.partition("#")[0] for k, x in names.items()})
