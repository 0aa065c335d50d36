"""A crossing's place in the schedule, from the first who comes to it until it is clear again."""

import math
from dataclasses import dataclass, field

from sumo_platoon.control.loop.state.constraints import Firmness
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Vehicle
from sumo_platoon.control.network.crossings import Crossing


@dataclass(slots=True, eq=False)
class Call:
    crossing: Crossing
    kind: int  # its class in the timetable
    # Written by the signals stage.
    arrivals: list[float] = field(default_factory=list)  # at the kerb, of those who need a green
    shut: bool = False  # to vehicles: it has green, or somebody is on it or about to be
    occupied: bool = False
    clear_at: float = -math.inf  # a forecast
    # By the schedule stage.
    slot: float | None = None  # when their green is to begin
    # By the right-of-way stage.
    after: set[Vehicle] | None = None  # once it is booked: the vehicles that go first
    begins: float = math.inf  # its slot from then on
    overdue: bool = False  # they have waited so long that only safety comes first
    passes: dict["Body | Call", Firmness] = field(default_factory=dict)  # as a vehicle's

    @property
    def queued(self) -> bool:
        return bool(self.arrivals) and self.after is None

    def holds(self, vehicle: Vehicle) -> bool:
        """Whether it is booked before that vehicle."""
        if self.after is None or not self.arrivals or self in vehicle.passes:
            return False
        return vehicle not in self.after or vehicle.body in self.passes
