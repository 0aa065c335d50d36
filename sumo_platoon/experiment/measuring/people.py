"""The pedestrians of a run: their delay, and their waits at the chosen junctions."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from sumo_platoon.control.network.crossings import crossings_at
from sumo_platoon.control.network.xml_files import elements
from sumo_platoon.experiment.measuring.outputs import FILES

_STANDING = 0.1  # m/s


class Kerbs:
    """A wait runs from a person's first halt before a crossing until they are on it."""

    def __init__(self, net: Any, nodes: Collection[str]) -> None:
        crossings = [crossing for node in nodes for crossing in crossings_at(net, node)]
        self._crossings = {crossing.edge for crossing in crossings}
        self._kerbs = sorted({kerb for crossing in crossings for kerb in crossing.kerbs})
        self._since: dict[tuple[str, str], float] = {}  # by person and crossing
        self.longest: dict[str, float] = {}  # by person

    def look(self, sumo: Any, time: float) -> None:
        people, since = sumo.person, {}
        for kerb in self._kerbs if self._kerbs and people.getIDCount() else ():
            for name in sumo.edge.getLastStepPersonIDs(kerb):
                key = name, people.getNextEdge(name)
                halts = key in self._since or people.getSpeed(name) < _STANDING
                if halts and key[1] in self._crossings:
                    since[key] = self._since.get(key, time)
                    self.longest[name] = max(self.longest.get(name, 0.0), time - since[key])
        self._since = since


def walking_delays(folder: Path, since: float) -> dict[str, float]:
    """For each person who set off from `since` on and walks. A ride is the vehicle's delay."""
    return {
        person.attrib["id"]: sum(max(0.0, float(walk.get("timeLoss", 0))) for walk in walks)
        for person in elements([folder / FILES["tripinfo-output"]], {"personinfo"})
        if (walks := person.findall("walk")) and float(person.attrib["depart"]) >= since
    }
