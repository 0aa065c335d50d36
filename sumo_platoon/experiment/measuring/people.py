"""The pedestrians of a run: their delay, and their waits at the chosen junctions."""

from collections import defaultdict
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

from sumo_platoon.control.loop.state.margins import HALTING
from sumo_platoon.control.network.crossings import crossings_at
from sumo_platoon.control.network.xml_files import elements
from sumo_platoon.experiment.measuring.outputs import FILES


class Kerbs:
    """A wait runs from a person's first halt before a crossing until they are on it."""

    def __init__(self, net: Any, nodes: Collection[str]) -> None:
        crossings = [crossing for node in nodes for crossing in crossings_at(net, node)]
        self._crossings = {crossing.edge for crossing in crossings}
        self._kerbs = sorted({kerb for crossing in crossings for kerb in crossing.kerbs})
        self._since: dict[tuple[str, str], float] = {}  # by person and crossing
        self.longest: dict[str, float] = {}  # by person
        self.waited = defaultdict[str, float](float)  # the same, in all
        self._looked = 0.0

    def look(self, sumo: Any, time: float) -> None:
        people, since = sumo.person, {}
        for kerb in self._kerbs if self._kerbs and people.getIDCount() else ():
            for name in sumo.edge.getLastStepPersonIDs(kerb):
                key = name, people.getNextEdge(name)
                halts = key in self._since or people.getSpeed(name) < HALTING
                if halts and key[1] in self._crossings:
                    since[key] = self._since.get(key, time)
                    self.longest[name] = max(self.longest.get(name, 0.0), time - since[key])
                    self.waited[name] += (time - self._looked) * (key in self._since)
        self._since, self._looked = since, time


class Walker(NamedTuple):
    delay: float
    arrived: bool


def walkers(folder: Path, since: float, kerbs: Kerbs) -> dict[str, Walker]:
    """Each person who set off from `since` on and has walked. A ride is the vehicle's delay."""
    found = {}
    for person in elements([folder / FILES["tripinfo-output"]], {"personinfo"}):
        walks = [x for x in person.findall("walk") if float(x.get("depart", -1)) >= 0]
        if walks and float(person.attrib["depart"]) >= since:
            name = person.attrib["id"]
            lost = sum(max(0.0, float(walk.get("timeLoss", 0))) for walk in walks)
            arrived = all(float(walk.get("arrival", -1)) >= 0 for walk in walks)
            # SUMO gives a walk its time loss only as it ends.
            found[name] = Walker(lost if arrived else max(lost, kerbs.waited[name]), arrived)
    return found
