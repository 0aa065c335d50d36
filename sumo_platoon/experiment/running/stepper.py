"""What acts on a run's junctions between its steps."""

import warnings
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

from sumo_platoon import own_code
from sumo_platoon.control.records import FallbackWarning
from sumo_platoon.experiment.baselines.layouts import put_up_stop_signs
from sumo_platoon.experiment.baselines.live import LiveSignals
from sumo_platoon.experiment.baselines.phases import Signal
from sumo_platoon.experiment.baselines.programs import Timings
from sumo_platoon.experiment.baselines.tuning import tune
from sumo_platoon.experiment.running import takeover
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.routing import Routes
from sumo_platoon.experiment.settings import (
    PLATOON_CONTROLLERS,
    TUNED_SIGNALS,
    Settings,
    SignalPlan,
)

if TYPE_CHECKING:
    from sumo_platoon.control.plugin import Control


class Stepper:
    """A scenario under its controller, one step at a time. Runs, drills and learning share it."""

    def __init__(
        self, scenario: Scenario, asked: Settings, tuned: Callable[[float], None] | None = None
    ) -> None:
        """Writes what the controller needs into the scenario. `asked` has no defaults filled in."""
        self.scenario, controller = scenario, asked.controller
        self.timings: Timings | None = None
        self.control: Control | None = None
        self.each_step: list[Callable[[float], object]] = []  # given the time before the step
        self._signals: Sequence[Signal] = ()
        if controller in TUNED_SIGNALS:
            plan = tune(asked, tuned).signal
            assert plan is not None
            scenario.settings = scenario.settings.replace(signal=plan)
            self._signals, self.timings = takeover.install_signals(scenario, plan)
        elif controller == "all-way-stop":
            put_up_stop_signs(scenario)
        elif controller in PLATOON_CONTROLLERS:
            scenario.survey.demand.has_humans |= bool(asked.message_loss)  # the silent ones
            takeover.install_regions(scenario)

    def begin(
        self, sumo: Any, stack: ExitStack, advance: Callable[[], None] | None = None, **more: Any
    ) -> None:
        """On a started simulation. `more` are options of a platoon controller."""
        scenario, settings = self.scenario, self.scenario.settings
        self._sumo, self._advance = sumo, advance or sumo.simulationStep
        self.time, self._steps, self._step = scenario.begin, 0, scenario.step
        if settings.controller in PLATOON_CONTROLLERS:
            self.control = stack.enter_context(self._attach(more))
            stack.enter_context(warnings.catch_warnings())
            warnings.simplefilter("ignore", FallbackWarning)  # the summary says so
        self._lights = LiveSignals(sumo, scenario, self._signals, settings.signal or SignalPlan())
        self._routes = Routes(scenario)
        scenario.fleet.equip_all(sumo)
        if settings.code:
            self.each_step.append(self._own(settings.code))

    def step(self) -> None:
        self._lights.act(before := self.time)
        self._advance()
        self._steps += 1
        self.time = round(self.scenario.begin + self._steps * self._step, 3)
        self._routes.restore(self._sumo)
        self.scenario.fleet.equip_new(self._sumo)
        for listener in self.each_step:
            listener(before)

    @property
    def drained(self) -> bool:
        return not self._sumo.simulation.getMinExpectedNumber()

    def _attach(self, more: dict[str, Any]) -> "Control":
        from sumo_platoon.control.plugin import Control

        options = takeover.control_options(self._sumo, self.scenario, **more)
        with warnings.catch_warnings(record=True) as remarks:
            warnings.simplefilter("always", UserWarning)
            control = Control(self._sumo, options)
        self.scenario.warnings += [str(x.message) for x in remarks if x.category is UserWarning]
        return control

    def _own(self, name: str) -> Callable[[float], None]:
        kind, limit = own_code.load(name), self.scenario.settings.time_limit or own_code.TIME_LIMIT
        with own_code.called(name, limit):
            controller = kind(self._sumo, tuple(self.scenario.junctions))

        def step(_: float) -> None:
            with own_code.called(name, limit):
                controller.step()

        return step
