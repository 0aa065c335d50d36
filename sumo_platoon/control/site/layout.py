"""A site as the controller sees it, for people to read."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from sumo_platoon.control.demand.sizes import CAR_SIZE, Size
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.sites import Site
from sumo_platoon.control.site.zones import Zones

BUS_SIZE = Size(12.0, 2.5)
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
        zones, meetings = Zones.of(site.interior), []
        for first, second in combinations(site.interior.movements, 2):
            if conflicts := zones.between(first, CAR_SIZE, second, CAR_SIZE):
                meetings.append(Meeting(first, second, conflicts[0].kind))
            elif zones.between(first, BUS_SIZE, second, BUS_SIZE):
                meetings.append(Meeting(first, second, "sweep"))
        return cls(site, meetings)

    @property
    def title(self) -> str:
        others = len(self.site.nodes) - 1
        return f"junction {self.site.id}" + (f" and {others} more" if others else "")

    def number(self, lane: str) -> int:
        """An approach lane's number in tables and drawings, from 1."""
        return list(self.site.approaches).index(lane) + 1

    def turns(self, lane: str) -> list[str]:
        return list(
            dict.fromkeys(turn(m) for m in self.site.interior.movements if m.source == lane)
        )

    def foes(self, lane: str) -> list[int]:
        """The numbers of the other approach lanes whose traffic it meets."""
        pairs = [{first.source, second.source} for first, second, _ in self.meetings]
        others = {other for pair in pairs if lane in pair for other in pair} - {lane}
        return sorted(map(self.number, others))


def turn(movement: Movement) -> str:
    return _TURNS.get(movement.direction.lower(), movement.direction)
