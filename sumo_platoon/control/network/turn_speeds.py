"""How fast a turn can be driven, by the rule that netconvert applies to a new network."""

import math
from itertools import pairwise

from sumo_platoon.control.network.roads import Link, Roads

TURN_LIMIT = 5.5  # m/s² sideways; netconvert's --junctions.limit-turn-speed
_STRAIGHT = math.radians(15)  # of a turn's angle do not count
_TINY = 1.0  # m; the radius of a shorter link means nothing


def turn_speed(roads: Roads, link: Link, sideways: float) -> float:
    """In m/s. Infinite where there is no turn to speak of."""
    angle = abs(roads.angle(link.source, link.target)) - _STRAIGHT
    shapes = (roads.net.getLane(lane).getShape() for lane in link.via)
    length = sum(math.dist(*ends) for shape in shapes for ends in pairwise(shape))
    if angle <= 0 or length <= _TINY:
        return math.inf
    return math.sqrt(sideways * (length / angle + roads.net.getLane(link.source).getWidth() / 4))
