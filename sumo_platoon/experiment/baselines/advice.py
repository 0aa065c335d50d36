"""Speed advice under fixed times: an automated vehicle eases off, to meet its green at speed.

SUMO's own GLOSA device changes a vehicle's desired speed, which would hide the time that it loses.
"""

from collections.abc import Callable
from itertools import accumulate
from typing import Any

from sumo_platoon.control.network.roads import Roads
from sumo_platoon.experiment.baselines.phases import GREEN, Signal
from sumo_platoon.experiment.baselines.programs import Phases
from sumo_platoon.experiment.settings import SignalPlan

_EVERY = 1.0  # s
_SLOWEST = 4.0  # m/s
_EASING = 1.5  # m/s²


class Advice:
    def __init__(
        self,
        sumo: Any,
        roads: Roads,
        signal: Signal,
        phases: Phases,
        plan: SignalPlan,
        is_automated: Callable[[str], bool],
    ) -> None:
        self._sumo, self._name, self._is_automated = sumo, signal.id, is_automated
        self._range, self._offset = plan.advice, plan.offsets.get(signal.id, 0.0)
        self._lanes = roads.leading_to((x.getFromLane().getID() for x in signal.links), plan.advice)
        *starts, self._cycle = accumulate((float(x["duration"]) for x in phases), initial=0.0)
        self._states = [(at, str(x["state"])) for at, x in zip(starts, phases, strict=True)]
        self._advised: set[str] = set()
        self.due = 0.0

    def act(self, now: float) -> None:
        vehicles, advised, self.due = self._sumo.vehicle, set[str](), now + _EVERY
        for name in (
            x for lane in self._lanes for x in self._sumo.lane.getLastStepVehicleIDs(lane)
        ):
            ahead = vehicles.getNextTLS(name) if self._is_automated(name) else ()
            for signal, index, distance, _ in ahead[:1]:
                ours = signal == self._name and distance <= self._range
                if ours and (speed := self._speed(name, index, distance, now)) is not None:
                    vehicles.setSpeed(name, speed)
                    advised.add(name)
        if ended := self._advised - advised:
            for name in sorted(ended.intersection(vehicles.getIDList())):
                vehicles.setSpeed(name, -1)
        self._advised = advised

    def _speed(self, name: str, index: int, distance: float, now: float) -> float | None:
        """The one that has it where it would brake for red just as that turns green."""
        vehicles = self._sumo.vehicle
        top, speed = vehicles.getAllowedSpeed(name), vehicles.getSpeed(name)
        seconds = distance / top
        if not (wait := self._until_green(index, now + seconds)):
            return None
        lag = (seconds + wait) * (decel := vehicles.getDecel(name))
        wanted = (lag * lag + 2 * decel * distance) ** 0.5 - lag
        return max(wanted, _SLOWEST, speed - _EASING * _EVERY)

    def _until_green(self, index: int, time: float) -> float:
        within = (time - self._offset) % self._cycle
        state = [state for at, state in self._states if at <= within][-1]
        greens = ((at - within) % self._cycle for at, x in self._states if x[index] in GREEN)
        return 0.0 if state[index] in GREEN else min(greens, default=0.0)
