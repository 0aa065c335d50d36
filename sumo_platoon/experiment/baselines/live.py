"""The part of the baselines that SUMO has no logic for, and that acts between steps."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.experiment.baselines.advice import Advice
from sumo_platoon.experiment.baselines.clearance import Clearance, Overlay
from sumo_platoon.experiment.baselines.phases import Signal
from sumo_platoon.experiment.baselines.presence import Presence
from sumo_platoon.experiment.baselines.pressure import MaxPressure
from sumo_platoon.experiment.baselines.programs import phases_of, program_id
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.settings import SignalPlan

Part = MaxPressure | Presence | Overlay | Advice


class LiveSignals:
    def __init__(
        self, sumo: Any, scenario: Scenario, signals: Sequence[Signal], plan: SignalPlan
    ) -> None:
        self._sumo, self._scenario, self._roads = sumo, scenario, roads_of(scenario.net)
        self._parts = [x for signal in signals if signal.stages for x in self._of(signal, plan)]

    def _of(self, signal: Signal, plan: SignalPlan) -> Iterator[Part]:
        sumo, roads, controller = self._sumo, self._roads, self._scenario.settings.controller
        if self._scenario.has_state:  # which has put the signal's own program back
            sumo.trafficlight.setProgram(signal.id, program_id(controller))
        clearance, phases = Clearance(sumo, roads, signal), phases_of(signal, controller, plan)
        if controller == "max-pressure":
            yield MaxPressure(sumo, roads, clearance, signal, plan)
            return
        if controller == "actuated" and plan.rest:
            yield Presence(sumo, roads, clearance, signal, plan)
        if clearance.crossed:
            yield Overlay(sumo, clearance, signal.id, phases)
        if controller == "coordinated" and plan.advice:
            is_automated = partial(self._scenario.fleet.is_automated, sumo)
            yield Advice(sumo, roads, signal, phases, plan, is_automated)

    @property
    def due(self) -> float:
        return min((part.due for part in self._parts), default=math.inf)

    def act(self, now: float) -> None:
        for part in self._parts:
            if now >= part.due - 1e-6:
                part.act(now)
