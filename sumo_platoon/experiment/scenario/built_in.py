"""The demand of the built-in networks: the paper's arrival process, or a file to replay."""

import math
import re
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.arrivals_file import read_arrivals
from sumo_platoon.experiment.inputs.limits import check_demand
from sumo_platoon.experiment.inputs.vehicle_types import parse_shares, parse_types
from sumo_platoon.experiment.running.simulator import netconvert
from sumo_platoon.experiment.scenario.config import networks, write_xml
from sumo_platoon.experiment.settings import LONGEST_DURATION, Settings, TypeSettings
from sumo_platoon.model.arrivals import Arrival, generate_arrivals
from sumo_platoon.model.vehicles import (
    CAR,
    FULL_SPEED,
    RESPONSE_TIME,
    TRUCK,
    TRUCK_SHARE,
    VehicleType,
)

RATE = 0.25  # per second and lane
APPROACH, EXIT = 2000.0, 500.0  # m, as in networks/crossing
MOST_ROADS = 64  # SUMO's junctions take 256 links; roads closer than 3° apart make no sense
SIZES = ("length", "accel", "decel", "width")
_ROADS = ("west", "south")
_HEAVY = 7.5  # m; an added type longer than this looks and emits like a truck


@dataclass(frozen=True)
class Naming:
    """How a user's arrivals appear in SUMO, which refuses many names and negative times."""

    lanes: dict[str, str] = field(default_factory=dict)  # the user's name by SUMO's lane id
    vehicles: dict[str, str] = field(default_factory=dict)  # the user's id by SUMO's
    clock: float = 0.0  # SUMO's time minus the user's, in s

    def lane(self, lane: str | None) -> str | None:
        return self.lanes.get(lane or "", lane)

    def approach(self, edge: str | None) -> str | None:
        return self.lanes.get(f"{edge}_0", edge)


def type_settings(specs: Iterable[str]) -> dict[str, dict[str, float]]:
    """`Settings.vehicle_types`, from the values of --vehicle-type."""
    found = {}
    for kind, share in parse_shares(specs, trucks=0.0).items():
        if kind not in (CAR, TRUCK):
            added = {} if kind.name in (CAR.name, TRUCK.name) else {"share": share}
            found[kind.name] = {key: getattr(kind, key) for key in SIZES} | added
    return found


def _spec(name: str, kind: TypeSettings) -> str:
    values = kind.model_dump(exclude_none=True)
    return f"{name}:" + ",".join(f"{key}={value}" for key, value in values.items())


def vehicle_shares(settings: Settings) -> dict[VehicleType, float]:
    specs = [_spec(name, kind) for name, kind in settings.vehicle_types.items()]
    default = 0.0 if settings.arrivals else TRUCK_SHARE
    return parse_shares(specs, default if settings.trucks is None else settings.trucks)


def rates_by_road(rate: Sequence[float], roads: Sequence[str]) -> dict[str, float]:
    if len(rate) not in (1, len(roads)):
        raise InputError(
            f"There are {len(rate)} rates for {len(roads)} roads ({', '.join(roads)}). "
            "Give one rate, or one for each."
        )
    return {road: rate[index % len(rate)] for index, road in enumerate(roads)}


def generate(routes: ET.Element, settings: Settings, duration: float, seed: int) -> Settings:
    """Put the paper's arrivals in the crossing's route file. Returns the settings filled in."""
    trucks = TRUCK_SHARE if settings.trucks is None else settings.trucks
    settings = settings.replace(rate=settings.rate or RATE, trucks=trucks)
    rates = rates_by_road([rate * settings.scale for rate in settings.rate or ()], _ROADS)
    shares = vehicle_shares(settings)
    check_demand(sum(min(rate, 1 / RESPONSE_TIME) for rate in rates.values()) * duration)
    _write_vehicles(routes, settings, generate_arrivals(rates, shares, duration, seed))
    return settings


def replay(routes: ET.Element, settings: Settings, net: Path) -> tuple[Naming, float, list[str]]:
    """Put a file's arrivals in the route file, and write `net` if it needs more than two roads.

    Also returns the time from the first arrival to just after the last, and warnings.
    """
    types = list(vehicle_shares(settings))
    arrivals, warnings = read_arrivals(Path(str(settings.arrivals)), types)
    lanes = sorted({arrival.lane for arrival in arrivals})
    lanes.sort(key=lambda name: name.lower() != "west")
    roads = list(_ROADS) if len(lanes) <= len(_ROADS) else _write_star(len(lanes), routes, net)
    road_of = dict(zip(lanes, roads, strict=False))
    first = math.floor(arrivals[0].time)
    span = math.floor(arrivals[-1].time) + 1 - first
    if span > LONGEST_DURATION and settings.duration is None:
        raise InputError(f"The arrivals span {span:,} s. Give them in seconds, or set --duration.")
    ids = _legal_ids([arrival.id for arrival in arrivals])
    departures = [
        replace(arrival, id=name, lane=road_of[arrival.lane], time=arrival.time - first)
        for name, arrival in zip(ids, arrivals, strict=True)
    ]
    _write_vehicles(routes, settings, departures)
    names = {f"{road}_0": lane for lane, road in road_of.items()}
    return Naming(names, ids, APPROACH / FULL_SPEED - first), span, warnings


def _legal_ids(names: Sequence[str]) -> dict[str, str]:
    """The names by ids that SUMO takes. No name that is kept has a #, so none can clash."""
    return {
        name if re.fullmatch(r"[\w.:+-]+", name, re.ASCII) else f"vehicle#{number}": name
        for number, name in enumerate(names)
    }


def define_types(routes: ET.Element, settings: Settings) -> None:
    """Change and add the types of `settings.vehicle_types`."""
    defined = {element.attrib["id"]: element for element in routes.iter("vType")}
    for name, given in settings.vehicle_types.items():
        if name.lower() in defined:
            element = defined[name.lower()]
        else:
            (kind,) = (kind for kind in parse_types([_spec(name, given)]) if kind.name == name)
            like = defined["truck" if kind.length > _HEAVY else "car"]
            element = ET.Element("vType", like.attrib, id=name, width=str(kind.width))
            routes.insert(0, element)
        for key, value in given.model_dump(include=set(SIZES), exclude_none=True).items():
            element.set(key, str(value))


def _write_vehicles(routes: ET.Element, settings: Settings, departures: Sequence[Arrival]) -> None:
    routes[:] = [element for element in routes if element.tag in ("vType", "route")]
    define_types(routes, settings)
    for one in departures:
        values = {"id": one.id, "type": one.type.name, "route": one.lane}
        entry = {"depart": f"{one.time:.3f}", "departPos": "0", "departSpeed": "desired"}
        ET.SubElement(routes, "vehicle", values | entry)


def _write_star(count: int, routes: ET.Element, net: Path) -> list[str]:
    """One-way roads through one point, so that each crosses all others. Returns their ids."""
    if count > MOST_ROADS:
        raise InputError(f"The arrivals name {count} lanes. A SUMO run takes up to {MOST_ROADS}.")
    nodes, edges, links = ET.Element("nodes"), ET.Element("edges"), ET.Element("connections")
    ET.SubElement(nodes, "node", id="centre", x="0", y="0", type="traffic_light")
    routes[:] = routes.findall("vType")
    roads = [f"road{number + 1}" for number in range(count)]
    for number, road in enumerate(roads):
        angle, onward = math.pi * number / count, f"{road}.exit"
        for name, reach in ((road, -APPROACH), (onward, EXIT)):
            x, y = reach * math.cos(angle), reach * math.sin(angle)
            ET.SubElement(nodes, "node", id=name, x=str(x), y=str(y))
            ends = {"from": name, "to": "centre"} if reach < 0 else {"from": "centre", "to": name}
            size = {"length": str(abs(reach)), "speed": str(FULL_SPEED), "spreadType": "center"}
            ET.SubElement(edges, "edge", ends | size, id=name)
        ET.SubElement(links, "connection", {"from": road, "to": onward})
        ET.SubElement(routes, "route", id=road, edges=f"{road} {onward}")
    arguments: list[str | Path] = ["-c", networks() / "crossing" / "crossing.netccfg", "-o", net]
    with tempfile.TemporaryDirectory() as scratch:
        for flag, root in (("-n", nodes), ("-e", edges), ("-x", links)):
            write_xml(root, Path(scratch, root.tag))
            arguments += [flag, Path(scratch, root.tag)]
        netconvert(*arguments, "--tls.layout", "incoming")
    return roads
