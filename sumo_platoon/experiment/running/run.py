"""One run, from its settings to its results folder."""

import shutil
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict, fields
from functools import partial
from pathlib import Path
from typing import Any

from sumo_platoon.control.records import WAIT_CYCLE, Intervention, fallback_warning
from sumo_platoon.errors import InputError, RunError
from sumo_platoon.experiment.drill import Faults
from sumo_platoon.experiment.drill.breakdowns import Breaker
from sumo_platoon.experiment.drill.places import lookouts
from sumo_platoon.experiment.folders import EFFORT, fresh_folder, room_in, write_json
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.measuring import outputs
from sumo_platoon.experiment.measuring.complaints import complaints
from sumo_platoon.experiment.measuring.driving import Driving
from sumo_platoon.experiment.measuring.film import Film
from sumo_platoon.experiment.measuring.jams import JamWatch, jam_warnings
from sumo_platoon.experiment.measuring.ledger import MEASURES, Ledger
from sumo_platoon.experiment.measuring.leftovers import Leftovers
from sumo_platoon.experiment.measuring.measures import traffic_measures
from sumo_platoon.experiment.measuring.movements import Movements
from sumo_platoon.experiment.measuring.passages import first_passages
from sumo_platoon.experiment.measuring.people import Kerbs
from sumo_platoon.experiment.measuring.queues import Queues
from sumo_platoon.experiment.measuring.vehicle_rows import vehicle_rows, write_rows
from sumo_platoon.experiment.measuring.window import Window
from sumo_platoon.experiment.running import gui as sumo_gui
from sumo_platoon.experiment.running import interrupts, simulator
from sumo_platoon.experiment.running.stepper import Stepper
from sumo_platoon.experiment.scenario.preparation import prepare
from sumo_platoon.experiment.scenario.turns import Turns, site_members
from sumo_platoon.experiment.settings import (
    FORMAT_VERSION,
    PLATOON_CONTROLLERS,
    Settings,
)

CONFIG = "run.sumocfg"
LOOK_EVERY = 0.5  # s of simulation between looks at anything but the controller
_MOST_WARNINGS = 3  # of one kind
Progress = Callable[[str, float | None], None]  # the stage, and the share of it done if known


def run(
    settings: Settings,
    folder: Path,
    progress: Progress | None = None,
    *,
    gui: bool = False,
    colour: str | None = None,
) -> dict[str, Any]:
    """Simulate, fill `folder` (new or empty), and return the summary that is saved there.

    Ctrl-C or closing the GUI ends the simulation early, and the summary is marked `partial`.
    Collisions are in the summary, and raise nothing. After bad input the folder is empty again.
    """
    if colour not in (None, *sumo_gui.COLOURINGS):
        raise InputError(f"There is no colouring {colour!r}. Give speed, platoon or driver.")
    if gui:
        sumo_gui.check_display()
    folder = fresh_folder(Path(folder), "run")
    one = None
    try:
        with room_in(folder):
            one = _Run(settings, folder, progress or (lambda stage, share: None))
            colour = colour or ("driver" if one.scenario.has_humans else "speed")
            with interrupts.deferred() as stop:
                one.simulate(stop, colour if gui else None)
                return one.save(stop.is_set())
    except (InputError, KeyboardInterrupt):
        if one is None or one.time == one.scenario.begin:
            for path in folder.iterdir():
                shutil.rmtree(path) if path.is_dir() else path.unlink()
        raise


class _Run:
    def __init__(self, settings: Settings, folder: Path, progress: Progress) -> None:
        self._progress = progress
        progress("Loading", None)
        self.scenario = scenario = prepare(settings, folder, progress=partial(progress, "Loading"))
        self._passages = first_passages(scenario)
        self._platoons = settings.controller in PLATOON_CONTROLLERS
        sites = site_members(scenario.survey, scenario.junctions)
        self._nodes = sorted(node for nodes in sites.values() for node in nodes)
        self._stepper = Stepper(scenario, settings, partial(progress, "Tuning the signal"))
        self._wanted = outputs.request(scenario)
        self._window = Window(scenario, self._passages)
        self._film = Film(scenario, self._window.junction)
        self._ledger = Ledger(self._window.wants, scenario.fleet.chosen)
        self._watch, self._kerbs = JamWatch(scenario), Kerbs(scenario.net, self._nodes)
        self._queues = Queues(scenario, self._nodes)
        self._movements = Movements(scenario, Turns(scenario.net, sites))
        self._interventions: list[Intervention] = []
        self._left, self._version = Leftovers(), ""
        self.time, self._partial = scenario.begin, True

    def simulate(self, stop: threading.Event, colour: str | None) -> None:
        """In the GUI if `colour` is given."""
        from traci.exceptions import FatalTraCIError

        scenario = self.scenario
        self._gui = bool(colour)
        by_platoon = colour == "platoon" and self._platoons
        self._paints = colour == "driver" or (by_platoon and scenario.has_humans)
        sumo_gui.write_view(scenario, by_speed=not (by_platoon or self._paints))
        arguments = scenario.write(CONFIG, scenario.options | {"end": ""})
        stepper, began = self._stepper, time.process_time()
        try:
            with ExitStack() as stack:
                if colour:
                    sumo = stack.enter_context(sumo_gui.window(arguments, scenario.options, stop))
                    sumo_gui.focus(sumo, scenario)
                    arrivals = (passage.arrival() for passage in self._passages.values())
                    advance = sumo_gui.paced(sumo, scenario, min(arrivals, default=0.0))
                else:
                    sumo, advance = stack.enter_context(simulator.simulation(arguments)), None
                self._version = sumo.getVersion()[1]
                shown = "speed" if colour == "driver" else colour  # which leaves the colours to us
                stepper.begin(sumo, stack, advance, colour=shown, on_record=self._ledger.add)
                self._drive(sumo, stop)
                self._left = Leftovers.of(sumo)
        except (*simulator.failures(), FatalTraCIError, ConnectionError) as error:
            log = scenario.folder / outputs.FILES["error-log"]
            said = simulator.reason(log.read_text(errors="replace")) if log.exists() else ""
            if said or not colour or self.time == scenario.begin:  # else the window was closed
                raise RunError(f"SUMO stopped at {self.time:g} s: {said or error}") from error
        # Apart from the summary, which the same settings always give alike.
        write_json(scenario.folder / EFFORT, {"cpu_time": round(time.process_time() - began, 2)})
        self._interventions = list(stepper.control.interventions()) if stepper.control else []
        self._ledger.add_interventions(self._interventions)

    def _drive(self, sumo: Any, stop: threading.Event) -> None:
        scenario, stepper = self.scenario, self._stepper
        step, end, explain = scenario.step, scenario.end, None
        if stepper.control:
            explain = stepper.control.why_waiting
        self._driving = Driving(sumo, scenario.net, self._nodes, step)
        stepper.each_step.append(self._driving.look)
        if self._paints:
            stepper.each_step.append(lambda _: sumo_gui.paint(sumo, scenario))
        if count := scenario.settings.breakdowns:
            script = Breaker(sumo, lookouts(sumo, scenario), Faults(count), scenario.fleet).script()
            stepper.each_step.append(lambda _: next(script, None))
        while not stop.is_set():
            for _ in range(max(1, round(min(LOOK_EVERY, end - self.time) / step))):
                stepper.step()
            self.time = stepper.time
            if self._window.start <= self.time - step <= self._window.end:
                self._window.sample(sumo, self.time - step)
                self._film.sample(sumo, self.time - step)
            self._watch.look(sumo, self.time, explain)
            self._kerbs.look(sumo, self.time)
            self._queues.look(sumo, self.time)
            self._movements.look(sumo, self.time)
            if self._gui:  # its window may be closed at any time
                self._left = Leftovers(frozenset(sumo.simulation.getPendingVehicles()))
            share = (self.time - scenario.begin) / scenario.duration
            self._progress("Simulating" if share < 1 else "Draining", min(share, 1.0))
            if self.time >= end or stepper.drained:
                self._partial = False
                return

    def save(self, interrupted: bool) -> dict[str, Any]:
        scenario, folder, ledger = self.scenario, self.scenario.folder, self._ledger
        self._progress("Saving", 1.0)
        try:
            rows = vehicle_rows(scenario, self._passages, ledger, self.time, self._left)
            safety = ledger.counts(outputs.collisions(folder)) | outputs.safety_counts(folder)
        except InputError as error:
            raise RunError(f"SUMO ended without finishing its outputs. {error}") from None
        if scenario.settings.code:  # it has no guard, and answers for whatever happens
            safety["controlled_collisions"] = safety["collisions"]
        rides = self._driving.rides()
        for row in rows:
            row.braking, row.jerk = rides.get(row.id, (None, None))
        scenario.warnings += complaints(folder / outputs.FILES["error-log"])
        broken = [
            f"{path} is incomplete: SUMO could not write all of it. Make room, and run it again."
            for path in outputs.cut_short(scenario)
        ]
        scenario.warnings += broken
        write_rows(rows, scenario.naming, folder / "vehicles.csv")
        (folder / outputs.STOP_LINES).unlink(missing_ok=True)  # bulky, and now in vehicles.csv
        self._window.save({row.id: row.lane for row in rows}, ledger.plans, self.time)
        self._film.save()
        self._movements.save(rows, self._queues.under_demand())
        outputs.deliver(folder, self._wanted)
        # The prefix keeps plain SUMO from overwriting these results when it loads the file.
        scenario.write(
            CONFIG, scenario.options | {"end": str(self.time), "output-prefix": "again-"}
        )
        control = dict.fromkeys(
            (*MEASURES, "guard_interventions", "wait_cycles", "fallbacks", "messages_lost")
        )
        if self._stepper.control:
            columns = [column.name for column in fields(Intervention)]
            write_csv(folder / "interventions.csv", columns, map(asdict, self._interventions))
            control = ledger.measures({row.id for row in rows if row.measured})
            control["wait_cycles"] = sum(one.cause == WAIT_CYCLE for one in self._interventions)
            control["guard_interventions"] = len(self._interventions) - control["wait_cycles"]
            fallbacks = [one for one in self._interventions if one.cause == "fallback"]
            control["fallbacks"] = len(fallbacks)
            control["messages_lost"] = self._stepper.control.messages_lost
            scenario.warnings += map(fallback_warning, fallbacks[:_MOST_WARNINGS])
        jams = self._watch.jams
        scenario.warnings += jam_warnings(jams)
        settings = scenario.settings
        summary = {
            "format_version": FORMAT_VERSION,
            **settings.model_dump(include={"scenario", "controller", "seed"}),
            "controller": settings.name,
            "partial": self._partial,
            "interrupted": interrupted and self._partial,
            **safety,
            **self._driving.measures(),
            **traffic_measures(scenario, rows, self.time, jams, self._kerbs),
            "jams": [jam._asdict() for jam in jams],
            "max_queue_length": self._queues.longest,
            **control,
            "warnings": scenario.warnings,
            "junctions": self._nodes if self._platoons else scenario.junctions,
            "clock_offset": scenario.naming.clock,
            "signal_timings": self._stepper.timings,
            "settings": settings.model_dump(mode="json"),
            "versions": simulator.versions(self._version),
        }
        write_json(folder / "summary.json", summary)
        if broken and not self._partial:
            raise RunError(broken[0])
        return summary
