"""Doing whatever a study still lacks: tuning each signal once, then the runs."""

import json
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path
from queue import Empty, SimpleQueue

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import plain_name
from sumo_platoon.experiment.settings import PLATOON_CONTROLLERS, TUNED_SIGNALS, Settings
from sumo_platoon.experiment.study.experiment_file import Experiment
from sumo_platoon.experiment.study.inputs import Inputs, fingerprint
from sumo_platoon.experiment.study.job import TIMINGS, Failure, Job, share_done
from sumo_platoon.experiment.study.pool import Pool
from sumo_platoon.experiment.study.store import Store
from sumo_platoon.own_code import parcels_for

_LOOK_EVERY = 1.0  # s


@dataclass
class Tally:
    """Counts of runs and tunings."""

    runs: int = 0
    reused: int = 0
    tunings: int = 0
    runs_ended: int = 0
    tunings_ended: int = 0
    failed: int = 0
    share: float = 0.0  # of the work that was left at the start


class Sweep:
    """Creating one reads every input file, and writes nothing."""

    def __init__(self, experiment: Experiment) -> None:
        self._experiment = experiment
        self._inputs = Inputs()
        self._jobs: dict[str, Job] = {}
        self._digests: dict[str, dict[str, str]] = {}
        self._entries = [
            self._enter(Job("run", x.settings, parcels_for(x.settings.own_code)))
            for x in experiment.points
        ]
        self._tuning_of = {
            entry: self._enter(Job("tune", job.settings.replace(seed=0, label=None, breakdowns=0)))
            for entry, job in list(self._jobs.items())
            if _needs_tuning(job.settings)
        }

    def _enter(self, job: Job) -> str:
        settings, digests = job.settings, self._inputs.digests(job.settings)
        stem = f"runs/{plain_name(settings.name)[:40]}-{settings.seed}"
        stem = stem if job.task == "run" else f"tuning/{settings.controller}"
        entry = f"{stem}-{fingerprint(settings, digests)}"
        self._jobs[entry], self._digests[entry] = job, digests
        return entry

    def complete(self, store: Store, pool: Pool, progress: Callable[[Tally], None]) -> Tally:
        """Run what `store` lacks. A failure is saved there, and stops nothing else."""
        store.describe(self._experiment, self._entries)
        ended: SimpleQueue[tuple[str, Path, Future[Failure | None]]] = SimpleQueue()

        under_way: dict[str, Path] = {}

        def start(entry: str) -> None:
            scratch = under_way[entry] = store.scratch()
            future = pool.submit(self._tuned(entry, store), scratch)
            future.add_done_callback(lambda done: ended.put((entry, scratch, done)))

        ready, waiting, tally = self._missing(store)
        for entry in [*waiting, *ready]:  # tunings first, since runs wait for them
            start(entry)
        left = {x: self._effort(x) for x in chain(ready, waiting, *waiting.values())}
        total = sum(left.values())
        while tally.runs_ended < tally.runs:
            begun = sum(left[entry] * share_done(scratch) for entry, scratch in under_way.items())
            tally.share = 1 - (sum(left.values()) - begun) / total
            progress(tally)
            try:
                entry, scratch, future = ended.get(timeout=_LOOK_EVERY)
            except Empty:
                continue
            del under_way[entry], left[entry]
            failure = future.result() or self._changed_input(entry)
            if failure is None:
                store.keep(entry, scratch)
            runs = waiting.get(entry, [entry])
            tally.tunings_ended += entry in waiting
            for run in runs:
                if failure is None and entry in waiting:
                    start(run)
                    continue
                tally.runs_ended += 1
                if failure is not None:
                    tally.failed += 1
                    left.pop(run, None)
                    store.fail(run, failure, scratch)
        return tally

    def _effort(self, entry: str) -> float:
        """Roughly, against a run under a signal."""
        job = self._jobs[entry]
        if job.task == "tune":
            return 4.0
        if job.settings.controller not in PLATOON_CONTROLLERS:
            return 1.0
        return 2.0 if job.settings.automated_share is None else 4.0

    def _missing(self, store: Store) -> tuple[list[str], dict[str, list[str]], Tally]:
        """The runs that can start, and those that wait, by the tuning that they wait for."""
        runs = list(dict.fromkeys(self._entries))
        missing = [entry for entry in runs if not store.has(entry)]
        ready, waiting = [], defaultdict(list)
        for entry in missing:
            tuning = self._tuning_of.get(entry)
            if tuning is None or store.has(tuning):
                ready.append(entry)
            else:
                waiting[tuning].append(entry)
        reused = len(runs) - len(missing)
        return ready, dict(waiting), Tally(len(runs), reused, len(waiting), runs_ended=reused)

    def _tuned(self, entry: str, store: Store) -> Job:
        job = self._jobs[entry]
        if entry not in self._tuning_of:
            return job
        timings = json.loads((store.folder / self._tuning_of[entry] / TIMINGS).read_bytes())
        return replace(job, settings=job.settings.replace(signal=timings))

    def _changed_input(self, entry: str) -> Failure | None:
        """A result must not be filed under the fingerprint of a file that it may not have read."""
        try:
            if self._inputs.digests(self._jobs[entry].settings) == self._digests[entry]:
                return None
        except InputError as error:
            return Failure(str(error))
        return Failure("An input file changed while the study was running. Run it again.")


def _needs_tuning(settings: Settings) -> bool:
    return settings.controller in TUNED_SIGNALS and settings.signal is None
