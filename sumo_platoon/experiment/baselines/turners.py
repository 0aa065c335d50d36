"""A green that waits for the turners whom the stage before it has left in the junction.

They set off from rest during the yellow, which the intergreen does not allow for. SUMO's drivers
run into them, and the left-turners of four arms can block each other for good.
"""

from typing import Any

from sumo_platoon.control.network.roads import Link, Roads
from sumo_platoon.experiment.baselines.phases import GREEN, Signal
from sumo_platoon.experiment.baselines.programs import resting
from sumo_platoon.experiment.settings import SignalPlan

LOOK_EVERY = 0.4  # s
_LONGEST = 5.0  # s; a turner with a blocked exit must not stop everybody
_NEAR = 3.0  # s from the line


class Turners:
    """Only a turner whose path crosses theirs is worth a wait. Others get past, or give way."""

    def __init__(self, sumo: Any, roads: Roads, signal: Signal) -> None:
        self._sumo, self._roads, self._stages = sumo, roads, signal.stages
        self._held_since: float | None = None
        nodes = sorted({link.getJunction().getID() for link in signal.links})
        # A second internal lane begins where a turner waits.
        self._lights = {
            link: link.light[1]
            for node in nodes
            for link in roads.links_at(node)
            if len(link.via) > 1 and link.light and link.light[0] == signal.id
        }
        self.foes = [
            (old, new) for old in self._lights for new in roads.foes(old) if new in self._lights
        ]

    def hold(self, stage: int, now: float) -> bool:
        """Whether the stage, which is due, must wait a little longer."""
        state, since = self._stages[stage], now if self._held_since is None else self._held_since
        held = now - since < _LONGEST and any(
            state[self._lights[old]] not in GREEN
            and state[self._lights[new]] in GREEN
            and self._sumo.lane.getLastStepVehicleNumber(old.via[0])
            and self._about_to_enter(new)
            for old, new in self.foes
        )
        self._held_since = since if held else None
        return held

    def _about_to_enter(self, link: Link) -> bool:
        reach = _NEAR * self._roads.net.getLane(link.source).getSpeed()
        return any(
            index == self._lights[link] and distance <= reach
            for name in self._sumo.lane.getLastStepVehicleIDs(link.source)[-1:]
            for _, index, distance, _ in self._sumo.vehicle.getNextTLS(name)[:1]
        )


class HeldChanges:
    """It lengthens the last phase of each change in a resting signal's program."""

    def __init__(self, sumo: Any, turners: Turners, signal: Signal, plan: SignalPlan) -> None:
        self._lights, self._turners, self._name = sumo.trafficlight, turners, signal.id
        count = len(signal.stages)
        self._leads_to = {
            number: stage
            for number, phase in enumerate(resting(signal, plan)[count:], count)
            if (stage := int(phase["next"])) < count
        }
        self.due = 0.0

    def act(self, now: float) -> None:
        self.due = now + LOOK_EVERY
        if (stage := self._leads_to.get(self._lights.getPhase(self._name))) is None:
            return
        if (end := self._lights.getNextSwitch(self._name)) > now + 1e-6:
            self.due = end
        elif self._turners.hold(stage, now):
            self._lights.setPhaseDuration(self._name, LOOK_EVERY)
