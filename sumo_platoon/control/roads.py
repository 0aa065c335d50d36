"""Small questions about a sumolib network."""

from typing import Any

RAIL = frozenset({"tram", "rail_urban", "rail", "rail_electric", "rail_fast", "subway"})
_OFF_ROAD = RAIL | {"pedestrian", "wheelchair", "ship", "aircraft", "drone", "cable_car"}


def is_road(lane: Any) -> bool:
    """Whether some road vehicle may use it."""
    return not lane.getPermissions() <= _OFF_ROAD


def links_through(node: Any) -> list[Any]:
    """The connections on which vehicles, rail included, pass a node."""
    return [
        link
        for link in node.getConnections()
        if not link.getFrom().isSpecial()
        and not link.getTo().isSpecial()
        and (is_road(link.getFromLane()) or link.getFromLane().getPermissions() & RAIL)
    ]


def signal_of(node: Any) -> str | None:
    """The id of the signal that governs it, which need not be the node's own."""
    return next((str(link.getTLSID()) for link in links_through(node) if link.getTLSID()), None)
