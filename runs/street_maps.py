"""Seeded networks with what imported maps are made of, and traffic with buses.

`python runs/street_maps.py 1-40` runs each under a controller, and fails on any collision of a
controlled vehicle, any fallback, and any vehicle that never arrives. Nothing is teleported.

A map is two rows of two junctions. Each road is plain or divided, and each junction a signal or a
small roundabout. Some corners have slip lanes, and some roads a node just before the junction.
"""

import argparse
import math
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise, product
from pathlib import Path
from random import Random
from typing import Any

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.experiment.running.run import run
from sumo_platoon.experiment.running.simulator import netconvert
from sumo_platoon.experiment.settings import Settings

SHORTEST, LONGEST = 0.2, 30.0  # m, of the edges in and near a junction
OUTSIDE = 170.0  # m from a junction to the edge of the map
BUSES = 0.12  # of the vehicles
LOCAL = 0.1  # of the trips start, and as many end, on any edge at all
LANE = 3.2  # m
HEADINGS = (1, 1j, -1, -1j)


class Map:
    """Places are complex numbers. An arm has the nodes at which traffic leaves and enters."""

    def __init__(self, seed: int) -> None:
        self.draw = draw = Random(seed)
        self.nodes, self.edges = ET.Element("nodes"), ET.Element("edges")
        self.places: dict[str, complex] = {}
        self.chosen: list[str] = []
        xs, ys = ([0.0, draw.uniform(90, 220)] for _ in range(2))
        # Each street's lanes in one direction, and the width between its two sides.
        streets = {
            (axis, index): (draw.choice([1, 1, 2]), draw.choice([0, 1]) * (4 + self.length()))
            for axis, index in product((0, 1), repeat=2)
        }
        arms = {}
        for column, row in product((0, 1), repeat=2):
            name, centre = f"J{column}{row}", complex(xs[column], ys[row])
            build = self.roundabout if draw.random() < 0.25 else self.signal
            found = build(name, centre, [streets[0, row], streets[1, column]] * 2)
            arms |= {(column, row, arm): ends for arm, ends in enumerate(found)}
        for (column, row, arm), (out, into) in arms.items():
            heading, lanes = HEADINGS[arm], streets[arm % 2, column if arm % 2 else row][0]
            other = column + int(heading.real), row + int(heading.imag), (arm + 2) % 4
            if other in arms:
                self.road(arms[other][0], into, lanes)
            else:
                ends = [
                    self.node(f"{node}-end{arm}", self.places[node] + OUTSIDE * heading)
                    for node in (out, into)
                ]
                self.edge(out, ends[0], lanes)
                self.road(ends[1], into, lanes)

    def length(self) -> float:
        """As often under 2.5 m as over."""
        return math.exp(self.draw.uniform(math.log(SHORTEST), math.log(LONGEST)))

    def node(self, name: str, place: complex, **attributes: str) -> str:
        if name not in self.places:
            self.places[name] = place
            where = {"x": f"{place.real:.2f}", "y": f"{place.imag:.2f}"}
            ET.SubElement(self.nodes, "node", where | attributes, id=name)
        return name

    def edge(self, start: str, end: str, lanes: int, speed: float = 13.89) -> None:
        values = {"from": start, "to": end, "numLanes": str(lanes), "speed": str(speed)}
        if self.edges.find(f"edge[@id='{start}_{end}']") is None:
            ET.SubElement(self.edges, "edge", values, id=f"{start}_{end}", priority=str(lanes))

    def road(self, start: str, end: str, lanes: int) -> None:
        """Sometimes with a short last edge, which may have a lane more."""
        way, short = self.places[start] - self.places[end], 4 + 2 * LANE + self.length()
        if self.draw.random() < 0.4 and abs(way) > short + 30:
            near = self.node(f"{end}-from-{start}", self.places[end] + way * short / abs(way))
            self.edge(start, near, lanes)
            self.edge(near, end, lanes + self.draw.choice([0, 1]))
        else:
            self.edge(start, end, lanes)

    def signal(
        self, name: str, centre: complex, streets: list[tuple[int, float]]
    ) -> list[tuple[str, str]]:
        """One, two or four nodes, under one signal or each under its own."""
        own = {"type": "traffic_light"} | ({"tl": name} if self.draw.random() < 0.7 else {})

        def corner(toward: complex) -> str:
            offset = complex(toward.real * streets[1][1], toward.imag * streets[0][1]) / 2
            label = "".join("-o+"[1 + (x > 0) - (x < 0)] for x in (offset.real, offset.imag))
            return self.node(name + label, centre + offset, **own)

        arms = [(corner(heading * (1 - 1j)), corner(heading * (1 + 1j))) for heading in HEADINGS]
        for arm, (lanes, _) in enumerate(streets):
            if (start := arms[(arm + 2) % 4][1]) != arms[arm][0]:
                self.edge(start, arms[arm][0], lanes)
        self.chosen += {node for ends in arms for node in ends}
        arm = self.draw.randrange(4)
        right = (arm + 1) % 4
        if streets[0][1] and streets[1][1] and self.draw.random() < 0.7:  # a slip lane
            size, node = 18 + self.length() / 2, arms[arm][1]
            fork = self.node(f"{name}-fork", self.places[node] + size * HEADINGS[arm])
            join = self.node(f"{name}-join", self.places[node] + size * HEADINGS[right])
            self.edge(fork, node, streets[arm][0])
            self.edge(node, join, streets[right][0])
            self.edge(fork, join, 1, 8.33)
            arms[arm], arms[right] = (arms[arm][0], fork), (join, arms[right][1])
        return arms

    def roundabout(
        self, name: str, centre: complex, streets: list[tuple[int, float]]
    ) -> list[tuple[str, str]]:
        radius = self.draw.uniform(14, 24)
        ring = [self.node(f"{name}r{n}", centre + radius * h) for n, h in enumerate(HEADINGS)]
        for start, end in pairwise([*ring, ring[0]]):
            self.edge(start, end, 1, 8.33)
        self.chosen += ring
        return [(node, node) for node in ring]


def trips(net: Any, draw: Random, duration: float, rate: float) -> Iterator[dict[str, str]]:
    edges = net.getEdges(withInternal=False)
    starts = [edge for edge in edges if not edge.getIncoming()]
    ends = [edge for edge in edges if not edge.getOutgoing()]
    time = 0.0
    while (time := time + draw.expovariate(rate)) < duration:
        route = None
        while not route:
            both = (draw.choice(edges if draw.random() < LOCAL else x) for x in (starts, ends))
            route = net.getShortestPath(*both)[0]
        kind = "bus" if draw.random() < BUSES else "car"
        names = " ".join(edge.getID() for edge in route)
        yield {"type": kind, "depart": f"{time:.2f}", "edges": names}


def write_scenario(seed: int, folder: Path, duration: float, rate: float) -> tuple[Path, list[str]]:
    """Its configuration, and the nodes to control. `rate` is in vehicles a second."""
    plan, net = Map(seed), folder / "map.net.xml"
    folder.mkdir(parents=True, exist_ok=True)
    for root in (plan.nodes, plan.edges):
        ET.ElementTree(root).write(folder / f"{root.tag}.xml")
    files = "-n", folder / "nodes.xml", "-e", folder / "edges.xml", "-o", net
    netconvert(*files, "--no-turnarounds")
    routes = ET.Element("routes")
    ET.SubElement(routes, "vType", id="car")
    ET.SubElement(routes, "vType", id="bus", vClass="bus")
    for number, trip in enumerate(trips(read_network(net), plan.draw, duration, rate)):
        edges, lane = trip.pop("edges"), plan.draw.choice(["best", "best", "random"])
        vehicle = ET.SubElement(routes, "vehicle", trip, id=str(number), departLane=lane)
        ET.SubElement(vehicle, "route", edges=edges)
    ET.ElementTree(routes).write(folder / "map.rou.xml")
    root = ET.Element("configuration")
    values = {"net-file": net.name, "route-files": "map.rou.xml", "time-to-teleport": "-1"}
    for name, value in values.items():
        ET.SubElement(root, name, value=value)
    ET.ElementTree(root).write(folder / "map.sumocfg")
    return folder / "map.sumocfg", sorted(plan.chosen)


def drive(seed: int, folder: Path, controller: str, duration: float, rate: float) -> dict[str, Any]:
    """The summary of one map's run."""
    config, nodes = write_scenario(seed, folder / str(seed), duration, rate)
    settings = Settings.create(
        scenario=str(config), controller=controller, junctions=nodes, duration=duration, seed=seed
    )
    return run(settings, config.parent / controller)


def faults(summary: dict[str, Any]) -> dict[str, int]:
    names = "controlled_collisions", "fallbacks", "unfinished", "never_inserted"
    return {name: summary[name] for name in names if summary[name]}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("seeds", help="such as 7 or 1-40")
    add("--controller", default="platoon-tight", help="(default: %(default)s)")
    add("--duration", type=float, default=300, help="of demand, in s (default: %(default)s)")
    add("--rate", type=float, default=0.6, help="vehicles a second (default: %(default)s)")
    add("--out", type=Path, help="keep the maps and runs in this new folder")
    options = parser.parse_args()
    first, _, last = options.seeds.partition("-")
    seeds, failed = range(int(first), int(last or first) + 1), 0
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        values = {name: vars(options)[name] for name in ("controller", "duration", "rate")}
        one = partial(drive, folder=options.out or Path(scratch), **values)
        for seed, summary in zip(seeds, pool.map(one, seeds), strict=True):
            failed += bool(found := faults(summary))
            line = "{vehicles} vehicles, {mean_delay:.1f} s of delay".format_map(summary)
            print(f"{seed}: {line}", found or "", flush=True)
    print(f"{failed} of {len(seeds)} failed")
    sys.exit(bool(failed))


if __name__ == "__main__":
    main()
