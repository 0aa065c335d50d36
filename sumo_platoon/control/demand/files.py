"""What the demand files say that SUMO has no getter for, or tells too late."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element

from sumo_platoon.control.demand.drivers import HANDS_OVER, MARK, marked
from sumo_platoon.control.demand.sizes import CAR_SIZE, Size
from sumo_platoon.control.network.spellings import DAY, HOUR, is_on, number, seconds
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
_MODES = {"car": "DEFAULT_VEHTYPE", "bicycle": "DEFAULT_BIKETYPE"}
_PEOPLE, _VEHICLES = ("person", "personFlow"), ("vehicle", "trip", "flow")
_DEFINITIONS = ("vType", "vTypeDistribution", "route", "routeDistribution")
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
    hands_over: bool = False  # some vehicles have the take-over device
    riders: frozenset[str] = frozenset()  # the classes that are taken to have human drivers
    departures: dict[Start, list[Series]] = field(default_factory=dict)  # unless drawn at random
    slow_arrivals: set[str] = field(default_factory=set)  # edges where one has an `arrivalSpeed`


def read_demand(files: Sequence[Path]) -> Demand:
    """From additional and route files, in SUMO's order. What is wrong in them is left to SUMO."""
    reader = _Reader()
    for item in elements(files, {*_PEOPLE, *_VEHICLES, *_DEFINITIONS}):
        reader.read(item)
    return reader.finish()


class _Reader:
    def __init__(self) -> None:
        self._demand, self._used = Demand(), set[str]()
        self._types = {name: {"vClass": vclass} for name, vclass in _BUILT_IN_TYPES.items()}
        self._members: dict[str, list[str]] = {}  # of each distribution of types
        self._routes: dict[str, set[tuple[str, str]]] = {}

    def read(self, item: Element) -> None:
        name, demand = item.get("id", ""), self._demand
        values = {one.get("key"): one.get("value") for one in item.findall("param")}
        demand.hands_over |= is_on(values.get(HANDS_OVER))
        demand.has_humans |= marked(values.get(MARK)) is False or demand.hands_over
        if item.tag in _PEOPLE:
            demand.has_people = True
            for trip in item.iter("personTrip"):
                self._used.update(trip.get("vTypes", "").split())
                self._used.update(_MODES.get(x, "") for x in trip.get("modes", "").split())
        elif item.tag == "vType":
            self._types[name] = kind = self._types.get(item.get("refId", ""), {}) | item.attrib
            if not kind.get("vClass", "").startswith(_OFF_ROAD):
                demand.largest = demand.largest.covering(_size(kind))
        elif item.tag == "vTypeDistribution":
            inner = (one.get("id") or one.get("refId", "") for one in item)
            self._members[name] = [*item.get("vTypes", "").split(), *inner]
        elif item.tag in _VEHICLES:
            self._read_vehicle(item)
        else:
            self._routes[name] = set(_ends(item, self._routes))

    def finish(self) -> Demand:
        kinds = (kind for name in self._used - {""} for kind in self._members.get(name, [name]))
        self._demand.classes = {self._types.get(x, {}).get("vClass", "passenger") for x in kinds}
        return self._demand

    def _read_vehicle(self, item: Element) -> None:
        demand, name = self._demand, item.get("type", "DEFAULT_VEHTYPE")
        kind = self._types.get(name)
        on_road = kind is not None and not kind.get("vClass", "").startswith(_OFF_ROAD)
        size = _size(kind) if kind and on_road else demand.largest
        self._used.add(name)
        for first, last in _ends(item, self._routes):
            if series := _series(item):
                start = Start(first, item.get("departPos", "base"), size)
                demand.departures.setdefault(start, []).append(series)
            if item.get("arrivalSpeed", "current") != "current":
                demand.slow_arrivals.add(last)


def _size(kind: Mapping[str, str]) -> Size:
    length, width = _SIZES.get(kind.get("vClass", ""), CAR_SIZE[:2])
    return Size(number(kind.get("length")) or length, number(kind.get("width")) or width)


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
