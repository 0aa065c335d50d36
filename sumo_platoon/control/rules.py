"""What a junction's geometry means for pairs of vehicles: zones, gaps and nominal separations."""

import math
from dataclasses import replace
from typing import NamedTuple

from sumo_platoon.control.conflicts import SAMPLING, Conflict, Size, Zones, size_class
from sumo_platoon.control.driver import Driver
from sumo_platoon.control.margins import Margins
from sumo_platoon.control.network import Movement, Site
from sumo_platoon.control.options import Options
from sumo_platoon.model.braking_rule import release_times, shortfall
from sumo_platoon.model.separation import SeparationTable, crossing_lanes, same_lane
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import JUNCTION_WIDTH, VehicleType

ZONE_MARGIN = 0.5  # m that a plan keeps from a zone beyond what the guard demands
LINE_MARGIN = 0.2  # m between a waiting vehicle and the stop line
_EXACT_TYPES = 12  # later types are rounded, so that a type distribution makes few kinds


class Kind(NamedTuple):
    """Vehicles that the scheduler treats alike."""

    movement: Movement
    type: VehicleType
    speed: float
    headway: float
    min_gap: float


class Rules:
    def __init__(self, site: Site, options: Options, margins: Margins) -> None:
        self._site, self._options, self._margins = site, options, margins
        self._zones = Zones(site)
        rule = options.separation
        self._table = rule if isinstance(rule, SeparationTable) else SeparationTable()
        self._kinds: list[Kind] = []
        self._indices: dict[Kind, int] = {}
        self._types: set[tuple[VehicleType, float, float]] = set()
        self._largest: Size = 0.0, 0.0
        self._first_zones: dict[tuple[str, Size], float] = {}

    def admit(self, vehicle: VehicleType) -> bool:
        """Take note of a vehicle's size. True if it moves the places where others may wait."""
        length, width = size_class(vehicle)
        largest = max(length, self._largest[0]), max(width, self._largest[1])
        if grew := largest != self._largest:
            self._largest = largest
            self._first_zones.clear()
        return grew

    def hold(self, source: str, vehicle: VehicleType) -> float:
        """The last position on an approach lane at which a vehicle may wait."""
        zone = self.planned_enter(self.first_zone(source, vehicle), vehicle) - 0.1
        return min(zone, -LINE_MARGIN - self._margins.pad(vehicle))

    def first_zone(self, source: str, vehicle: VehicleType) -> float:
        """Up to here, nothing from another lane can touch it."""
        key = source, size_class(vehicle)
        if key not in self._first_zones:
            movements = self._site.movements
            conflicts = (
                self._zones.between_sizes(other, self._largest, own, key[1])
                for own in movements
                if own.source == source
                for other in movements
                if other.source != source
            )
            self._first_zones[key] = min((c.enter for c in conflicts if c), default=math.inf)
        return self._first_zones[key]

    def planned_enter(self, enter: float, vehicle: VehicleType) -> float:
        return enter - self._margins.pad(vehicle) - self._margins.tracking(vehicle) - ZONE_MARGIN

    def conflict(
        self, first: Movement, leader: VehicleType, second: Movement, follower: VehicleType
    ) -> Conflict | None:
        return self._zones.between(first, leader, second, follower)

    def kind(self, movement: Movement, driver: Driver, top: float) -> int:
        traits = driver.type, driver.headway, driver.min_gap
        if len(self._types) < _EXACT_TYPES:
            self._types.add(traits)
        if traits not in self._types:
            traits = self._rounded(driver.type), round(driver.headway, 1), round(driver.min_gap)
        lanes = (self._site.net.getLane(lane) for lane in (movement.source, movement.via[0]))
        speed = min(top, *(lane.getSpeed() for lane in lanes))
        kind = Kind(movement, traits[0], speed, traits[1], traits[2])
        if kind not in self._indices:
            self._indices[kind] = len(self._kinds)
            self._kinds.append(kind)
        return self._indices[kind]

    def separation(self, leader: int, follower: int) -> float | None:
        """Seconds between two crossings at the speed limit; None if the movements do not meet."""
        first, second = self._kinds[leader], self._kinds[follower]
        lanes = first.movement.source, second.movement.source
        listed = self._table.lookup(*lanes, first.type.name, second.type.name)
        if lanes[0] == lanes[1]:
            speed = min(first.speed, second.speed)
            return listed or same_lane(
                first.type, second.type, speed, second.headway, second.min_gap
            )
        conflict = self.conflict(first.movement, first.type, second.movement, second.type)
        if conflict is None:
            return None
        rule = self._braking_safe if self._options.braking_safe else self._paper
        return (listed or rule(first, second, conflict)) * self._options.separation_scale

    def lateness(self, leader: int, trajectory: Trajectory, leave: float) -> float:
        """How much longer than at the speed limit a leader takes from the line to `leave`."""
        if leave <= 0:
            return 0.0
        taken = trajectory.time_at(leave) - trajectory.time_at(0.0)
        return max(0.0, taken - leave / self._kinds[leader].speed) if taken < math.inf else 0.0

    def _paper(self, first: Kind, second: Kind, conflict: Conflict) -> float:
        width = max(JUNCTION_WIDTH, leaves_at(conflict, second.min_gap) - first.type.length)
        seconds = crossing_lanes(
            first.type, second.type, second.speed, self._margins.response, width
        )
        # The paper has one speed. The leader's part of the formula takes the leader's own.
        return seconds + (width + first.type.length) * (1 / first.speed - 1 / second.speed)

    def _braking_safe(self, first: Kind, second: Kind, conflict: Conflict) -> float:
        ahead, behind = (
            Trajectory([Segment(-1e3, -1e3 * kind.speed, kind.speed, 0.0)])
            for kind in (first, second)
        )
        leave = leaves_at(conflict, second.min_gap)
        released = release_times(ahead, first.type.decel, leave, self._margins.response)
        enter = self.planned_enter(conflict.enter, second.type)
        seconds = shortfall(released, behind, second.type.decel, enter)
        if conflict.kind == "merge":
            seconds = max(seconds, second.headway + (conflict.lag + second.min_gap) / first.speed)
        return seconds

    def _rounded(self, vehicle: VehicleType) -> VehicleType:
        named = isinstance(self._options.separation, SeparationTable)
        length, width = size_class(vehicle)
        return replace(
            vehicle,
            name=vehicle.name if named else "",
            length=length,
            width=width,
            accel=max(1, round(vehicle.accel)),
            decel=max(1, round(vehicle.decel)),
        )


def leaves_at(conflict: Conflict, min_gap: float) -> float:
    """The leader's position from which the follower may enter the zone."""
    if conflict.kind == "merge":
        return conflict.enter + conflict.lag + min(min_gap, 1.0) + SAMPLING
    return conflict.leave
