"""A junction as the controller sees it, for people to read."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from sumo_platoon.control.site.sites import Movement, Site
from sumo_platoon.control.site.zones import Zones

CAR_SIZE, BUS_SIZE = (5.0, 1.8), (12.0, 2.5)  # m
_TURNS = {"s": "straight", "l": "left", "r": "right", "t": "U-turn"}


class Meeting(NamedTuple):
    """Two movements on which vehicles could touch."""

    first: Movement
    second: Movement
    kind: str  # cross, merge, diverge, or sweep: two buses could touch, but two cars could not


@dataclass(frozen=True)
class Layout:
    site: Site
    meetings: list[Meeting]

    @classmethod
    def of(cls, site: Site) -> "Layout":
        zones, meetings = Zones(site), []
        for first, second in combinations(site.movements, 2):
            if conflict := zones.between(first, CAR_SIZE, second, CAR_SIZE):
                meetings.append(Meeting(first, second, conflict.kind))
            elif zones.between(first, BUS_SIZE, second, BUS_SIZE):
                meetings.append(Meeting(first, second, "sweep"))
        return cls(site, meetings)

    def number(self, lane: str) -> int:
        """An approach lane's number in tables and drawings, from 1."""
        return list(self.site.approaches).index(lane) + 1

    def turns(self, lane: str) -> list[str]:
        return list(dict.fromkeys(turn(m) for m in self.site.movements if m.source == lane))

    def foes(self, lane: str) -> list[int]:
        """The numbers of the other approach lanes whose traffic it meets."""
        pairs = [{first.source, second.source} for first, second, _ in self.meetings]
        others = {other for pair in pairs if lane in pair for other in pair} - {lane}
        return sorted(map(self.number, others))


def turn(movement: Movement) -> str:
    return _TURNS.get(movement.direction.lower(), movement.direction)
