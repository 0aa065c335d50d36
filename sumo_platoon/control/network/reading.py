"""Reading a network with sumolib, and small questions about it."""

import xml.etree.ElementTree as ET
import xml.sax
from pathlib import Path
from typing import Any

from sumo_platoon.control.network.spellings import is_on
from sumo_platoon.control.network.xml_files import open_xml
from sumo_platoon.errors import InputError

RAIL = frozenset({"tram", "rail_urban", "rail", "rail_electric", "rail_fast", "subway"})
_OFF_ROAD = RAIL | {"pedestrian", "wheelchair", "ship", "aircraft", "drone", "cable_car"}


def read_network(path: Path | str) -> Any:
    """A sumolib network with its internal lanes."""
    import sumolib

    try:
        reader = sumolib.net.NetReader(withInternal=True, withPedestrianConnections=True)
        with open_xml(Path(path)) as source:
            xml.sax.parse(source, reader)
        net = reader.getNet()
        with open_xml(Path(path)) as source:  # sumolib does not keep this
            net.lefthand = is_on(next(ET.iterparse(source, ["start"]))[1].get("lefthand"))
        return net
    except Exception as error:  # sumolib passes on whatever its XML parser raises
        raise InputError(f"Cannot read the network {path}: {error}") from error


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
