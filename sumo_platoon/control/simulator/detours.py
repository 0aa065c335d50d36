"""A way back to its route for a vehicle that has to miss its turn."""

from collections.abc import Sequence
from typing import Any

from sumo_platoon.control.demand.drivers import type_name
from sumo_platoon.control.loop.state.commands import Detour


def take_detour(connection: Any, name: str, detour: Detour) -> None:
    """It keeps its stops and its destination. Without a way back, it stays where it is."""
    # Given the vehicle's own copy of its type, SUMO would free that along with its search.
    kind, (here, *rest) = type_name(connection.vehicle.getTypeID(name), name), detour.edges
    for index, edge in enumerate(rest):
        found: list[Sequence[str]] = [
            connection.simulation.findRoute(turn, edge, kind).edges for turn in detour.turns
        ]
        if way := min(filter(None, found), key=len, default=None):
            connection.vehicle.setRoute(name, [here, *way, *rest[index + 1 :]])
        if way or edge == detour.stop:
            return
