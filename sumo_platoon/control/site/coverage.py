"""The stretches of road on which a vehicle matters to some site."""

import heapq
import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from sumo_platoon.control.network.roads import LONGEST_VEHICLE, Roads
from sumo_platoon.control.site.movements import Interior


class Gap(NamedTuple):
    """The part of a lane that does not matter. `end` can lie beyond the lane's own end."""

    start: float
    end: float


EVERYWHERE = Gap(-math.inf, math.inf)


def around(interior: Interior, ends: Mapping[str, float], reach: float) -> dict[str, Gap]:
    """A site's inside, its region, `reach` metres of its exits, and the nodes on the way.

    `ends` gives the lanes of the region, each with the position where that starts.
    """
    roads, nodes = interior.roads, set(interior.nodes)
    starts = dict.fromkeys(interior.lanes, math.inf)
    for lane in ends:
        if lane.startswith(":"):
            nodes.add(roads.node_after(lane))
    for target in interior.exits:
        rest = reach + LONGEST_VEHICLE - roads.length(target)
        for lane, start in ((target, -roads.length(target)), *roads.onward(target, rest)):
            starts[lane] = max(starts.get(lane, 0.0), rest - start)
            if lane.startswith(":") and start < rest - LONGEST_VEHICLE:
                nodes.add(roads.node_after(lane))
    for link in (link for node in nodes for link in roads.links_at(node)):
        starts |= dict.fromkeys(link.via, math.inf)
        for lane, start in roads.overhangs(link.via[-1] if link.via else link.source):
            starts[lane] = max(starts.get(lane, 0.0), LONGEST_VEHICLE - start)
    gaps: dict[str, Gap] = {}
    for lane in (*starts, *ends):
        gap = Gap(starts.get(lane, -math.inf), ends.get(lane, math.inf))
        for other in roads.beside(lane):  # a vehicle can change over in any step
            _narrow(gaps, other, gap)
    return gaps


def joined(roads: Roads, coverages: Iterable[dict[str, Gap]], notice: float) -> dict[str, Gap]:
    """All in one, with the lanes from which a covered stretch is within `notice` metres."""
    gaps: dict[str, Gap] = {}
    for coverage in coverages:
        for lane, gap in coverage.items():
            _narrow(gaps, lane, gap)
    frontier = sorted((0.0 if gap.start >= 0 else gap.end, lane) for lane, gap in gaps.items())
    done = set()
    while frontier and frontier[0][0] < notice:
        distance, lane = heapq.heappop(frontier)
        if lane in done:
            continue
        done.add(lane)
        for before in roads.lanes_before(lane):
            for other in roads.beside(before):
                _narrow(gaps, other, Gap(-math.inf, roads.length(other) + distance))
                heapq.heappush(frontier, (roads.length(other) + distance, other))
    return gaps


def _narrow(gaps: dict[str, Gap], lane: str, gap: Gap) -> None:
    known = gaps.get(lane, EVERYWHERE)
    gaps[lane] = Gap(max(known.start, gap.start), min(known.end, gap.end))
