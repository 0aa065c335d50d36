"""What a junction's geometry means for pairs of vehicles: zones, gaps and nominal separations."""

import math
from dataclasses import replace
from functools import cache, lru_cache

from sumo_platoon.control.demand.sizes import Size, size_class
from sumo_platoon.control.loop.state.margins import Margins
from sumo_platoon.control.loop.state.meetings import Kind, Meetings
from sumo_platoon.control.loop.state.snapshot import Traits
from sumo_platoon.control.network.crossings import Crossing
from sumo_platoon.control.network.reading import RAIL, edge_of, is_road
from sumo_platoon.control.network.turn_speeds import turn_speed
from sumo_platoon.control.options import Options
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.poses import SAMPLING
from sumo_platoon.control.site.sites import Site
from sumo_platoon.control.site.zones import Conflict, Zones, leaves_at
from sumo_platoon.model.braking_rule import release_times, shortfall
from sumo_platoon.model.separation import SeparationTable, crossing_lanes, same_lane
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import JUNCTION_WIDTH, VehicleType

ZONE_MARGIN = 0.5  # m that a plan keeps from a zone beyond what the guard demands
LINE_MARGIN = 0.2  # m between a waiting vehicle and the stop line
PET_MARGIN = 0.05  # s
_NOTHING = Size(0.0, 0.0)
_ROUNDED = 1.02
_MERGING = (0.0, 5.0, 10.0, 15.0)  # m into a merge; after that, one simply follows the other
_TYPICAL_GAP = 2.5  # m
_CACHED = 4096  # answers; a user may give every vehicle traits of its own
_EXACT_TYPES = 12  # later types are rounded, so that a type distribution makes few kinds


class Rules:
    def __init__(self, site: Site, options: Options, margins: Margins) -> None:
        self._site, self._options, self._margins = site, options, margins
        self._zones = Zones.of(site.interior)
        rule = options.separation
        self._table = rule if isinstance(rule, SeparationTable) else SeparationTable()
        self._kinds: list[Kind] = []
        self._indices: dict[Kind, int] = {}
        self._types: set[tuple[VehicleType, float, float]] = set()
        self.largest = _NOTHING
        self.conflicts, self.passes_over = self._zones.between, self._zones.passes_over
        self._trams: dict[str, Size] = {}  # by class. They sweep only where they have tracks.
        self.touch, self.cut, self.misses = self._zones.touch, self._zones.cut, self._zones.misses
        self.meetings = Meetings(site, self.conflicts, self.cut, margins.sideways)
        self.revision = 0  # of the places where vehicles may wait
        self._movements: set[Movement] = set()
        self._first_zones: dict[tuple[str, Size], float] = {}
        self.hold = lru_cache(_CACHED)(self._hold)
        self.hold_from = lru_cache(_CACHED)(self._hold_from)
        self.hold_beside = lru_cache(_CACHED)(self._hold_beside)
        self.turn_speed = cache(self._turn_speed)
        self.kind = lru_cache(_CACHED)(self._kind)

    def admit(self, traits: Traits) -> None:
        """Take note of a vehicle's size, which can move the places where others may wait."""
        size, on_rails = traits.size, traits.vclass in RAIL
        known = self._trams.get(traits.vclass, _NOTHING) if on_rails else self.largest
        if size[0] > known[0] or size[1] > known[1]:
            grown = known.covering(size)._replace(roams=self._margins.sideways)
            if on_rails:
                self._trams[traits.vclass] = grown
            else:
                self.largest = grown
            self._first_zones.clear()
            self._revise()

    def admit_movement(self, movement: Movement) -> None:
        """So can a lane change in an unusual place."""
        if not movement.changes or movement in self._movements:
            return
        self._movements.add(movement)
        for (source, size), known in self._first_zones.items():
            found = self._zones.first_zone(source, size, self.largest, [movement])
            if found < min(known, 1.0):
                self._first_zones[source, size] = found
                self._revise()

    def first_zone(self, source: str, size: Size) -> float:
        """Up to here, nothing from another lane can touch it."""
        if (source, size) not in self._first_zones:
            others = {*self._site.interior.movements, *self._movements}
            zones, allows = self._zones, self._site.interior.allows
            roads = [one for one in others if is_road(self._site.net.getLane(one.source))]
            self._first_zones[source, size] = min(
                zones.first_zone(source, size, self.largest, roads),
                zones.first_crossing(source, size, self._site.crossings),
                *(
                    zones.first_zone(source, size, tram, [x for x in others if allows(x, vclass)])
                    for vclass, tram in self._trams.items()
                ),
            )
        return self._first_zones[source, size]

    def _revise(self) -> None:
        self.revision += 1
        for holds in (self.hold, self.hold_from, self.hold_beside):
            holds.cache_clear()

    def _hold(self, source: str, traits: Traits) -> float:
        """The last position on an approach lane at which a vehicle may wait."""
        if source not in self._site.approaches:
            return -math.inf
        zone = self.planned_enter(self.first_zone(source, traits.size), traits.type) - 0.1
        return min(zone, -LINE_MARGIN - self._margins.pad(traits.type))

    def _hold_from(self, lane: str, traits: Traits) -> float:
        """The furthest back that a vehicle on `lane` waits, whichever stop line it goes to."""
        return min(self.hold(line, traits) for line in self._site.lines_from(lane))

    def _hold_beside(self, source: str, traits: Traits) -> float:
        """The furthest back that it would wait on any approach lane of that edge."""
        lanes = (x for x in self._site.roads.beside(source) if x in self._site.approaches)
        return min(self.hold(lane, traits) for lane in lanes)

    def hold_on(self, lane: str, traits: Traits) -> float:
        """Where one that a neighbour hands on must be able to stop, from the end of `lane`."""
        self.admit(traits)
        beyond = self._site.distances[lane] - self._site.roads.length(lane)
        return min(0.0, self.hold_from(lane, traits) + beyond)

    def planned_enter(self, enter: float, vehicle: VehicleType) -> float:
        return enter - self._margins.pad(vehicle) - self._margins.tracking(vehicle) - ZONE_MARGIN

    def _kind(self, movement: Movement, own: Traits, top: float, human: bool) -> int:
        traits = own.type, self._margins.headway(own.tau), own.min_gap
        if len(self._types) < _EXACT_TYPES and not human:
            self._types.add(traits)
        if human:  # its times are only forecasts, and few kinds are quick to order
            traits = _typical(own), round(traits[1], 1), _TYPICAL_GAP
        elif traits not in self._types:
            traits = self._rounded(own.type), round(traits[1], 1), round(own.min_gap)
        speed = min(top, self._site.net.getLane(movement.source).getSpeed(), self._pace(movement))
        kind = Kind(
            movement, traits[0], speed, *traits[1:], size_class(traits[0], own.roams), human
        )
        if kind not in self._indices:
            self._indices[kind] = len(self._kinds)
            self._kinds.append(kind)
        return self._indices[kind]

    def call_kind(self, crossing: Crossing) -> int:
        """In a timetable, the kinds of crossings count from the end."""
        return self._site.crossings.index(crossing) - len(self._site.crossings)

    def _turn_speed(self, lane: str) -> float:
        """Infinite where the lane's own limit is about as low already."""
        roads, sideways = self._site.roads, self._options.turn_limit
        if not (sideways and lane.startswith(":") and (link := roads.link_over(lane))):
            return math.inf
        speed = turn_speed(roads, link, sideways)
        return speed if speed * _ROUNDED < roads.net.getLane(lane).getSpeed() else math.inf

    def _pace(self, movement: Movement) -> float:
        """The mean speed that the limits inside the site allow."""
        lanes = [self._site.net.getLane(lane) for lane in sorted(movement.within)]
        seconds = sum(
            lane.getLength() / min(lane.getSpeed(), self.turn_speed(lane.getID())) for lane in lanes
        )
        return (
            round(float(sum(lane.getLength() for lane in lanes) / seconds), 6)
            if seconds
            else math.inf
        )

    def separation(self, leader: int, follower: int) -> float | None:
        """Seconds between two crossings at the speed limit; None if the movements do not meet."""
        crossings = self._site.crossings
        if leader < 0 and follower < 0:
            return 0.0 if leader == follower else None
        if leader < 0:
            return self.meetings.after_people(crossings[leader], self._kinds[follower])
        if follower < 0:
            return self.meetings.before_people(self._kinds[leader], crossings[follower])
        first, second = self._kinds[leader], self._kinds[follower]
        if first.human or second.human:
            return self.meetings.separation(first, second)
        lanes = first.movement.source, second.movement.source
        listed = self._table.lookup(*lanes, first.type.name, second.type.name)
        if lanes[0] == lanes[1]:
            speed = min(first.speed, second.speed)
            return listed or same_lane(
                first.type, second.type, speed, second.headway, second.min_gap
            )
        conflicts = self.conflicts(first.movement, first.size, second.movement, second.size)
        if not conflicts:
            return None
        rule = self._braking_safe if self._options.braking_safe else self._paper
        seconds = listed or max(rule(first, second, conflict) for conflict in conflicts)
        for conflict in conflicts if (pet := self._options.min_pet) else ():
            for enter, leave in encroachments(first.movement, second.movement, conflict):
                seconds = max(
                    seconds, leave / first.speed + pet + PET_MARGIN - enter / second.speed
                )
        return seconds * self._options.separation_scale

    def lateness(
        self, leader: int, trajectory: Trajectory, leave: float, crossing: float | None
    ) -> float:
        """How much longer than at the speed limit a leader takes from the line to `leave`."""
        if leave <= 0:
            return 0.0
        taken = trajectory.time_at(leave) - (
            trajectory.time_at(0.0) if crossing is None else crossing
        )
        return max(0.0, taken - leave / self._kinds[leader].speed) if taken < math.inf else 0.0

    def _paper(self, first: Kind, second: Kind, conflict: Conflict) -> float:
        width = max(JUNCTION_WIDTH, leaves_at(conflict, second.min_gap) - first.type.length)
        seconds = crossing_lanes(
            first.type, second.type, second.speed, self._margins.response, width
        )
        # Its stop line is that of the node where the two meet.
        lines = (second.movement.starts[link.via[0]] for link in second.movement.links)
        seconds -= max((x for x in lines if x <= conflict.enter), default=0.0) / second.speed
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
        length, width, _ = size_class(vehicle)
        return replace(
            vehicle,
            name=vehicle.name if named else "",
            length=length,
            width=width,
            accel=max(1, round(vehicle.accel)),
            decel=max(1, round(vehicle.decel)),
        )


def _typical(driver: Traits) -> VehicleType:
    """With its length and its gap together to the nearest 2.5 m."""
    room = _TYPICAL_GAP * round((driver.type.length + driver.min_gap) / _TYPICAL_GAP)
    length, width = max(room - _TYPICAL_GAP, 1.5), math.ceil(driver.type.width * 2) / 2
    return VehicleType("", length, 1.0, max(0.5, math.floor(driver.type.decel * 2) / 2), width)


def encroachments(
    first: Movement, second: Movement, conflict: Conflict
) -> list[tuple[float, float]]:
    """Positions at which the follower reaches a spot, each with where the leader leaves it."""
    if edge_of(first.source) == edge_of(second.source):
        return []
    if conflict.kind == "cross":
        return [(conflict.enter, conflict.leave)]
    last = max(conflict.enter, min(conflict.exit, second.length))
    entries = sorted({min(conflict.enter + metres, last) for metres in _MERGING})
    return [(at, min(conflict.leave, at + conflict.lag + SAMPLING)) for at in entries]
