"""Max-pressure control (Varaiya, 2013): green for the stage that relieves the most."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from sumo_platoon.control.network.roads import Roads
from sumo_platoon.experiment.baselines.clearance import LOOK_EVERY, Clearance
from sumo_platoon.experiment.baselines.phases import GREEN, USE, Phase, Signal
from sumo_platoon.experiment.settings import SignalPlan

DECIDE_EVERY = 1.0  # s
_HOLDS_BACK = 0.5  # of a vehicle that stands beyond the junction, against one that comes to it


class MaxPressure:
    def __init__(
        self, sumo: Any, roads: Roads, clearance: Clearance, signal: Signal, plan: SignalPlan
    ) -> None:
        self._sumo, self._clearance, self._signal, self._plan = sumo, clearance, signal, plan
        self._exits = {link.getTLLinkIndex(): link.getToLane().getID() for link in signal.links}
        lines = (link.getFromLane().getID() for link in signal.links)
        self._lanes = roads.leading_to(lines, plan.detector_range)
        self._stage, self._since, self.due = 0, 0.0, 0.0
        self._coming = deque([Phase(signal.stages[0], None)])
        self._state, self._decide_at = "", 0.0

    def act(self, now: float) -> None:
        before = self._state, self._clearance.is_holding
        if now >= self._decide_at - 1e-6:
            self._go_on(now)
        if before != (self._state, False):
            shown = self._clearance.shown(self._state, now)
            self._sumo.trafficlight.setRedYellowGreenState(self._signal.id, shown)
        self.due = min(
            self._decide_at, now + LOOK_EVERY if self._clearance.is_holding else math.inf
        )

    def _go_on(self, now: float) -> None:
        if not self._coming:
            if (stage := self._choose(now)) == self._stage:
                self._decide_at = now + DECIDE_EVERY
                return
            signal = self._signal
            self._coming += [*signal.changes[self._stage, stage], Phase(signal.stages[stage], None)]
            self._stage = stage
        self._state, duration = self._coming.popleft()
        self._since, self._decide_at = now, now + (duration or self._plan.min_green)

    def _choose(self, now: float) -> int:
        """After the longest green, any other stage that serves a lane at red comes first."""
        queues, stages, own = self._queues(), self._signal.stages, self._stage
        halting = self._sumo.lane.getLastStepHaltingNumber
        used = {index for queue in queues for index in queue}
        beyond = {index: _HOLDS_BACK * halting(self._exits[index]) for index in used}
        for queue in people_at(self._sumo, self._signal):
            queues.append(queue)
            beyond[queue[0]] = 0.0
        pressures = [sum(_pressure(queue, state, beyond) for queue in queues) for state in stages]
        waiting = {queue[0] for queue in queues if stages[own][queue[0]] != "G"}
        rivals = [
            n
            for n, state in enumerate(stages)
            if any(_better(state[i], stages[own][i]) for i in waiting)
        ]
        if not rivals:
            return own
        if now - self._since >= self._plan.max_green:
            return min(rivals, key=lambda stage: (stage - own) % len(stages))
        best = max(rivals, key=pressures.__getitem__)
        margin = self._plan.switch_margin if pressures[own] else 0.0
        return best if pressures[best] > pressures[own] + margin else own

    def _queues(self) -> list[list[int]]:
        """For each lane that ends at the signal, its vehicles' links, nearest first."""
        lanes, vehicles, found = self._sumo.lane, self._sumo.vehicle, []
        for lane in self._lanes:
            for name in reversed(lanes.getLastStepVehicleIDs(lane)):
                ahead = vehicles.getNextTLS(name)
                if ahead and ahead[0][0] == self._signal.id and ahead[0][1] in self._exits:
                    if ahead[0][2] > self._plan.detector_range:
                        break
                    found.append((ahead[0][2], ahead[0][1]))
        sources = {link.getTLLinkIndex(): link.getFromLane() for link in self._signal.links}
        queues: dict[Any, list[int]] = {}
        for _, index in sorted(found):
            queues.setdefault(sources[index], []).append(index)
        return list(queues.values())


def people_at(sumo: Any, signal: Signal) -> Iterator[list[int]]:
    """For each crossing that people are heading for, its link once for each of them."""
    there, onward = sumo.edge.getLastStepPersonIDs, sumo.person.getNextEdge
    for crossing in signal.crossings:
        edges = [onward(name) for kerb in crossing.kerbs for name in there(kerb)]
        if count := edges.count(crossing.edge):
            yield [crossing.lights[0][1]] * count


def _pressure(queue: Sequence[int], state: str, beyond: dict[int, float]) -> float:
    """Only those ahead of the first one at red can go."""
    served = 0.0
    for index in queue:
        if state[index] not in GREEN:
            break
        served += USE[state[index]]
    return max(0.0, served - beyond[queue[0]])


def _better(light: str, other: str) -> bool:
    return USE.get(light, 0.0) > USE.get(other, 0.0)
