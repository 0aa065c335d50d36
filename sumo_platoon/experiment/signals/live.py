"""The part of the baselines that SUMO has no logic for, and that acts between steps."""

import math
from collections.abc import Sequence
from typing import Any

from sumo_platoon.control.site.roads import Roads
from sumo_platoon.experiment.settings import SignalPlan
from sumo_platoon.experiment.signals.phases import Signal
from sumo_platoon.experiment.signals.presence import Presence
from sumo_platoon.experiment.signals.pressure import MaxPressure


class LiveSignals:
    def __init__(
        self, sumo: Any, net: Any, signals: Sequence[Signal], controller: str, plan: SignalPlan
    ) -> None:
        roads, staged = Roads(net), [signal for signal in signals if signal.stages]
        self._lights: Sequence[MaxPressure | Presence] = ()
        if controller == "max-pressure":
            self._lights = [MaxPressure(sumo, roads, signal, plan) for signal in staged]
        elif controller == "actuated" and plan.rest:
            self._lights = [Presence(sumo, roads, signal, plan) for signal in staged]

    @property
    def due(self) -> float:
        return min((light.due for light in self._lights), default=math.inf)

    def act(self, now: float) -> None:
        for light in self._lights:
            if now >= light.due - 1e-6:
                light.act(now)
