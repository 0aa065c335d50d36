"""Where SUMO will put vehicles on the road in reach of a site's traffic."""

from collections.abc import Iterable, Mapping

from sumo_platoon.control.demand.files import Start
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.network.roads import LONGEST_VEHICLE
from sumo_platoon.control.network.spellings import number
from sumo_platoon.control.site.movements import Interior
from sumo_platoon.control.site.poses import RUN_OUT, RUN_UP
from sumo_platoon.control.site.zones import Spot

_BASE = 0.1  # m from a lane's start to the rear


def spots_of(
    interior: Interior, distances: Mapping[str, float], starts: Iterable[Start]
) -> dict[Start, list[Spot]]:
    """A spot for each lane, since SUMO chooses the lane at the last moment."""
    length = interior.roads.length
    # The front positions that can matter on each lane.
    near = {lane: (distance - RUN_UP, length(lane)) for lane, distance in distances.items()}
    near |= {lane: (0.0, length(lane)) for lane in interior.lanes}
    for lane in interior.exits:
        near[lane] = 0.0, near[lane][1] if lane in near else LONGEST_VEHICLE + RUN_OUT
    by_edge: dict[str, list[str]] = {}
    for lane in near:
        by_edge.setdefault(edge_of(lane), []).append(lane)
    spots: dict[Start, list[Spot]] = {}
    for start in starts:
        for lane in by_edge.get(start.edge, ()):
            first, last = _fronts(start, length(lane))
            first, last = max(first, near[lane][0]), min(last, near[lane][1])
            if first <= last:
                spots.setdefault(start, []).append(Spot(lane, first, last, start.size))
    return spots


def _fronts(start: Start, length: float) -> tuple[float, float]:
    position = start.size[0] + _BASE if start.position == "base" else number(start.position)
    if position is None:
        return 0.0, length
    position = min(max(0.0, position + length * (position < 0)), length)
    return position, position
