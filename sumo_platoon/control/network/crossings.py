"""The pedestrian crossings of a node."""

from dataclasses import dataclass
from typing import Any

from sumo_platoon.control.network.roads import Light, roads_of

WALKING_SPEED = 1.25  # m/s; for forecasts only
Point = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Crossing:
    edge: str
    node: str
    kerbs: tuple[str, ...]  # the walking areas at its start and at its end
    shape: tuple[Point, ...]
    length: float
    width: float
    lights: tuple[Light, ...]  # none if it has no signal
    crosses: frozenset[str]  # edges

    @property
    def duration(self) -> float:
        """How long one person is likely to take."""
        return self.length / WALKING_SPEED


def crossings_at(net: Any, node: str) -> list[Crossing]:
    """The same ones each time, since they key the caches of zones."""
    if (key := (Crossing, node)) not in (shared := roads_of(net).shared):
        shared[key] = _find(net, node)
    return list(shared[key])


def _find(net: Any, node: str) -> list[Crossing]:
    found = []
    for edge in net.getNode(node).getIncoming():
        if edge.getFunction() == "crossing":
            lane = edge.getLane(0)
            inward = [link for links in edge.getIncoming().values() for link in links]
            links = [*inward, *lane.getOutgoing()]
            found.append(
                Crossing(
                    edge=edge.getID(),
                    node=node,
                    kerbs=tuple(one.getID() for one in (*edge.getIncoming(), *edge.getOutgoing())),
                    shape=tuple(lane.getShape()),
                    length=lane.getLength(),
                    width=lane.getWidth(),
                    lights=tuple(
                        {(x.getTLSID(), x.getTLLinkIndex()) for x in links if x.getTLSID()}
                    ),
                    crosses=frozenset(one.getID() for one in edge.getCrossingEdges()),
                )
            )
    return found
