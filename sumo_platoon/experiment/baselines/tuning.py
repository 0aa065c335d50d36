"""Tuning a baseline signal by a small search, on a seed that no run reports."""

import math
import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import get_args

from sumo_platoon.control.demand.drivers import MIN_GREEN
from sumo_platoon.experiment.baselines.layouts import apply_layout
from sumo_platoon.experiment.baselines.live import LiveSignals
from sumo_platoon.experiment.baselines.phases import Signal, read_signals
from sumo_platoon.experiment.baselines.programs import PROGRAMS, phases_of, write_programs
from sumo_platoon.experiment.running.simulator import refusals, simulation
from sumo_platoon.experiment.scenario import HOUR, Scenario
from sumo_platoon.experiment.scenario.preparation import prepare
from sumo_platoon.experiment.scenario.routing import Routes
from sumo_platoon.experiment.settings import (
    FIXED_TIMES,
    TUNED_SIGNALS,
    TUNING_SEED,
    Layout,
    Settings,
    SignalPlan,
)

STEP = 0.4  # s; the longest step that leaves automated vehicles' tau as it is
DRAIN = 900.0  # s
_UNTRIED = 0.88  # of the search is left after each candidate, as far as one can tell
HOPELESS = 4.0  # s per vehicle of the whole demand; a candidate this far behind is dropped
PROMISING = 6.0  # s per vehicle; a start this far behind may still win
# Each ladder is climbed from SUMO's default, in this order. `stretch` multiplies Webster's cycle.
LADDERS: dict[str, dict[str, Sequence[float]]] = {
    "fixed": {"stretch": (0.6, 0.8, 1.0, 1.3, 1.7, 2.2, 3.0), "min_green": (3, 5, 8)},
    "coordinated": {
        "stretch": (0.5, 0.65, 0.8, 0.9, 1.0, 1.15, 1.3, 1.5, 1.8, 2.2),
        "min_green": (3, 5, 8),
        "advice": (0, 120, 300),
    },
    "actuated": {
        "max_gap": (1, 1.5, 2, 3, 4, 5.5),
        "detector_gap": (0.5, 1, 2, 3, 4.5),
        "max_green": (20, 30, 50, 90, 150),
        "min_green": (2, 5, 8, 12, 18),
    },
    "delay-based": {
        "detector_range": (25, 40, 65, 100, 160, 250),
        "max_green": (20, 30, 50, 90, 150),
        "min_time_loss": (0.1, 1, 3),
        "min_green": (2, 5, 8, 12, 18),
    },
    "max-pressure": {
        "detector_range": (25, 40, 65, 100, 160, 250),
        "switch_margin": (0, 1, 2, 4, 7, 12),
        "min_green": (2, 5, 8, 12, 18),
        "max_green": (20, 30, 50, 90, 150),
    },
}
# Resting in green suits other timings, so it gets a search of its own.
RESTING: dict[str, Sequence[float]] = {
    "detector_gap": (1, 2, 3, 4.5, 6, 8),
    **{name: LADDERS["actuated"][name] for name in ("min_green", "max_gap", "max_green")},
}
Values = dict[str, float]


def tune(settings: Settings, progress: Callable[[float], None] | None = None) -> Settings:
    """The settings with `signal` filled in. It does not depend on their seed.

    `progress` is told a rough share done. Other controllers' settings come back unchanged.
    """
    plan = settings.signal
    complete = plan is not None and (bool(plan.greens) or settings.controller not in FIXED_TIMES)
    if settings.controller not in TUNED_SIGNALS or complete:
        return settings
    with tempfile.TemporaryDirectory() as scratch:
        base = _prepare(settings, Path(scratch, "base"))
        if plan is not None:
            return settings.replace(signal=_Site.of(base, plan.layout, plan.extra_red).timed(plan))
        tried = count(1)
        search = _Search(lambda: progress and progress(1 - _UNTRIED ** next(tried)))
        ladders = _lawful(LADDERS[settings.controller], base)
        values = {name: getattr(SignalPlan(), name, 1.0) for name in ladders}
        site = search.best_site(_sites(base), values)
        if (
            settings.controller == "coordinated"
        ):  # a wave fits some cycles, and not their neighbours
            values = search.try_all(site, values, "stretch", ladders.pop("stretch"))
        values = search.climb_all(site, values, ladders)
        if settings.controller == "actuated":
            rival = _Search(search.progress)
            start = values | {"rest": True, "detector_gap": 4.5}
            rival.best_site([site], start)
            if rival.best[-1] < search.best[-1] + PROMISING * len(base.trips):
                start = rival.climb_all(site, start, _lawful(RESTING, base))
                values = start if rival.best[-1] < search.best[-1] else values
        return settings.replace(signal=site.plan(values))


def _lawful(ladders: dict[str, Sequence[float]], base: Scenario) -> dict[str, Sequence[float]]:
    lawful = base.has_humans or base.survey.demand.has_people
    greens = [green for green in ladders["min_green"] if green >= MIN_GREEN or not lawful]
    no_one_to_advise = "advice" in ladders and base.fleet.share == 0
    return ladders | {"min_green": greens} | ({"advice": [0]} if no_one_to_advise else {})


def _prepare(settings: Settings, folder: Path) -> Scenario:
    folder.mkdir()
    long = (settings.duration or 0) > HOUR + settings.warm_up and settings.scenario == "crossing"
    duration = HOUR if long and not settings.arrivals else settings.duration
    # A region only makes the built-in networks drop their detectors, which take time.
    quick = settings.replace(duration=duration, warm_up=0, region=1.0)
    scenario = prepare(quick, folder, TUNING_SEED)
    shortest_tau = min(trip.kind.tau for trip in scenario.trips)
    scenario.options["step-length"] = str(max(scenario.step, min(STEP, shortest_tau)))
    return scenario


@dataclass(frozen=True)
class _Site:
    """The scenario under one layout."""

    scenario: Scenario
    layout: Layout
    signals: list[Signal]

    @classmethod
    def of(cls, base: Scenario, layout: Layout, extra_red: float = 0.0) -> "_Site":
        folder = shutil.copytree(base.folder, base.folder.with_name(layout))
        scenario = replace(base, folder=folder, options=dict(base.options))
        apply_layout(scenario, layout)
        site = cls(scenario, layout, read_signals(scenario, extra_red))
        scenario.add(PROGRAMS)
        return site

    def plan(self, values: Values) -> SignalPlan:
        timings = {name: value for name, value in values.items() if name != "stretch"}
        plan = SignalPlan.model_validate({"layout": self.layout, **timings})
        return self.timed(plan, values["stretch"]) if "stretch" in values else plan

    def timed(self, plan: SignalPlan, stretch: float = 1.0) -> SignalPlan:
        from sumo_platoon.experiment.baselines import green_wave, webster  # SciPy is slow to import

        trips, signals, shortest = self.scenario.trips, self.signals, plan.min_green
        span = max(60.0, trips[-1].due - trips[0].due)
        if self.scenario.settings.controller != "coordinated":
            greens = {x.id: tuple(webster.green_times(x, span, shortest, stretch)) for x in signals}
            return plan.model_copy(update={"greens": greens})
        wanted = plan.cycle or stretch * max(webster.best_cycle(x, span) for x in signals)
        # A second to spare, as a run's transitions can be longer than the tuning's.
        cycle = math.ceil(max(wanted, *(webster.shortest_cycle(x, shortest) + 1 for x in signals)))
        greens = {x.id: tuple(webster.splits(x, span, shortest, cycle)) for x in signals}
        plan = plan.model_copy(update={"cycle": float(cycle), "greens": greens})
        timings = {x.id: phases_of(x, "coordinated", plan) for x in signals}
        wave = green_wave.GreenWave(self.scenario.net, [x for x in signals if x.links], span)
        return plan.model_copy(update={"offsets": wave.offsets(timings, cycle) | plan.offsets})


def _sites(base: Scenario) -> list[_Site]:
    """One for each layout that differs from those before it."""
    sites: dict[object, _Site] = {}
    for layout in get_args(Layout)[: 1 if base.has_state else None]:
        site = _Site.of(base, layout)
        if base.survey.demand.has_people and _crossings(site.scenario) < _crossings(base):
            continue  # netconvert has dropped some, and people would jump over the road there
        sites.setdefault(tuple(frozenset(signal.stages) for signal in site.signals), site)
        if all(len(signal.links) <= 2 for signal in site.signals):
            break  # two links can only take turns
    return list(sites.values()) or [site]


def _crossings(scenario: Scenario) -> int:
    return sum(edge.getFunction() == "crossing" for edge in scenario.net.getEdges())


@dataclass
class _Search:
    """The measure is the time that vehicles and people spend in, or waiting for, the network.

    That is the total delay plus a constant, and it can be watched while a simulation runs.
    """

    progress: Callable[[], object]
    best: list[float] = field(default_factory=list)  # the best candidate's total, step by step
    tried: set[str] = field(default_factory=set)

    def best_site(self, sites: Sequence[_Site], values: Values) -> _Site:
        return [site for site in sites if self._improves(site, values)][-1]

    def climb_all(self, site: _Site, values: Values, ladders: dict[str, Sequence[float]]) -> Values:
        for name, ladder in ladders.items():
            values = self.climb(site, values, name, ladder)
        return values

    def try_all(self, site: _Site, values: Values, name: str, ladder: Sequence[float]) -> Values:
        others = (values | {name: value} for value in ladder if value != values[name])
        return [values, *(other for other in others if self._improves(site, other))][-1]

    def climb(self, site: _Site, values: Values, name: str, ladder: Sequence[float]) -> Values:
        """Go up the ladder while that helps, or else down."""
        rung = ladder.index(values[name])
        for rungs in (ladder[rung + 1 :], ladder[:rung][::-1]):
            found = values
            for value in rungs:
                if not self._improves(site, values | {name: value}):
                    break
                found = values | {name: value}
            if found is not values:
                return found
        return values

    def _improves(self, site: _Site, values: Values) -> bool:
        scenario = site.scenario
        controller = scenario.settings.controller
        plan = site.plan(values)
        if (key := plan.model_dump_json()) in self.tried:
            return False
        self.tried.add(key)
        write_programs(site.signals, controller, plan, scenario.folder / PROGRAMS)
        totals = self._simulate(site, plan)
        self.progress()
        if totals is None or (self.best and totals[-1] >= self.best[-1]):
            return False
        self.best = totals
        return True

    def _simulate(self, site: _Site, plan: SignalPlan) -> list[float] | None:
        """The total so far, at each sample; None if it falls hopelessly behind."""
        scenario, routes = site.scenario, Routes(site.scenario)
        options = scenario.silent_options() | {
            "collision.check-junctions": "false",  # costs time, and only the run is reported
            "max-depart-delay": "",
        }
        interval = scenario.step * math.ceil(1 / scenario.step)
        margin, totals = HOPELESS * len(scenario.trips), [0.0]
        with simulation(scenario.write("tuning.sumocfg", options)) as sumo, refusals():
            now, lights = scenario.begin, LiveSignals(sumo, scenario, site.signals, plan)
            scenario.fleet.equip_all(sumo)
            for sample in range(1, math.ceil((scenario.duration + DRAIN) / interval)):
                while now < (until := scenario.begin + sample * interval) - 1e-6:
                    lights.act(now)
                    sumo.simulationStep(min(until, lights.due))
                    routes.restore(sumo)
                    scenario.fleet.equip_new(sumo)
                    now = sumo.simulation.getTime()
                present = sumo.vehicle.getIDCount() + len(sumo.simulation.getPendingVehicles())
                totals.append(totals[-1] + (present + sumo.person.getIDCount()) * interval)
                if self.best:
                    rival = self.best[min(sample, len(self.best) - 1)]
                    if totals[-1] > min(rival + margin, self.best[-1]):
                        return None
                if not sumo.simulation.getMinExpectedNumber():
                    break
        return totals
