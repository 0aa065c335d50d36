"""The way that a human driver most likely takes, since nobody is told."""

from collections.abc import Collection

from sumo_platoon.control.network.roads import Link, Roads

_BEYOND = 150.0  # m past the last of the regions
_MOST_LANES = 30
_PREFERENCE = "sRLrltT"


def likely_lanes(roads: Roads, lane: str, vclass: str, regions: Collection[str]) -> tuple[str, ...]:
    """Towards the next stop line, then straight on. In a junction, they start before it."""
    link = roads.link_over(lane) if lane[0] == ":" else None
    lanes, beyond = [link.source, link.target] if link else [lane], 0.0

    def oddity(link: Link) -> tuple[bool, bool, int]:
        barred = not roads.net.getLane(link.target).allows(vclass)
        return barred, not (link.light or link.target in regions), _PREFERENCE.find(link.direction)

    while beyond < _BEYOND and len(lanes) < _MOST_LANES:
        onward = [one for one in roads.links_from(lanes[-1]).values() if one.target not in lanes]
        if not onward:
            break
        lanes.append(min(onward, key=oddity).target)
        beyond += 0.0 if lanes[-1] in regions else roads.length(lanes[-1])
    return tuple(lanes)
