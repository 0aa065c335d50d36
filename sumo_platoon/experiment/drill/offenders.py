"""Drivers who run a late red, and people who step out on red."""

from random import Random
from typing import Any

from sumo_platoon.control.site.sites import Site
from sumo_platoon.experiment.drill import Faults
from sumo_platoon.experiment.scenario.fleet import Fleet

_AFTER_RED = "junctionModel.jmDriveAfterRedTime"
_ALWAYS = "10000"  # s


class Offenders:
    """SUMO's own junction model commits the offences. This sets it up, and counts them."""

    def __init__(self, sumo: Any, sites: list[Site], fleet: Fleet, faults: Faults) -> None:
        self._sumo, self._fleet, self._faults = sumo, fleet, faults
        self._random = Random(fleet.seed)
        links = (x for site in sites for node in site.nodes for x in site.roads.links_at(node))
        self._lanes = {link.via[0]: link.light for link in links if link.light}
        self._edges = {x.edge: x.lights[0] for one in sites for x in one.crossings if x.lights}
        self._seen: set[tuple[str, str]] = set()
        self.counts = {"red_runs": 0, "red_walks": 0}

    def step(self) -> None:
        sumo, faults = self._sumo, self._faults
        if faults.late_red:
            for name in sumo.simulation.getDepartedIDList():
                if not self._fleet.is_automated(sumo, name):
                    kind = sumo.vehicle.getTypeID(name)
                    self._set(kind, f"{faults.late_red:g}")
            for lane, light in self._lanes.items():
                names = sumo.lane.getLastStepVehicleIDs(lane)
                humans = [name for name in names if not self._fleet.is_automated(sumo, name)]
                self._count("red_runs", humans, lane, light)
        if faults.jaywalkers:
            for name in sumo.simulation.getDepartedPersonIDList():
                if self._random.random() < faults.jaywalkers:
                    sumo.person.setType(name, self._reckless(sumo.person.getTypeID(name)))
            for edge, light in self._edges.items():
                self._count("red_walks", sumo.edge.getLastStepPersonIDs(edge), edge, light)

    def _set(self, kind: str, seconds: str) -> None:
        self._sumo.vehicletype.setParameter(kind, _AFTER_RED, seconds)

    def _reckless(self, kind: str) -> str:
        twin = f"{kind}@reckless"
        if twin not in self._sumo.vehicletype.getIDList():
            self._sumo.vehicletype.copy(kind, twin)
            self._set(twin, _ALWAYS)
        return twin

    def _count(self, key: str, names: list[str], place: str, light: tuple[str, int]) -> None:
        for name in names:
            if (name, place) not in self._seen:
                self._seen.add((name, place))
                state = self._sumo.trafficlight.getRedYellowGreenState(light[0])
                self.counts[key] += state[light[1]] == "r"
