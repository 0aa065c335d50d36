"""A drill: simulations on successive seeds, until there have been enough breakdowns."""

import math
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, fields
from pathlib import Path
from statistics import fmean
from typing import Any

from sumo_platoon.control.records import WAIT_CYCLE
from sumo_platoon.errors import InputError, RunError
from sumo_platoon.experiment.drill import Faults, places
from sumo_platoon.experiment.drill.breakdowns import Breakdown, Breaker
from sumo_platoon.experiment.drill.closeness import Closeness
from sumo_platoon.experiment.drill.crawls import Crawls
from sumo_platoon.experiment.drill.offenders import Offenders
from sumo_platoon.experiment.folders import write_json
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.measuring import outputs
from sumo_platoon.experiment.measuring.ledger import Ledger
from sumo_platoon.experiment.measuring.leftovers import Leftovers
from sumo_platoon.experiment.running import interrupts, simulator
from sumo_platoon.experiment.running.stepper import Stepper
from sumo_platoon.experiment.scenario.preparation import prepare
from sumo_platoon.experiment.settings import FORMAT_VERSION, PLATOON_CONTROLLERS, Settings

LOOK_EVERY = 0.5  # s between looks at the gaps along the lanes
BARREN = 5  # simulations in a row without a breakdown, after which the drill gives up
MOST_STUCK = 3  # jams are slow to simulate, and the drill has failed by then
_OUTPUTS = ("collision-output", "statistic-output", "error-log")
Progress = Callable[[str, float | None], None]


def run_drill(
    settings: Settings, faults: Faults, folder: Path, progress: Progress | None = None
) -> dict[str, Any]:
    """Fill `folder`, and return the summary that is saved there. Ctrl-C keeps what was done."""
    if settings.controller not in PLATOON_CONTROLLERS:
        raise InputError(f"A drill tests {', '.join(PLATOON_CONTROLLERS)}. Give one of them.")
    if faults.separation_scale < 1:  # the strict guard would restore the separations
        settings = settings.replace(guard="reactive")
    rounds: list[_Round] = []
    log: list[Breakdown] = []
    with interrupts.deferred() as stop:
        while not rounds or (len(log) < len(faults.kinds) and not stop.is_set()):
            if len(rounds) >= BARREN and not any(one.log for one in rounds[-BARREN:]):
                raise RunError(
                    f"In {BARREN} simulations, no vehicle could be broken down at the junction. "
                    "Raise the demand with --scale, or lengthen --duration."
                )
            seeded = settings.replace(seed=settings.seed + len(rounds))
            one = _Round(seeded, faults, folder / f"seed-{seeded.seed}")
            one.simulate(len(log), stop, progress or (lambda stage, share: None))
            rounds.append(one)
            log += one.log
            columns = [column.name for column in fields(Breakdown)]
            write_csv(folder / "breakdowns.csv", columns, map(asdict, log))
            if sum(fault.recovered is False for fault in log) >= MOST_STUCK:
                break
    summary = {
        "format_version": FORMAT_VERSION,
        "partial": stop.is_set(),
        "simulations": len(rounds),
        **{name: sum(one.counts[name] for one in rounds) for name in rounds[0].counts},
        "closest_following": _least([one.following for one in rounds]),
        "closest_crossing": _least([one.crossing for one in rounds]),
        **_tally(log),
        "warnings": rounds[0].warnings,
        "messages_lost": fmean(one.messages_lost for one in rounds),
        "faults": asdict(faults) | settings.model_dump(include={"latency", "position_noise"}),
        "settings": rounds[0].settings.model_dump(mode="json"),
        "versions": simulator.versions(),
    }
    write_json(folder / "summary.json", summary)
    return summary


class _Round:
    def __init__(self, settings: Settings, faults: Faults, folder: Path) -> None:
        self.settings, self._faults, self._folder = settings, faults, folder
        self.log: list[Breakdown] = []
        self.counts = {"vehicles": 0, "unfinished": 0}
        self.following = self.crossing = math.inf

    def simulate(self, done: int, stop: threading.Event, progress: Progress) -> None:
        self._folder.mkdir()
        scenario, faults = prepare(self.settings, self._folder), self._faults
        self.settings, self.warnings = scenario.settings, scenario.warnings
        if faults.late_red and not scenario.has_humans:
            raise InputError("--late-red needs human drivers. Give --automated-share below 1.")
        if faults.jaywalkers and not scenario.survey.demand.has_people:
            raise InputError("--jaywalkers needs people. Try: drill four-way --pedestrians 400")
        outages = bool(faults.blackouts or faults.dropouts)
        scenario.survey.demand.has_humans |= outages  # the silent ones
        stepper = Stepper(scenario, self.settings)
        # A teleport would clear a gridlock, and pass for a recovery.
        own = {"end": "", "no-warnings": "true", "time-to-teleport": "-1"}
        own |= {name: outputs.FILES[name] for name in _OUTPUTS}
        ledger = Ledger(lambda record: False, scenario.fleet.chosen)
        with ExitStack() as stack:
            arguments = scenario.write("run.sumocfg", scenario.options | own)
            sumo = stack.enter_context(simulator.simulation(arguments))
            try:
                stepper.begin(
                    sumo,
                    stack,
                    separation_scale=faults.separation_scale,
                    outages=outages,
                    on_record=ledger.add,
                )
                self._drive(sumo, stepper, done, stop, progress)
            except simulator.failures() as error:
                raise RunError(f"SUMO stopped on seed {self.settings.seed}: {error}") from error
        control = stepper.control
        assert control is not None
        self.messages_lost = control.messages_lost
        causes = [one.cause for one in control.interventions()]
        self.counts["guard_interventions"] = len(causes) - causes.count(WAIT_CYCLE)
        self.counts["fallbacks"] = causes.count("fallback")
        ledger.add_interventions(control.interventions())
        self._count_collisions(ledger)

    def _drive(
        self,
        sumo: Any,
        stepper: Stepper,
        done: int,
        stop: threading.Event,
        progress: Progress,
    ) -> None:
        clock, wanted = sumo.simulation, len(self._faults.kinds)
        fleet, end = stepper.scenario.fleet, stepper.scenario.end
        lookouts, crawls = places.lookouts(sumo, stepper.scenario), Crawls()
        breaker = Breaker(sumo, lookouts, self._faults, fleet, stepper.control)
        offenders = Offenders(sumo, [one.site for one in lookouts], fleet, self._faults)
        script, gauges = breaker.script(done), [Closeness(one) for one in lookouts]
        stride, scripted = max(1, round(LOOK_EVERY / clock.getDeltaT())), True
        while not stop.is_set() and (scripted or not wanted):
            if not breaker.busy and (clock.getTime() >= end or not clock.getMinExpectedNumber()):
                resting = len(Leftovers.of(sumo).resting)
                self.counts["unfinished"] = clock.getMinExpectedNumber() - resting
                break
            for _ in range(stride):
                stepper.step()
                offenders.step()
                self.counts["vehicles"] += clock.getDepartedNumber()
                scripted = next(script, False) is None
                for gauge in gauges:
                    gauge.look_at_junction()
            for gauge in gauges:
                gauge.look_along_lanes()
            crawls.look(sumo, stepper.time)
            progress("Drilling", (done + len(breaker.log)) / wanted if wanted else None)
        self.log = breaker.log
        self.counts |= offenders.counts | {"crawling": crawls.count}
        self.following = min(gauge.following for gauge in gauges)
        self.crossing = min(gauge.crossing for gauge in gauges)

    def _count_collisions(self, ledger: Ledger) -> None:
        """Each pair counts once, and is laid to the last breakdown before it."""
        reports = outputs.collisions(self._folder)
        firsts = {frozenset(report.vehicles): report.time for report in reversed(reports)}
        controlled = {frozenset(report.vehicles) for report in reports if ledger.involved(report)}
        for pair in controlled:
            for fault in [fault for fault in self.log if fault.time <= firsts[pair]][-1:]:
                fault.collisions += 1
        self.counts |= ledger.counts(reports) | outputs.safety_counts(self._folder)


def _least(distances: Sequence[float]) -> float | None:
    return round(min(distances), 3) if min(distances) < math.inf else None


def _tally(every: Sequence[Breakdown]) -> dict[str, Any]:
    times = [fault.recovery_time for fault in every if fault.recovery_time is not None]
    kinds = Counter(fault.fault for fault in every)
    log = [fault for fault in every if fault.fault == "breakdown"]
    return {
        **{f"{kind}s": kinds[kind] for kind in ("breakdown", "blackout", "dropout")},
        "recovered": len(times),
        "stuck": sum(fault.recovered is False for fault in every),
        "longest_recovery": max(times, default=None),
        "by_type": dict(Counter(fault.type for fault in log).most_common()),
        "long": sum(fault.long for fault in log),
        "accelerating": sum(fault.accelerating for fault in log),
        "human": sum(not fault.automated for fault in log),
        "began_in_junction": sum(fault.position >= 0 for fault in log),
        "rested_in_junction": sum(fault.rests_in_junction for fault in log),
    }
