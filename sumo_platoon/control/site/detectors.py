"""Control regions in SUMO's own terms: lane-area detectors that end at the stop line."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from sumo_platoon.control.network.reading import connections_through, is_road, signal_of
from sumo_platoon.control.network.spellings import is_on
from sumo_platoon.control.network.xml_files import elements

PREFIX = "platoon"
MARK = "platoon.region"
# A detector that only marks a region counts no type. Counting would slow SUMO by a third.
IDLE = {"vTypes": MARK}
_SLIVER = 0.2  # m; SUMO warns of a detector that starts nearer than this to a lane's end


def marked_in_files(net: Any, additional_files: Sequence[Path]) -> dict[str, float]:
    """Region lengths in m by last lane, without starting SUMO."""
    regions: dict[str, float] = {}
    for detector in _detectors(additional_files):
        marks = {param.get("key"): param.get("value", "") for param in detector.iter("param")}
        names = detector.get("lanes", detector.get("lane", "")).split()
        if not (names and is_marked(detector.get("id", ""), marks.get(MARK, ""))):
            continue
        try:
            length = _length(net, detector, [net.getLane(name) for name in names])
        except (LookupError, ValueError):
            continue  # SUMO gives the better reason when it loads the file
        regions[names[-1]] = max(length, regions.get(names[-1], 0.0))
    return regions


def write_regions(
    net: Any,
    junction_ids: Sequence[str],
    length: float,
    path: Path,
    existing_additional_files: Sequence[Path] = (),
) -> None:
    """Write a detector for each approach lane that the user has not marked.

    It is `length` m long, or ends where the road does or at the junction with a signal or a
    controller before it. Where roads join, it follows the one that comes straight on.
    """
    marked = marked_in_files(net, existing_additional_files)
    taken = {detector.get("id") for detector in _detectors(existing_additional_files)}
    root = ElementTree.Element("additional")
    for junction in junction_ids:
        links = connections_through(net.getNode(junction))
        for last in dict.fromkeys(link.getFromLane() for link in links):
            if last.getID() in marked:
                continue
            lanes, start = _upstream(net, last, length, junction_ids)
            name = f"{PREFIX}_{last.getID()}"
            while name in taken:
                name += "_"
            where = {"lanes" if len(lanes) > 1 else "lane": " ".join(x.getID() for x in lanes)}
            ends = {"pos": f"{start:.2f}", "endPos": str(last.getLength()), "friendlyPos": "true"}
            values = {"id": name, **where, **ends, "file": "NUL", **IDLE}
            ElementTree.SubElement(root, "laneAreaDetector", values)
    ElementTree.indent(root, "    ")
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)


def is_marked(name: str, mark: str) -> bool:
    return is_on(mark) if mark else name.startswith(PREFIX)


def _detectors(files: Sequence[Path]) -> list[ElementTree.Element]:
    return list(elements(files, {"laneAreaDetector", "e2Detector"}))


def _length(net: Any, detector: ElementTree.Element, lanes: list[Any]) -> float:
    """From the detector's start to the end of its last lane."""
    first = float(lanes[0].getLength())
    if "pos" in detector.attrib or "length" not in detector.attrib:
        start = float(detector.get("pos", "0"))
        total = first - start if start >= 0 else -start
    else:
        end = float(detector.get("endPos", first))
        total = float(detector.attrib["length"]) + (first - end if end >= 0 else -end)
    for before, lane in pairwise(lanes):
        link = before.getConnection(lane)
        total += lane.getLength() + (_inside(net, link) if link else 0.0)
    return total


def _inside(net: Any, link: Any) -> float:
    """The length of a connection's internal lanes."""
    total = 0.0
    while link.getViaLaneID():
        lane = net.getLane(link.getViaLaneID())
        total, link = total + lane.getLength(), lane.getOutgoing()[0]
    return total


def _upstream(
    net: Any, last: Any, length: float, controlled: Collection[str]
) -> tuple[list[Any], float]:
    """The lanes of a region in driving order, and where on the first it starts."""
    lanes, left = [last], length - last.getLength()
    while left > 0:
        node = lanes[0].getEdge().getFromNode()
        links = [
            link
            for link in connections_through(node)
            if link.getToLane() is lanes[0]
            and link.getDirection() not in "tT"
            and is_road(link.getFromLane())
            and link.getFromLane() not in lanes
        ]
        if not links or node.getID() in controlled or signal_of(node):
            break
        link = max(links, key=lambda x: (x.getDirection() == "s", x.getFrom().getPriority()))
        if left <= _inside(net, link) + _SLIVER:
            break
        lanes.insert(0, link.getFromLane())
        left -= _inside(net, link) + lanes[0].getLength()
    return lanes, max(0.0, -left)
