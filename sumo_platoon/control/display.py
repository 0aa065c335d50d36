"""What sumo-gui shows of the schedule: slots in parameter windows, and platoons by colour."""

import math
from itertools import count
from typing import Any

from sumo_platoon.control.vehicle import Lineup, Vehicle
from sumo_platoon.model.timetable import Timetable

# Okabe and Ito's colours, which stay distinct for colour-blind eyes.
_PALETTE = (
    (230, 159, 0, 255),
    (86, 180, 233, 255),
    (0, 158, 115, 255),
    (240, 228, 66, 255),
    (0, 114, 178, 255),
    (213, 94, 0, 255),
    (204, 121, 167, 255),
)
_SAME_PLATOON = 1.0  # s beyond the minimum headway


class Display:
    def __init__(self, api: Any, lineup: Lineup, past: Timetable, colour: str) -> None:
        self._api, self._lineup, self._separations = api, lineup, past.separations
        self._by_platoon = colour == "platoon"
        self._numbers = count()
        self._texts: dict[Vehicle, tuple[str, str]] = {}
        self._platoons: dict[Vehicle, tuple[int, bool]] = {}  # its number, and whether it leads
        self._own_colours: dict[Vehicle, tuple[int, ...]] = {}

    def show(self) -> None:
        lineup, last = self._lineup, dict[str, Vehicle]()
        for vehicle in (*lineup.booked, *lineup.queue):
            slot = f"{vehicle.slot:.2f} s" if vehicle.slot < math.inf else "none"
            if (slot, vehicle.case) != self._texts.get(vehicle):
                self._texts[vehicle] = slot, vehicle.case
                self._api.setParameter(vehicle.id, "platoon.slot", slot)
                self._api.setParameter(vehicle.id, "platoon.case", vehicle.case)
            if self._by_platoon and vehicle.request:
                self._colour(vehicle, last.get(vehicle.request.lane))
                last[vehicle.request.lane] = vehicle
        for known in (self._texts, self._platoons, self._own_colours):
            for vehicle in [v for v in known if v.x == math.inf]:
                del known[vehicle]

    def clear(self) -> None:
        for vehicle, colour in self._own_colours.items():
            if vehicle.x < math.inf:
                self._api.setColor(vehicle.id, colour)

    def _colour(self, vehicle: Vehicle, ahead: Vehicle | None) -> None:
        before = self._platoons.get(vehicle)
        if ahead and vehicle.slot <= (
            ahead.slot + self._separations[ahead.kind][vehicle.kind] + _SAME_PLATOON
        ):
            platoon = self._platoons[ahead][0], False
        elif before and (before[1] or ahead is None):
            platoon = before
        else:
            platoon = next(self._numbers), True
        self._platoons[vehicle] = platoon
        if before is None:
            self._own_colours[vehicle] = self._api.getColor(vehicle.id)
        if before is None or before[0] != platoon[0]:
            self._api.setColor(vehicle.id, _PALETTE[platoon[0] % len(_PALETTE)])
