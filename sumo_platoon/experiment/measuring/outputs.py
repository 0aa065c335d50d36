"""Asking SUMO for the outputs that the measures need, and reading them."""

import gzip
import re
import xml.etree.ElementTree as ET
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from sumo_platoon.control.network.reading import connections_through
from sumo_platoon.control.network.xml_files import elements, open_xml
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.config import NO_FILE, is_output, write_xml
from sumo_platoon.experiment.scenario.copies import OUTPUTS

FILES = {
    "tripinfo-output": "tripinfo.xml",
    "statistic-output": "statistics.xml",
    "collision-output": "collisions.xml",
    "queue-output": "queues.xml",
    "error-log": "sumo.log",
}
STOP_LINES = "stop-lines.xml"
QUEUE_PERIOD = 5.0  # s
_TAIL = 200  # bytes
_ROOT_ENDS = re.compile(rb"\n(</[^<>]+>|<[^<>]+/>)\s*$")  # all other elements are indented
_WITH_PEOPLE = ("crossing", "walkingarea", "sharedLane", "junctionPedestrian")


class Crossing(NamedTuple):
    time: float
    lane: str


class Collision(NamedTuple):
    time: float
    vehicles: tuple[str, str]
    lane: str
    with_person: bool = False  # who is then the second


def request(scenario: Scenario) -> dict[str, Path]:
    """Add our outputs to the options. Returns where the user wanted the same ones, by our name."""
    options = scenario.options
    wanted = {
        FILES[name]: scenario.folder / options[name]
        for name in FILES
        if options.get(name, NO_FILE[0]) not in NO_FILE
    }
    for path in wanted.values():
        if path.name.endswith((".csv", ".csv.gz", ".parquet")):
            raise InputError(f"Cannot write {path}. The measures need this output as XML.")
    if "queue-output" not in options:
        options["queue-output.period"] = str(round(QUEUE_PERIOD / scenario.step) * scenario.step)
    options.setdefault("precision", "3")
    options.setdefault("no-warnings", "true")  # they still go to the log
    options |= FILES | {
        "tripinfo-output.write-unfinished": "true",
        "tripinfo-output.write-undeparted": "true",
        "device.emissions.probability": "1",
    }
    _write_stop_lines(scenario)
    return wanted


def _write_stop_lines(scenario: Scenario) -> None:
    root = ET.Element("additional")
    links = [
        link
        for node in scenario.junctions
        for link in connections_through(scenario.net.getNode(node))
    ]
    for lane in dict.fromkeys(link.getFromLane() for link in links):
        where = {"lane": lane.getID(), "pos": str(lane.getLength()), "friendlyPos": "true"}
        ET.SubElement(
            root, "instantInductionLoop", where, id=f"line:{lane.getID()}", file=STOP_LINES
        )
    write_xml(root, scenario.folder / "stop-lines.add.xml")
    scenario.add("stop-lines.add.xml")


def deliver(folder: Path, wanted: dict[str, Path]) -> None:
    """SUMO writes each output once, so the user's are copies of ours."""
    for name, path in wanted.items():
        content = (folder / name).read_bytes()
        path.write_bytes(gzip.compress(content) if path.suffix == ".gz" else content)


def trip_infos(folder: Path) -> Iterator[dict[str, str]]:
    """Each vehicle's attributes, with those of its emissions."""
    for trip in elements([folder / FILES["tripinfo-output"]], {"tripinfo"}):
        emissions = trip.find("emissions")
        yield trip.attrib | ({} if emissions is None else emissions.attrib)


def first_crossings(folder: Path) -> dict[str, Crossing]:
    crossings: dict[str, Crossing] = {}
    if (folder / STOP_LINES).exists():
        for event in elements([folder / STOP_LINES], {"instantOut"}):
            if event.get("state") == "enter":
                found = Crossing(float(event.attrib["time"]), event.attrib["id"].partition(":")[2])
                crossings.setdefault(event.attrib["vehID"], found)
    return crossings


def collisions(folder: Path) -> list[Collision]:
    """Every report. SUMO may report one pair several times."""
    return [
        Collision(
            float(found["time"]),
            (found["collider"], found["victim"]),
            found["lane"],
            found["type"] in _WITH_PEOPLE,
        )
        for element in elements([folder / FILES["collision-output"]], {"collision"})
        for found in [element.attrib]
    ]


def safety_counts(folder: Path) -> dict[str, int]:
    root = ET.parse(folder / FILES["statistic-output"]).getroot()
    safety, teleports = root.findall("safety")[0].attrib, root.findall("teleports")[0].attrib
    return {
        "teleports": int(teleports["total"]),
        "emergency_brakings": int(safety["emergencyBraking"]) + int(safety["emergencyStops"]),
    }


def cut_short(scenario: Scenario) -> list[Path]:
    """The outputs that end in mid-air. SUMO says nothing when it cannot write on."""
    named = (x for name in filter(is_output, scenario.options) for x in scenario.paths(name))
    paths = dict.fromkeys([*named, *sorted(scenario.folder.glob(f"{OUTPUTS}/*"))])
    return [path for path in paths if path.is_file() and not _is_whole(path)]


def _is_whole(path: Path) -> bool:
    try:
        with open_xml(path) as file:
            head, end = file.read(_TAIL), b""
            if path.suffix != ".gz":
                file.seek(max(len(head), path.stat().st_size - _TAIL))
            while more := file.read(1 << 20):
                end = (end + more)[-_TAIL:]
    except (EOFError, OSError, zlib.error):
        return False
    end = (head + end)[-_TAIL:]
    if head.startswith(b"PAR1"):
        return end.endswith(b"PAR1")
    if head.startswith(b"<?xml"):
        return bool(_ROOT_ENDS.search(end))
    return not end or end.endswith(b"\n")
