"""Small SUMO scenarios of our own, built with netconvert, and a way to start them."""

import subprocess
import xml.etree.ElementTree as ET
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise

import traci
from sumolib.miscutils import getFreeSocketPort

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.experiment.running.simulator import binary, netconvert

ARMS = {"north": (0, 1), "east": (1, 0), "south": (0, -1), "west": (-1, 0)}
_DRIVER = 'sigma="0" speedDev="0"'
TYPES = f"""
    <vType id="car" length="5" accel="2.6" decel="4.5" {_DRIVER}/>
    <vType id="truck" vClass="truck" length="10" accel="1.3" decel="3" {_DRIVER}/>
    <vType id="bus" vClass="bus" length="12" accel="1.2" decel="3" {_DRIVER}/>
    <vTypeDistribution id="mix" vTypes="car truck bus" probabilities="0.7 0.2 0.1"/>
"""


@dataclass
class Plan:
    """Plain XML attributes by id. The edge from node `a` to node `b` is called `a-b`."""

    nodes: dict = field(default_factory=dict)
    edges: dict = field(default_factory=dict)

    def node(self, name, x, y, **attributes):
        self.nodes[name] = {"x": x, "y": y, **attributes}
        return self

    def road(self, *nodes, both_ways=True, **attributes):
        for a, b in pairwise(nodes):
            for start, end in [(a, b), (b, a)][: 1 + both_ways]:
                ends = {"from": start, "to": end}
                self.edges[f"{start}-{end}"] = {**ends, "speed": 13.89, **attributes}
        return self

    def split(self, a, b, name, x, y, **attributes):
        """Put a node into the two-way road between `a` and `b`."""
        old = self.edges.pop(f"{a}-{b}")
        del self.edges[f"{b}-{a}"], old["from"], old["to"]
        return self.node(name, x, y, **attributes).road(a, name, b, **old)

    def network(self, folder, *options):
        folder.mkdir(parents=True, exist_ok=True)
        for tag, items in (("node", self.nodes), ("edge", self.edges)):
            root = ET.Element(f"{tag}s")
            for name, attributes in items.items():
                ET.SubElement(root, tag, {k: str(v) for k, v in attributes.items()}, id=name)
            ET.ElementTree(root).write(folder / f"{tag}s.xml")
        path = folder / "test.net.xml"
        netconvert("-n", folder / "nodes.xml", "-e", folder / "edges.xml", "-o", path, *options)
        return path

    def read(self, folder, *options):
        return read_network(self.network(folder, *options))

    def scenario(self, folder, routes="", *options, additional="", sumo=None):
        """Write a .sumocfg. `options` go to netconvert, and `sumo` into the configuration."""
        self.network(folder, *options)
        write(folder / "test.rou.xml", "routes", TYPES + routes)
        write(folder / "test.add.xml", "additional", additional)
        files = {"net-file": "test.net.xml", "route-files": "test.rou.xml"}
        values = {**files, "additional-files": "test.add.xml", **(sumo or {})}
        body = "".join(f'<{name} value="{value}"/>' for name, value in values.items())
        return write(folder / "test.sumocfg", "configuration", body)


def write(path, tag, body):
    path.write_text(f"<{tag}>{body}</{tag}>", encoding="utf-8")
    return path


def crossroads(kind="traffic_light", reach=200, **road):
    """The junction `centre`, with a two-way road to each of ARMS."""
    plan = Plan().node("centre", 0, 0, type=kind)
    for arm, (x, y) in ARMS.items():
        plan.node(arm, x * reach, y * reach).road(arm, "centre", **road)
    return plan


def main_road():
    """Crossroads with three lanes each way from west to east, and one from north to south."""
    plan = crossroads(numLanes=3)
    for arm in ("north", "south"):
        plan.road(arm, "centre", numLanes=1)
    return plan


def side_road(at, speed=13.89, **road):
    plan = crossroads(**road).split("west", "centre", "near", -at, 0, type="priority")
    return plan.node("side", -at, -100).road("side", "near", priority=-5, speed=speed)


def two_junctions(apart, first=None, second=None):
    """`centre`, and `next` east of it with the arms `top`, `east` and `bottom`."""
    plan = crossroads().node("east", apart + 200, 0)
    plan.nodes["centre"] |= first or {}
    plan.split("centre", "east", "next", apart, 0, **{"type": "traffic_light", **(second or {})})
    return plan.node("top", apart, 200).node("bottom", apart, -200).road("top", "next", "bottom")


def divided(between, lanes=1):
    """Two divided roads cross at `nw`, `ne`, `se` and `sw`, with edges of `between` metres."""
    plan, half = Plan(), 7.0
    corners = {"nw": (-1, 1), "ne": (1, 1), "se": (1, -1), "sw": (-1, -1)}
    for name, (x, y) in corners.items():
        side = half + max(between, 2) / 2 + 1.6 * (lanes - 1)
        plan.node(name, x * side, y * side, type="traffic_light", tl="all")
    sides = {"east": "sw se", "west": "ne nw", "north": "se ne", "south": "nw sw"}
    for way, inner in sides.items():
        (first, last), (dx, dy) = inner.split(), ARMS[way]
        x, y = plan.nodes[first]["x"], plan.nodes[first]["y"]
        plan.node(f"{way}ward", x - 150 * dx, y - 150 * dy).node(way, x + 170 * dx, y + 170 * dy)
        plan.road(f"{way}ward", first, last, way, both_ways=False, numLanes=lanes)
        plan.edges[f"{first}-{last}"]["length"] = between
    return plan


def triangle(length):
    """One signal of three nodes. The road `fork-cross`, of that length, joins two of them."""
    plan = Plan().node("south", 0, -150).node("north", 0, 150).node("west", -150, 30)
    plan.node("top", -30, 180).node("bottom", -30, -150)
    for name, place in {"fork": (0, 0), "link": (-30, 0), "cross": (-30, 30)}.items():
        plan.node(name, *place, type="traffic_light", tl="all")
    for way in ("south fork north", "fork cross west", "top cross link bottom", "link fork"):
        plan.road(*way.split(), both_ways=False)
    plan.edges["cross-link"]["length"] = plan.edges["link-fork"]["length"] = 2
    plan.edges["fork-cross"]["length"] = length
    return plan


def across(plan, period=30, **attributes):
    """A flow from each one-way entry to each exit."""
    entries = [name for name, edge in plan.edges.items() if edge["from"].endswith("ward")]
    exits = [name for name, edge in plan.edges.items() if edge["to"] in ARMS]
    return "".join(flow(a, b, period, **attributes) for a in entries for b in exits)


def flow(start, end, period=8, begin=0, duration=50, inside="", **attributes):
    """Random departures from the edge `start` to the edge `end`."""
    defaults = {"id": f"{start}.{end}", "type": "mix", "departLane": "best", "departSpeed": "max"}
    times = {"begin": begin, "end": begin + duration, "period": f"exp({1 / period})"}
    values = {**defaults, "from": start, "to": end, **times, **attributes}
    text = " ".join(f'{name}="{value}"' for name, value in values.items())
    return f"<flow {text}>{inside}</flow>"


def trip(name, way, depart=0, before=40, speed="max", lane=0, kind="car"):
    """`way` is its first and last edge. It starts so many metres `before` the first one ends."""
    start, end = way.split()
    return (
        f'<trip id="{name}" type="{kind}" depart="{depart}" departPos="{-before}" from="{start}" '
        f'departLane="{lane}" departSpeed="{speed}" to="{end}"/>'
    )


def every_turn(plan, period=30, **attributes):
    """A flow between each two dead ends, so that every junction has every movement."""
    ways_out = {}
    for name, edge in plan.edges.items():
        ways_out.setdefault(edge["from"], []).append(name)
    entries = [names[0] for names in ways_out.values() if len(names) == 1]
    exits = {entry: "-".join(reversed(entry.split("-"))) for entry in entries}
    return "".join(
        flow(a, exits[b], period, **attributes) for a in entries for b in entries if a != b
    )


@contextmanager
def over_a_socket(arguments, label="default"):
    port = getFreeSocketPort()
    with subprocess.Popen([binary("sumo"), *arguments, "--remote-port", str(port)]) as process:
        try:
            connection = traci.connect(
                port, 600, proc=process, waitBetweenRetries=0.05, label=label
            )
            traci.switch(label)
            yield connection
            connection.close()
        finally:
            process.kill()
