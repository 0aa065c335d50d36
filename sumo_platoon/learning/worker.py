"""The process that simulates an environment's episodes."""

import os
import pickle
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from statistics import fmean
from typing import IO, Any

from sumo_platoon import own_code
from sumo_platoon.control.options import PRESETS
from sumo_platoon.control.site.grouping import group
from sumo_platoon.errors import InputError, RunError
from sumo_platoon.experiment.measuring import outputs
from sumo_platoon.experiment.measuring.ledger import Ledger
from sumo_platoon.experiment.measuring.passages import first_passages
from sumo_platoon.experiment.running import simulator
from sumo_platoon.experiment.running.stepper import Stepper
from sumo_platoon.experiment.scenario.preparation import prepare
from sumo_platoon.learning.choices import Choice, Chooser
from sumo_platoon.learning.episodes import Moment, Task, View
from sumo_platoon.model.disciplines import discipline_named
from sumo_platoon.model.timetable import Request, Timetable

_OUTPUTS = ("tripinfo-output", "collision-output")


class _Worker:
    def __init__(self, inbox: IO[bytes], outbox: IO[bytes], scratch: Path) -> None:
        self._inbox, self._outbox, self._folder = inbox, outbox, scratch / "scenario"
        self._next: tuple[Any, ...] | None = None  # a message that ends the episode
        self._sumo: Any = None

    def serve(self) -> None:
        self._task: Task = pickle.loads(self._receive()[0])
        self._prepare(self._task.settings.seed)
        scenario = self._stepper.scenario
        flows = Counter(x.junction for x in first_passages(scenario).values())
        sites = sorted(
            group(scenario.survey, scenario.junctions),
            key=lambda x: -sum(flows[n] for n in x.nodes),
        )
        self.send([site.nodes[0] for site in sites])
        self._wait()
        while self._next and self._next[0] == "reset":
            (_, seed, self._sites), self._next = self._next, None
            self._episode(seed)

    def send(self, answer: object) -> None:
        pickle.dump(answer, self._outbox)
        self._outbox.flush()

    def _receive(self) -> tuple[Any, ...]:
        try:
            return tuple(pickle.load(self._inbox))
        except EOFError:
            return ("close",)

    def _wait(self) -> int:
        """For an action."""
        while (message := self._receive())[0] == "draw":
            from sumo_platoon.learning.pictures import picture

            self.send(picture(self._sumo, self._stepper.scenario, message[1]))
        self._next = None if message[0] == "act" else message
        return 0 if self._next else int(message[1])

    def _prepare(self, seed: int) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)
        self._folder.mkdir()
        settings = self._task.settings.replace(seed=seed)
        self._stepper = Stepper(prepare(settings, self._folder), settings)

    def _episode(self, seed: int) -> None:
        scenario = self._stepper.scenario
        if scenario.rebuilt or scenario.settings.scenario == "crossing":  # its files hold the seed
            self._prepare(seed)
        stepper, scenario = self._stepper, self._stepper.scenario
        scenario.reseed(seed)
        options = scenario.silent_options() | {name: outputs.FILES[name] for name in _OUTPUTS}
        options |= {f"tripinfo-output.write-{x}": "true" for x in ("unfinished", "undeparted")}
        ledger, chooser = Ledger(lambda _: False, scenario.fleet.chosen), Chooser(self._decide)
        self._last = {site: Choice(site) for site in self._sites}
        with ExitStack() as stack:
            self._sumo = stack.enter_context(
                simulator.simulation(scenario.write("run.sumocfg", options))
            )
            stepper.begin(self._sumo, stack, discipline=self._rule(chooser), on_record=ledger.add)
            end = scenario.end
            while not (self._next or (drained := stepper.drained) or stepper.time >= end):
                stepper.step()
        self._sumo = None
        if not self._next:
            ends = {
                x: Choice(x, stepper.time, delay=chooser.delays.get(x, 0.0)) for x in self._sites
            }
            views = {site: self._view(choice) for site, choice in ends.items()}
            last = Moment(views, stepper.time, self._outcome(ledger), not drained)
            self.send(last)
            while self._wait() >= 0 and not self._next:  # an episode may have no choice at all
                self.send(last)

    def _rule(self, chooser: Chooser) -> Any:
        """The sites that have no agent keep the controller's own discipline."""
        settings = self._task.settings
        usual = discipline_named(settings.discipline or PRESETS[settings.controller]["discipline"])

        def rule(queues: Mapping[str, Sequence[Request]], timetable: Timetable) -> Any:
            site = next((queue[0].site for queue in queues.values() if queue), "")
            return (chooser if site in self._sites else usual)(queues, timetable)

        vars(rule)["watches_clock"] = True
        return rule

    def _decide(self, choice: Choice) -> int:
        if self._next:
            return 0
        self.send(Moment({choice.site: self._view(choice)}, choice.time))
        return self._wait()

    def _view(self, choice: Choice) -> View:
        before, self._last[choice.site] = self._last[choice.site], choice
        with own_code.called("<python>:observation_or_reward", own_code.TIME_LIMIT):
            seen, reward = self._task.observation(choice), self._task.reward(before, choice)
        return View(seen, choice.mask, float(reward))

    def _outcome(self, ledger: Ledger) -> dict[str, Any]:
        assert self._stepper.control is not None
        ledger.add_interventions(interventions := self._stepper.control.interventions())
        trips = outputs.trip_infos(self._folder)
        delays = [float(x["timeLoss"]) + float(x["departDelay"]) for x in trips]
        return {
            "vehicles": len(delays),
            "mean_delay": fmean(delays or [0.0]),
            **ledger.counts(outputs.collisions(self._folder)),
            "fallbacks": sum(one.cause == "fallback" for one in interventions),
        }


def main() -> None:
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever SUMO or the user prints must stay out of the answers
    with tempfile.TemporaryDirectory(prefix="sumo-platoon-") as scratch:
        worker = _Worker(sys.stdin.buffer, outbox, Path(scratch))
        try:
            worker.serve()
        except (InputError, RunError) as error:
            worker.send(error)
        except BrokenPipeError:
            pass  # the environment has gone


if __name__ == "__main__":
    main()
