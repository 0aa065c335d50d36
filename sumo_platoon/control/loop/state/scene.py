"""What the stages of one site's loop share."""

import math
from collections import Counter, deque
from dataclasses import dataclass, field

from sumo_platoon.control.loop.command.log import Log
from sumo_platoon.control.loop.signals.lights import Lights
from sumo_platoon.control.loop.state.call import Call
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.rules import Rules
from sumo_platoon.control.loop.state.snapshot import Body, Snapshot
from sumo_platoon.control.loop.state.vehicle import Told, Vehicle
from sumo_platoon.control.network.crossings import Crossing
from sumo_platoon.control.network.roads import Roads
from sumo_platoon.control.options import Options
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.neighbours import Neighbours
from sumo_platoon.control.site.signal_groups import SignalGroup
from sumo_platoon.control.site.sites import Site
from sumo_platoon.model.timetable import Timetable


@dataclass(slots=True)
class Agenda:
    """Work that one stage leaves for another, in place of writing to that stage's state."""

    reorder: bool = False  # at the next review
    review_at: float = -math.inf


@dataclass(slots=True)
class Shared:
    """What all sites share."""

    options: Options
    margins: Margins
    snapshot: Snapshot
    roads: Roads
    neighbours: Neighbours
    unheard: bool = False  # the last speeds sent have yet to be driven
    told: dict[Body, Told] = field(default_factory=dict)
    driving: dict[Body, Vehicle] = field(default_factory=dict)  # the passage whose plan it follows
    regions: dict[str, list["Scene"]] = field(default_factory=dict)  # by lane


@dataclass(slots=True, eq=False)
class Scene:
    site: Site
    shared: Shared
    rules: Rules
    past: Timetable  # the vehicles that have crossed
    log: Log
    lights: Lights  # the signals stage's
    agenda: Agenda = field(default_factory=Agenda)
    vehicles: dict[Body, Vehicle] = field(default_factory=dict)  # the observe stage's
    humans: dict[Vehicle, None] = field(default_factory=dict)  # those of them that have choices
    astray: dict[Vehicle, None] = field(default_factory=dict)  # those on a wrong lane at the line
    # By stop line: the ways that human drivers have gone from it.
    taken: dict[str, Counter[Movement]] = field(default_factory=dict)
    queue: list[Vehicle] = field(default_factory=list)  # the schedule stage's, in its order
    # Also the schedule stage's: the first slot of a driver who is still next door.
    expected: dict[SignalGroup, float] = field(default_factory=dict)
    claims: dict[str, Vehicle] = field(default_factory=dict)  # and who has each exit to itself
    booked: list[Vehicle] = field(default_factory=list)  # the right-of-way stage's, in order
    calls: dict[Crossing, Call] = field(default_factory=dict)  # those that somebody needs
    # The observe stage's: those that a least post-encroachment time still concerns, and until when.
    just_left: deque[tuple[Vehicle, float]] = field(default_factory=deque)

    def driven_elsewhere(self, vehicle: Vehicle) -> bool:
        """Whether it still follows a plan of the site before this one."""
        return self.shared.driving.get(vehicle.body, vehicle) is not vehicle

    def claim_against(self, vehicle: Vehicle) -> Vehicle | None:
        """One from another lane for whom it has to leave the room in its exit."""
        for way in vehicle.turns if self.claims and vehicle.way.path else ():
            other = self.claims.get(way.target)
            theirs = other.way.path if other and other.body not in vehicle.passes else None
            if theirs and theirs.movement.source != way.source:
                return other
        return None
