"""A junction's account of its vehicles: crossings, platoons, records and interventions."""

import math
from collections.abc import Callable

from sumo_platoon.control.margins import Margins
from sumo_platoon.control.records import Intervention, Record
from sumo_platoon.control.vehicle import Vehicle
from sumo_platoon.model.timetable import Timetable
from sumo_platoon.model.trajectory import time_to_cover

_SAME_INTERVENTION = 1.0  # s without the cause, after which it counts anew
_MEMORY = 120.0  # s for which a crossing can still hold up another vehicle


class Log:
    def __init__(
        self,
        junction: str,
        margins: Margins,
        past: Timetable,
        on_record: Callable[[Record], None],
        on_intervention: Callable[[Intervention], None],
    ) -> None:
        self._junction, self._margins = junction, margins
        self._on_record, self._on_intervention = on_record, on_intervention
        self.past = past  # the vehicles that have crossed
        self._platoons = 0
        self._platoon_on: dict[str, int] = {}

    def crossed(self, vehicle: Vehicle, now: float) -> None:
        accel = (vehicle.seen_v - vehicle.was_v) / self._margins.step
        since = min(time_to_cover(vehicle.seen_x, vehicle.seen_v, -accel), self._margins.step)
        vehicle.crossing = now - self._margins.latency - since
        request = vehicle.request
        assert request is not None
        # A closed form's slot is exact, and the ties of later slots depend on that.
        self.past.book(request, vehicle.slot if vehicle.on_form else vehicle.crossing)
        if self.past.visits[request.lane].length == 1 or request.lane not in self._platoon_on:
            self._platoons += 1
            self._platoon_on[request.lane] = self._platoons
            self.past.forget(now - _MEMORY)
        vehicle.platoon = self._platoon_on[request.lane]

    def left(self, vehicle: Vehicle) -> None:
        if record := self.record(vehicle):
            self._on_record(record)

    def record(self, vehicle: Vehicle) -> Record | None:
        """None for a vehicle that was never on its way to the line."""
        if vehicle.arrival is None:
            return None
        crossing, span = vehicle.crossing, (vehicle.first_command, vehicle.last_command)
        return Record(
            id=vehicle.id,
            junction=self._junction,
            lane=vehicle.request.lane if vehicle.request else vehicle.lane,
            type=vehicle.type.name,
            entry=vehicle.entry,
            commanded=span if span[0] < math.inf else None,
            arrival=vehicle.arrival,
            crossing=crossing,
            delay=None if crossing is None else crossing - vehicle.arrival,
            platoon=vehicle.platoon,
            case=vehicle.case,
            overflow=vehicle.overflow,
            imperfect_entry=vehicle.imperfect_entry,
            tracking_error=vehicle.tracking_error,
            plan=vehicle.history,
        )

    def intervene(self, vehicle: Vehicle, cause: str, other: str | None, now: float) -> None:
        if cause != vehicle.cause or now > vehicle.cause_until:
            time = round(now - self._margins.latency + self._margins.lead, 3)
            self._on_intervention(Intervention(time, self._junction, vehicle.id, cause, other))
        vehicle.cause = cause
        vehicle.cause_until = now + _SAME_INTERVENTION + self._margins.step
