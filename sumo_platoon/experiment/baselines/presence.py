"""Stop-line detectors for an actuated signal that rests in green.

SUMO's loops forget a vehicle that passed them on green and then stopped for the yellow. With nobody
behind it, it would wait for ever.
"""

from collections.abc import Iterator
from typing import Any

from sumo_platoon.control.loop.state.margins import HALTING
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.experiment.baselines.clearance import Clearance
from sumo_platoon.experiment.baselines.phases import GREEN, Signal
from sumo_platoon.experiment.baselines.pressure import DECIDE_EVERY, people_at
from sumo_platoon.experiment.baselines.programs import resting
from sumo_platoon.experiment.settings import SignalPlan

_AT_THE_LINE = 10.0  # m


class Presence:
    """It ends a green only after SUMO's own logic would have, had that known of the call."""

    def __init__(
        self, sumo: Any, roads: Roads, clearance: Clearance, signal: Signal, plan: SignalPlan
    ) -> None:
        self._sumo, self._clearance, self._signal, self._plan = sumo, clearance, signal, plan
        self._stages, self._phases = signal.stages, resting(signal, plan)
        lines = [link.getFromLane() for link in signal.links]
        top = max((lane.getSpeed() for lane in lines), default=0.0)
        self._reach = max(_AT_THE_LINE, plan.detector_gap * top)
        self._lanes = roads.leading_to([lane.getID() for lane in lines], self._reach)
        self._used_at = self.due = 0.0

    def act(self, now: float) -> None:
        lights, name, plan = self._sumo.trafficlight, self._signal.id, self._plan
        stages, self.due = self._stages, now + DECIDE_EVERY
        if self._clearance.is_holding or (own := lights.getPhase(name)) >= len(stages):
            return  # it is changing
        walkers = (queue[0] for queue in people_at(self._sumo, self._signal))
        waiting = {index for index in walkers if stages[own][index] not in GREEN}
        for index, stands in self._firsts():
            if stages[own][index] in GREEN:
                self._used_at = now
            elif stands:
                waiting.add(index)
        spent = lights.getSpentDuration(name) - DECIDE_EVERY
        idle = spent >= plan.min_green and now - self._used_at > plan.max_gap
        if idle or spent >= plan.max_green:
            for ahead, phase in enumerate(str(self._phases[own]["next"]).split()):
                if any(stages[(own + ahead) % len(stages)][index] in GREEN for index in waiting):
                    lights.setPhase(name, int(phase))
                    # SUMO would otherwise end the yellow at its next look at the green.
                    lights.setPhaseDuration(name, self._phases[int(phase)]["duration"])
                    return

    def _firsts(self) -> Iterator[tuple[int, bool]]:
        """The light of the first vehicle on each lane, and whether it stands at the line."""
        vehicles = self._sumo.vehicle
        for lane in self._lanes:
            for name in self._sumo.lane.getLastStepVehicleIDs(lane)[-1:]:
                for signal, index, distance, _ in vehicles.getNextTLS(name)[:1]:
                    if signal == self._signal.id and distance <= self._reach:
                        yield index, distance < _AT_THE_LINE and vehicles.getSpeed(name) < HALTING
