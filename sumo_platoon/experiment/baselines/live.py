"""The part of the baselines that SUMO has no logic for, and that acts between steps."""

import math
from collections.abc import Sequence
from typing import Any

from sumo_platoon.control.network.roads import Roads
from sumo_platoon.experiment.baselines.phases import Signal
from sumo_platoon.experiment.baselines.presence import Presence
from sumo_platoon.experiment.baselines.pressure import MaxPressure
from sumo_platoon.experiment.baselines.turners import HeldChanges, Turners
from sumo_platoon.experiment.settings import SignalPlan


class LiveSignals:
    def __init__(
        self, sumo: Any, net: Any, signals: Sequence[Signal], controller: str, plan: SignalPlan
    ) -> None:
        roads = Roads(net)
        self._lights: list[MaxPressure | Presence | HeldChanges] = []
        for signal in (signal for signal in signals if signal.stages):
            if controller == "max-pressure":
                turners = Turners(sumo, roads, signal)
                self._lights.append(MaxPressure(sumo, roads, turners, signal, plan))
            elif controller == "actuated" and plan.rest:
                self._lights.append(Presence(sumo, roads, signal, plan))
                if (turners := Turners(sumo, roads, signal)).foes:
                    self._lights.append(HeldChanges(sumo, turners, signal, plan))

    @property
    def due(self) -> float:
        return min((light.due for light in self._lights), default=math.inf)

    def act(self, now: float) -> None:
        for light in self._lights:
            if now >= light.due - 1e-6:
                light.act(now)
