"""Reading a network with sumolib, and small questions about it."""

import io
import xml.etree.ElementTree as ET
import xml.sax
from functools import lru_cache
from pathlib import Path
from typing import Any

from sumo_platoon.control.network.spellings import is_on
from sumo_platoon.control.network.xml_files import open_xml
from sumo_platoon.errors import InputError

KEPT = 2  # networks, with what has been worked out for them
RAIL = frozenset({"tram", "rail_urban", "rail", "rail_electric", "rail_fast", "subway"})
_OFF_ROAD = RAIL | {"pedestrian", "wheelchair", "ship", "aircraft", "drone", "cable_car"}


def read_network(path: Path | str) -> Any:
    """With its internal lanes. Files that are alike share one, so leave it be."""
    try:
        with open_xml(Path(path)) as source:
            return _parsed(source.read())
    except Exception as error:  # sumolib passes on whatever its XML parser raises
        raise InputError(f"Cannot read the network {path}: {error}") from error


@lru_cache(KEPT)
def _parsed(content: bytes) -> Any:
    import sumolib

    reader = sumolib.net.NetReader(withInternal=True, withPedestrianConnections=True)
    xml.sax.parseString(content, reader)
    net = reader.getNet()
    root = next(ET.iterparse(io.BytesIO(content), ["start"]))[1]
    net.lefthand = is_on(root.get("lefthand"))  # sumolib does not keep this
    return net


def edge_of(lane: str) -> str:
    return lane.rpartition("_")[0]


def is_road(lane: Any) -> bool:
    """Whether some road vehicle may use it."""
    return not lane.getPermissions() <= _OFF_ROAD


def is_driven(lane: Any) -> bool:
    """Whether it is a road or a track."""
    return is_road(lane) or not RAIL.isdisjoint(lane.getPermissions())


def connections_from(lane: Any) -> list[Any]:
    """Those on which vehicles, rail included, drive on to another road."""
    if not is_driven(lane):
        return []
    return [found for found in lane.getOutgoing() if not found.getTo().getID().startswith(":")]


def connections_through(node: Any) -> list[Any]:
    return [
        found
        for edge in node.getIncoming()
        if not edge.getID().startswith(":")
        for lane in edge.getLanes()
        for found in connections_from(lane)
    ]


def is_lit(connection: Any) -> bool:
    """The track over a level crossing belongs to its signal, and has no light."""
    return bool(connection.getTLSID()) and connection.getTLLinkIndex() >= 0


def signal_of(node: Any) -> str | None:
    """The id of the signal that governs it, which need not be the node's own."""
    signals = (str(found.getTLSID()) for found in connections_through(node) if found.getTLSID())
    return next(signals, None)
