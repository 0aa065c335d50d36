"""A crossing's place in the schedule, from the first who comes to it until it is clear again."""

import math
from dataclasses import dataclass, field

from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.crossings import Crossing


@dataclass(slots=True, eq=False)
class Call:
    crossing: Crossing
    kind: int  # its class in the timetable
    arrivals: list[float] = field(default_factory=list)  # at the kerb, of those who need a green
    slot: float | None = None  # when their green is to begin
    after: set[Vehicle] | None = None  # once it is booked: the vehicles that go first
    overdue: bool = False  # they have waited so long that only safety comes first
    shut: bool = False  # to vehicles: it has green, or somebody is on it or about to be
    occupied: bool = False
    leaving: dict[Vehicle, float] = field(default_factory=dict)  # until when each may drive off it
    clear_at: float = -math.inf  # a forecast

    @property
    def queued(self) -> bool:
        return bool(self.arrivals) and self.after is None

    def lets_out(self, vehicle: Vehicle, now: float) -> bool:
        return now < self.leaving.get(vehicle, -math.inf)

    def holds(self, vehicle: Vehicle) -> bool:
        """Whether it is booked before that vehicle."""
        return self.after is not None and vehicle not in self.after
