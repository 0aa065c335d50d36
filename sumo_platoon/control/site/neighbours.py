"""The junctions near a site that SUMO runs, and that commanded vehicles pass."""

import math
from collections.abc import Sequence
from functools import cache

from sumo_platoon.control.network.crossings import crossings_at
from sumo_platoon.control.network.roads import LONGEST_VEHICLE, Link
from sumo_platoon.control.site.coverage import EVERYWHERE, Gap
from sumo_platoon.control.site.movements import Interior, Movement
from sumo_platoon.control.site.sites import Site
from sumo_platoon.control.site.zones import Zones

_ONCOMING = 150.0  # m before the far end of a single track
_SIGHT = 60.0  # m before such a junction from which its traffic is watched


class Neighbours:
    def __init__(self, sites: Sequence[Site], reach: float) -> None:
        """`reach` is the time after leaving a site within which a junction counts as near."""
        self._roads = roads = sites[0].roads
        lanes = {lane for site in sites for lane in site.entries}
        for lane in (lane for site in sites for lane in site.interior.exits):
            rest = reach * roads.net.getLane(lane).getSpeed() - roads.length(lane)
            lanes.update(near for near, _ in roads.onward(lane, rest))
        nodes = {roads.node_after(lane) for lane in lanes if lane[0] == ":"}
        links = [
            x
            for node in sorted(nodes.difference(sites[0].controlled))
            for x in roads.links_at(node)
        ]
        self.links = set(filter(roads.is_contested, links))
        # The lanes in and before them, each with the position from which it matters.
        self.lanes = roads.leading_to({link.source for link in self.links}, _SIGHT)
        self.lanes |= {lane: 0.0 for link in self.links for lane in link.via}
        own = (link for site in sites for node in site.nodes for link in roads.links_at(node))
        for link in (other for one in (*self.links, *own) for other in roads.against(one)):
            self.lanes |= roads.leading_to([link.source], _ONCOMING) | dict.fromkeys(
                (*link.via, link.target), 0.0
            )
        self._interior = Interior.of(roads, [])
        self.zones, self.movement = Zones.of(self._interior), cache(self._movement)
        self.crossing = {x.edge: x for node in nodes for x in crossings_at(roads.net, node)}

    @property
    def coverage(self) -> dict[str, Gap]:
        gaps = {lane: Gap(-math.inf, start) for lane, start in self.lanes.items()}
        for link in self.links:
            for lane, start in self._roads.overhangs_askew(link.via[-1]):
                known = gaps.get(lane, EVERYWHERE)
                gaps[lane] = Gap(max(known.start, LONGEST_VEHICLE - start), known.end)
        return gaps

    def _movement(self, link: Link) -> Movement:
        return self._interior.movement((link.source, link.target))
