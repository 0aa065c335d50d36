"""Writing a counted hour as a plain SUMO scenario."""

import tempfile
import xml.etree.ElementTree as ET
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.site.movements import TURNS
from sumo_platoon.experiment.counts import APPROACHES, leaves_as
from sumo_platoon.experiment.counts.design import Design
from sumo_platoon.experiment.counts.existing_plan import Plan, program
from sumo_platoon.experiment.counts.hour import Hour
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.running.simulator import netconvert
from sumo_platoon.experiment.scenario import HOUR
from sumo_platoon.experiment.scenario.config import write_config, write_xml

CENTRE, CONFIG, NETWORK, ROUTES = (
    "centre",
    "scenario.sumocfg",
    "scenario.net.xml",
    "scenario.rou.xml",
)
LEG = 400.0  # m
_ENDS = {"NB": ("north", 0, 1), "EB": ("east", 1, 0), "SB": ("south", 0, -1), "WB": ("west", -1, 0)}
_FROM_THE_CORNER = 15.0  # m at which people begin and end their walks


def write_scenario(hour: Hour, design: Design, plan: Plan | None, folder: Path) -> list[str]:
    """Returns what the user must be told."""
    roads = _Roads(design, hour)
    roads.write(folder / NETWORK, plan)
    write_xml(_demand(hour, roads), folder / ROUTES)
    write_config({"net-file": NETWORK, "route-files": ROUTES}, folder / CONFIG)
    write_csv(folder / "volumes.csv", ("movement", "volume"), hour.volumes.items())
    lost = [at for at in hour.people if at not in roads.crossed]
    return [f"The people at {at} are left out, as there is no road to cross." for at in lost]


def _exit(direction: str) -> str:
    return f"{direction}-out"


def _back(direction: str) -> str:
    return leaves_as(f"{direction}U")


class _Roads:
    """An approach's edge has its name, such as NB. The one that leaves northwards is NB-out."""

    def __init__(self, design: Design, hour: Hour) -> None:
        self._design, self._sidewalks = design, bool(hour.people)
        self._sources: dict[str, list[int]] = defaultdict(list)  # by movement, from the kerb
        for at, lanes in design.lanes.items():
            for index, turns in enumerate(lanes if design.left_hand else lanes[::-1]):
                for turn in turns:
                    self._sources[at + turn].append(index)
        self.lanes = {at: len(lanes) for at, lanes in design.lanes.items()}  # by edge
        for movement, sources in self._sources.items():
            edge = _exit(leaves_as(movement))
            self.lanes[edge] = max(self.lanes.get(edge, 1), len(sources))
        for at in hour.people:  # people need a sidewalk on each side of the leg that they cross
            if not self.lanes.keys().isdisjoint(leg := (at, _exit(_back(at)))):
                self.lanes = dict.fromkeys(leg, 1) | self.lanes
        self.crossed = [at for at in hour.people if at in self.lanes]

    def write(self, path: Path, plan: Plan | None) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            options = ["--no-turnarounds", *["--lefthand"] * self._design.left_hand]
            options += ["--walkingareas"] * self._sidewalks
            parts = {"node": self._nodes(), "edge": self._edges(), "connection": self._links()}
            for kind, elements in parts.items():
                (root := ET.Element(f"{kind}s")).extend(list(elements))
                write_xml(root, Path(scratch, kind))
                options += [f"--{kind}-files", str(Path(scratch, kind))]
            built = Path(scratch, NETWORK)
            netconvert(*options, "-o", built)
            if plan:  # built again with it, since who gives way follows from the plan
                (root := ET.Element("tlLogics")).append(self._program(built, plan))
                write_xml(root, logic := Path(scratch, "logic"))
                netconvert(*options, "--tllogic-files", logic, "-o", built)
            write_xml(
                ET.parse(built).getroot(), path
            )  # without the comment that names scratch files

    def _nodes(self) -> Iterator[ET.Element]:
        yield ET.Element("node", id=CENTRE, x="0", y="0", type="traffic_light")
        for direction, (name, x, y) in _ENDS.items():
            if _exit(direction) in self.lanes or _back(direction) in self.lanes:
                yield ET.Element("node", id=name, x=f"{LEG * x:g}", y=f"{LEG * y:g}")

    def _edges(self) -> Iterator[ET.Element]:
        for name, count in self.lanes.items():
            at = name[:2]
            ends = (_ENDS[_back(at)][0], CENTRE) if name == at else (CENTRE, _ENDS[at][0])
            values = {"id": name, "from": ends[0], "to": ends[1], "numLanes": str(count)}
            values |= {"speed": f"{self._design.speeds[at] / 3.6:.2f}"}
            yield ET.Element("edge", values | ({"sidewalkWidth": "2"} if self._sidewalks else {}))

    def _links(self) -> Iterator[ET.Element]:
        across = "R" if self._design.left_hand else "L"
        for movement, sources in self._sources.items():
            target = _exit(leaves_as(movement))
            first = (self.lanes[target] - len(sources)) * (movement[2] == across)
            for offset, source in enumerate(sources, first):
                lanes = {"fromLane": source, "toLane": offset}
                values = {key: str(index + self._sidewalks) for key, index in lanes.items()}
                yield ET.Element("connection", {"from": movement[:2], "to": target, **values})
        for at in (x for x in APPROACHES if x in self.lanes and x not in self._design.lanes):
            yield ET.Element("connection", {"from": at})
        for at in self.crossed:
            yield ET.Element("crossing", node=CENTRE, edges=f"{at} {_exit(_back(at))}")

    def _program(self, built: Path, plan: Plan) -> ET.Element:
        net, links = read_network(built), {}
        for source, target, _ in net.getTLS(CENTRE).getConnections():
            link, edge = source.getConnection(target), source.getEdge()
            turn = "" if edge.getFunction() else TURNS[link.getDirection().lower()]
            links[link] = turn and edge.getID() + turn
        return program(plan, net.getNode(CENTRE), links, "R" if self._design.left_hand else "L")


def _demand(hour: Hour, roads: _Roads) -> ET.Element:
    """Arrivals are random, at the rate of each interval."""
    root = ET.Element("routes")
    ET.SubElement(root, "vType", id="car")
    ET.SubElement(root, "vType", id="truck", vClass="truck")
    used = [movement for movement, volume in hour.volumes.items() if volume]
    for name in used:
        ET.SubElement(root, "route", id=name, edges=f"{name[:2]} {_exit(leaves_as(name))}")
    for at in roads.crossed:
        sides = (at, -_FROM_THE_CORNER), (_exit(_back(at)), _FROM_THE_CORNER)
        for (start, here), (end, there) in (sides, sides[::-1]):
            times = _random(0, HOUR, hour.people[at] / 2)
            flow = ET.SubElement(root, "personFlow", times, id=f"{start}.walk", departPos=str(here))
            ET.SubElement(flow, "walk", {"from": start, "to": end, "arrivalPos": str(there)})
    span = HOUR / len(hour.vehicles[used[0]])
    for number, counts in enumerate(zip(*map(hour.vehicles.__getitem__, used), strict=True)):
        for name, count in zip(used, counts, strict=True):
            for kind, share in (("car", 1 - hour.heavy[name]), ("truck", hour.heavy[name])):
                if count * share:
                    values = _random(number * span, span, count * share)
                    values |= {"type": kind, "departLane": "best", "departSpeed": "max"}
                    ET.SubElement(root, "flow", values, id=f"{name}.{kind}.{number}", route=name)
    return root


def _random(begin: float, span: float, count: float) -> dict[str, str]:
    return {"begin": f"{begin:g}", "end": f"{begin + span:g}", "period": f"exp({count / span:.9f})"}
