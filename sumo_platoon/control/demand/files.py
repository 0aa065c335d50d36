"""What the demand files say that SUMO has no getter for, or tells too late."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from sumo_platoon.control.demand.drivers import MARK, marked
from sumo_platoon.control.demand.sizes import CAR_SIZE, Size
from sumo_platoon.control.network.spellings import DAY, HOUR, number, seconds
from sumo_platoon.control.network.xml_files import elements

_SIZES = {  # SUMO's defaults for the road classes that are larger
    "emergency": (6.5, 2.16),
    "delivery": (6.5, 2.16),
    "truck": (7.1, 2.4),
    "bus": (12.0, 2.5),
    "coach": (14.0, 2.6),
    "trailer": (16.5, 2.55),
}
_BUILT_IN_TYPES = {"DEFAULT_BIKETYPE": "bicycle", "DEFAULT_RAILTYPE": "rail"}
_OFF_ROAD = ("rail", "tram", "subway", "ship", "aircraft", "pedestrian", "container")


class Start(NamedTuple):
    """Where vehicles are put on the road."""

    edge: str
    position: str  # SUMO's `departPos`
    size: Size


class Series(NamedTuple):
    """Departures at equal intervals."""

    first: float
    period: float = 1.0
    number: int = 1


@dataclass
class Demand:
    largest: Size = CAR_SIZE
    classes: set[str] = field(default_factory=set)  # of its vehicles
    has_people: bool = False
    has_humans: bool = False
    riders: frozenset[str] = frozenset()  # the classes that are taken to have human drivers
    departures: dict[Start, list[Series]] = field(default_factory=dict)  # unless drawn at random
    slow_arrivals: set[str] = field(default_factory=set)  # edges where one has an `arrivalSpeed`


def read_demand(files: Sequence[Path]) -> Demand:
    """From additional and route files, in SUMO's order. What is wrong in them is left to SUMO."""
    demand, sizes, routes = Demand(), dict[str, Size](), dict[str, set[tuple[str, str]]]()
    people, vehicles = {"person", "personFlow"}, {"vehicle", "trip", "flow"}
    classes, members, used = dict(_BUILT_IN_TYPES), dict[str, list[str]](), set[str]()
    definitions = {"vType", "vTypeDistribution", "route", "routeDistribution"}
    for item in elements(files, {*definitions, *people, *vehicles}):
        name = item.get("id", "")
        marks = (one.get("value") for one in item.findall("param") if one.get("key") == MARK)
        demand.has_humans |= marked(*marks) is False
        if item.tag in people:
            demand.has_people = True
        elif item.tag == "vType":
            classes[name] = item.get("vClass", "passenger")
            if not item.get("vClass", "").startswith(_OFF_ROAD):
                sizes[name] = size = _size(item)
                demand.largest = demand.largest.covering(size)
        elif item.tag == "vTypeDistribution":
            inner = (one.get("id") or one.get("refId", "") for one in item)
            members[name] = [*item.get("vTypes", "").split(), *inner]
        elif item.tag not in vehicles:
            routes[name] = set(_ends(item, routes))
        else:
            kind = item.get("type", "DEFAULT_VEHTYPE")
            size = sizes.get(kind, demand.largest)
            used.add(kind)
            for first, last in _ends(item, routes):
                if series := _series(item):
                    start = Start(first, item.get("departPos", "base"), size)
                    demand.departures.setdefault(start, []).append(series)
                if item.get("arrivalSpeed", "current") != "current":
                    demand.slow_arrivals.add(last)
    kinds = (kind for name in used for kind in members.get(name, [name]))
    demand.classes = {classes.get(kind, "passenger") for kind in kinds}
    return demand


def _size(vtype: Element) -> Size:
    length, width = _SIZES.get(vtype.get("vClass", ""), CAR_SIZE[:2])
    return Size(number(vtype.get("length")) or length, number(vtype.get("width")) or width)


def _ends(item: Element, routes: dict[str, set[tuple[str, str]]]) -> Iterator[tuple[str, str]]:
    """The first and last edge of each route that it may take."""
    if "from" in item.attrib:
        yield item.attrib["from"], item.get("to", "")
    for part in item.iter():
        if edges := part.get("edges", "").split():
            yield edges[0], edges[-1]
        for name in filter(None, (part.get("route"), part.get("refId"))):
            yield from routes.get(name, ())
        for name in part.get("routes", "").split():
            yield from routes.get(name, ())


def _series(item: Element) -> Series | None:
    if item.tag != "flow":
        return None if (time := seconds(item.get("depart"))) is None else Series(time)
    first, count = seconds(item.get("begin")) or 0.0, number(item.get("number"))
    span = (seconds(item.get("end")) or first + DAY) - first
    if rate := number(item.get("vehsPerHour") or item.get("perHour")):
        period: float | None = HOUR / rate
    elif "period" in item.attrib or "probability" in item.attrib:
        period = seconds(item.get("period"))
    else:
        period = span / count if count else None
    if not period or period < 0:
        return None
    return Series(first, period, int(count or math.ceil(span / period)))
