"""A lane's green waits for the turners whom the stage before has left in the junction.

They, and those whom they held up, set off from rest during the yellow, which the intergreen does
not allow for. SUMO's next drivers pull in before them, and hit them or block them for good.
"""

import math
from collections.abc import Iterable, Iterator
from typing import Any

from sumo_platoon.control.demand.sizes import CAR_SIZE
from sumo_platoon.control.loop.state.margins import HALTING
from sumo_platoon.control.network.roads import Link, Roads
from sumo_platoon.experiment.baselines.phases import GREEN, Signal
from sumo_platoon.experiment.baselines.programs import Phases

LOOK_EVERY = 0.4  # s
_AT_LEAST = 2.0  # s between looks, which is less than a yellow
_OUT_WITHIN = 2.0  # s from a green's start until its first vehicle is well inside
LONGEST = 8.0  # s in which none moves; a turner with a blocked exit must not stop others for ever


class Clearance:
    """Once a turner is under way, only the lanes that it sweeps are held. Others give way."""

    def __init__(self, sumo: Any, roads: Roads, signal: Signal) -> None:
        self._sumo, self._roads = sumo, roads
        nodes = sorted({link.getJunction().getID() for link in signal.links})
        links = (link for node in nodes for link in roads.links_at(node))
        self._index = {x: x.light[1] for x in links if x.light and x.light[0] == signal.id}
        turns = [link for link in self._index if link.via[1:]]  # these have a waiting place
        self._swept = {x: self._lights_of(set(turns) & set(roads.foes(x))) for x in turns}
        self.crossed = {x: self._lights_of(roads.foes(x)) for x in self._index if turns}
        self._stragglers: dict[Link, set[str]] = {}
        self._held: set[int] = set()
        self._state, self._until = "", -math.inf

    @property
    def is_holding(self) -> bool:
        return bool(self._held)

    def shown(self, state: str, now: float) -> str:
        """What the lights show in place of `state`. Each state must pass here before it begins."""
        before, self._state = self._state or state, state
        if starting := {n for n, x in enumerate(state) if x in GREEN and before[n] == "r"}:
            left = (x for x in self.crossed if state[self._index[x]] not in GREEN)
            self._stragglers = {x: self._late(x) for x in left if self.crossed[x] & starting}
            self._held |= starting
            self._until = now + LONGEST
        if self._held:
            swept = set(self._needed(now))
            # One that never got its green does not get the yellow either.
            self._held = {
                n for n in self._held if state[n] in "yY" or (n in swept and state[n] != "r")
            }
        return "".join("r" if n in self._held else light for n, light in enumerate(state))

    def _needed(self, now: float) -> Iterator[int]:
        """Until a turner has passed its waiting place, nobody sees it as being in the junction."""
        for link, names in self._stragglers.items():
            names = names and names & self._late(link)
            if any(map(self._moves, names)):
                self._until = now + LONGEST
            if not names or now >= self._until:
                continue
            trails = map(self._trails, names & self._on(link.via[1:]))
            crosses = names & self._on(link.via[:1]) or any(trails)
            yield from self.crossed[link] if crosses else self._swept[link]

    def _late(self, link: Link) -> set[str]:
        """All its turners, or those on the way straight on who are too slow to be out in time."""
        return {x for x in self._inside(link) if link.via[1:] or self._lingers(x, link)}

    def _lingers(self, name: str, link: Link) -> bool:
        left = self._roads.inside(link) - self._sumo.vehicle.getLanePosition(name)
        return bool(left > _OUT_WITHIN * self._sumo.vehicle.getSpeed(name))

    def _inside(self, link: Link) -> set[str]:
        """A long turner that slows on its exit counts until its rear is out."""
        vehicles, names = self._sumo.vehicle, self._on(link.via)
        for name in self._on([link.target] if link.via[1:] else []):
            is_in = vehicles.getLength(name) > max(CAR_SIZE.length, vehicles.getLanePosition(name))
            if is_in and vehicles.getAcceleration(name) <= 0:
                names.add(name)
        return names

    def _moves(self, name: str) -> bool:
        return bool(self._sumo.vehicle.getSpeed(name) >= HALTING)

    def _trails(self, name: str) -> bool:
        """A long body cuts the corner, and SUMO's drivers keep clear only of a car's way."""
        vehicles = self._sumo.vehicle
        return bool(vehicles.getLanePosition(name) < vehicles.getLength(name) - CAR_SIZE.length)

    def _lights_of(self, links: Iterable[Link]) -> set[int]:
        """Of all links that share a lane with those."""
        lanes = {link.source for link in links}
        return {index for link, index in self._index.items() if link.source in lanes}

    def _on(self, lanes: Iterable[str]) -> set[str]:
        return {x for lane in lanes for x in self._sumo.lane.getLastStepVehicleIDs(lane)}


class Overlay:
    """A clearance for a program that SUMO runs. That goes on unseen while a lane is held."""

    def __init__(self, sumo: Any, clearance: Clearance, signal: str, phases: Phases) -> None:
        self._lights, self._clearance, self._name = sumo.trafficlight, clearance, signal
        self._program, self._phases = self._lights.getProgram(signal), phases
        self._step, self.due = sumo.simulation.getDeltaT(), 0.0

    def act(self, now: float) -> None:
        lights, name, clearance = self._lights, self._name, self._clearance
        if was_holding := clearance.is_holding:
            lights.setProgram(name, self._program)
        number, ends = lights.getPhase(name), lights.getNextSwitch(name)
        phase, switching = self._phases[number], ends < now + self._step - 1e-6
        state = clearance.shown(str(phase["state"]), now)
        if switching and "minDur" not in phase:
            following = int(phase.get("next", (number + 1) % len(self._phases)))
            state = clearance.shown(str(self._phases[following]["state"]), now)
        if clearance.is_holding:
            lights.setRedYellowGreenState(name, state)
        soon = switching or was_holding or clearance.is_holding
        self.due = (
            now + self._step
            if soon
            else min(now + _AT_LEAST, now + (ends - now + 1e-6) // self._step * self._step)
        )
