"""The vehicles that lie ahead of one on its path."""

import math
from collections.abc import Collection, Sequence

from sumo_platoon.control.loop.observe.room import joined
from sumo_platoon.control.loop.observe.sensor import Sensor
from sumo_platoon.control.loop.state.constraints import Lead
from sumo_platoon.control.loop.state.margins import LAST_GAP
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body
from sumo_platoon.control.loop.state.vehicle import Told, Vehicle
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.paths import Beside, Path
from sumo_platoon.control.site.poses import SAMPLING


class Leaders:
    def __init__(self, scene: Scene, sensor: Sensor) -> None:
        self._scene, self._rules, self._sensor = scene, scene.rules, sensor
        self._on, self._margins = scene.shared.snapshot.on, scene.shared.margins
        self.strangers: dict[Body, Vehicle] = {}  # leaders that the site does not track

    def of(self, vehicle: Vehicle) -> list[Lead]:
        """They are looked for when first asked about, and then kept up to date while needed."""
        if vehicle.scanned is None:
            self._scan(vehicle)
        return vehicle.leads

    def _scan(self, vehicle: Vehicle) -> None:
        """Find its leaders: up to the first that goes its way, the nearest that goes each other."""
        path, body, on = vehicle.way.path, vehicle.body, self._on
        vehicle.leads = []
        if path is None or body.lane not in path.places:
            vehicle.scanned = frozenset([body.lane])
            return
        ways: set[object] = set()
        first = last = path.places[body.lane]
        for last in range(first, len(path.stretches)):
            lane, start, beside = path.stretches[last]
            for near in beside:
                if near.lane in on:
                    self._scan_beside(vehicle, path, near, lane in path.movement.within)
            if bodies := on.get(lane):
                if lane == body.lane:
                    bodies = bodies[bodies.index(body) + 1 :]
                elif start == path.stretches[first].start:  # it is about to change over to it
                    bodies = [other for other in bodies if other.position > body.position]
                if bodies and self._scan_lane(vehicle, path, bodies, lane, start, ways):
                    break
        self._scan_strays(vehicle, path)
        vehicle.scanned = path.lanes_between(first, last)

    def refresh(self, touched: Collection[str], moved: Collection[Vehicle]) -> None:
        """Scan again wherever a lane has changed, for as long as a vehicle needs its leaders."""
        scene = self._scene
        for vehicle in scene.vehicles.values():
            scanned = vehicle.scanned
            if scanned is None:
                continue
            if touched and (
                vehicle in moved or not (scanned.isdisjoint(touched) or self._still_next(vehicle))
            ):
                if vehicle.released:
                    vehicle.leads, vehicle.scanned = [], None
                    continue
                self._scan(vehicle)
            held = vehicle.told.close and not vehicle.released  # to its normal brakes, by us
            if not (vehicle.plan or vehicle.life.booking or held or too_close(vehicle)):
                vehicle.leads, vehicle.scanned = [], None

    def forget_unused(self) -> None:
        vehicles = self._scene.vehicles.values()
        used = {lead.blocker for vehicle in vehicles for lead in vehicle.leads}
        for stranger in [s for s in self.strangers.values() if s not in used]:
            self.forget(stranger.body)

    def forget(self, body: Body) -> None:
        if stranger := self.strangers.pop(body, None):
            put_away(stranger)

    def _still_next(self, vehicle: Vehicle) -> bool:
        """Whether its one leader is still just ahead on its lane, so that a scan would be idle."""
        if len(vehicle.scanned or ()) > 1 or len(vehicle.leads) != 1:
            return False
        other, bodies = vehicle.leads[0].blocker, self._on[vehicle.body.lane]
        ahead = bodies.index(vehicle.body) + 1
        same_way = other.way.path is vehicle.way.path and other.present
        return same_way and bodies[ahead : ahead + 1] == [other.body]

    def _scan_lane(
        self,
        vehicle: Vehicle,
        path: Path,
        bodies: Sequence[Body],
        lane: str,
        start: float,
        ways: set[object],
    ) -> bool:
        """True once a leader is found that hides all others."""
        own, inside = path.movement, lane in path.movement.within
        parting = inside or lane in path.approach  # those ahead may yet go other ways
        for body in bodies:
            if body is vehicle.body:  # its way leads back to its own lane
                return True
            other = self._scene.vehicles.get(body) or self._stranger(body)
            way = other.way.path.movement if other.way.path else None
            if inside and _in_order(own, other) and not (_turned_up(vehicle) or _turned_up(other)):
                continue
            if way not in ways or not parting:
                ways.add(way)
                lead = self._from_same_lane(vehicle, path, other) if parting or way is own else None
                if lead is None:
                    until = _parts_at(path, other, lane) if parting else math.inf
                    lead = self._lead(vehicle, other, start, until)
                crossed = other.booked and other.motion.seen_x > 0
                if way and way.source != own.source and crossed and lane not in path.approach:
                    lead = lead._replace(floor=self._first_meeting(vehicle, own, other, way))
                vehicle.leads.append(lead)
            if way is own or not parting:
                return True
        return False

    def _first_meeting(
        self, vehicle: Vehicle, own: Movement, other: Vehicle, theirs: Movement
    ) -> float:
        """It may have only just merged, and short of the merge we cannot touch it."""
        sizes = other.body.traits.size, vehicle.body.traits.size
        ahead = (
            conflict.enter
            for conflict in self._rules.conflicts(theirs, sizes[0], own, sizes[1])
            if other.motion.seen_x < conflict.leave and vehicle.motion.seen_x <= conflict.exit
        )
        return min(ahead, default=-math.inf) - self._margins.pad(vehicle.type)

    def _scan_beside(self, vehicle: Vehicle, path: Path, near: Beside, inside: bool) -> None:
        lane, start, overlap_ends, source = near
        for body in self._on[lane]:
            other = self._scene.vehicles.get(body) or self._stranger(body)
            theirs = other.motion
            if other is vehicle or theirs.seen_x - theirs.start + start <= vehicle.motion.seen_x:
                continue
            if inside and _in_order(path.movement, other):
                continue
            # A driver from another road has its rear on its own way, which the zones cover.
            if (other.choices or not inside) and joined(self._scene.shared, body, source):
                continue
            until = overlap_ends + other.type.length + theirs.start - start
            lead = self._from_same_lane(vehicle, path, other)
            lead = lead or self._lead(vehicle, other, start, until)
            if lead.binds and all(had.blocker is not other for had in vehicle.leads):
                vehicle.leads.append(lead._replace(beside=True))
            return

    def _scan_strays(self, vehicle: Vehicle, path: Path) -> None:
        """Those from its stop line that have left its lanes, but whose rear may not have."""
        source = path.movement.source
        for other in self._scene.booked:
            theirs = other.way.path
            if theirs is None or theirs.movement.source != source or other is vehicle:
                continue
            strayed = other.body.lane not in theirs.places
            if not (strayed or other.released or theirs.movement.lanes[2:]):
                continue
            lead = self._from_same_lane(vehicle, path, other)
            if lead and all(had.blocker is not other for had in vehicle.leads):
                if strayed:
                    lead = lead._replace(leave=theirs.movement.length + other.type.length)
                if other.body.lane not in path.places and lead.binds:
                    vehicle.leads.append(lead._replace(beside=True))

    def _from_same_lane(self, vehicle: Vehicle, path: Path, other: Vehicle) -> Lead | None:
        """Behind a vehicle from the same stop line, the shapes of the two movements decide."""
        theirs, traits = other.way.path, vehicle.body.traits
        if theirs is None or theirs.movement.source != path.movement.source:
            return None
        if other.motion.seen_x < vehicle.motion.seen_x:  # it has yet to come round to that line
            return None
        size = other.body.traits.size
        conflicts = self._rules.conflicts(theirs.movement, size, path.movement, traits.size)
        if (conflict := next((c for c in conflicts if c.from_one_lane), None)) is None:
            return None
        distance = max(other.type.length + traits.min_gap, conflict.lag + SAMPLING)
        decel = max(vehicle.type.decel, other.type.decel)
        distance += self._margins.pad(vehicle.type)
        margin, corner = distance - other.type.length, conflict.lag - other.type.length
        return Lead(other, distance, decel, margin, conflict.leave, corner=corner)

    def _lead(self, vehicle: Vehicle, other: Vehicle, start: float, until: float) -> Lead:
        """`start` is where the other's lane starts on the vehicle's own path."""
        gap = vehicle.body.traits.min_gap + self._margins.pad(vehicle.type)
        decel = max(vehicle.type.decel, other.type.decel)
        return Lead(other, other.type.length + gap + other.motion.start - start, decel, gap, until)

    def _stranger(self, body: Body) -> Vehicle:
        if body not in self.strangers:
            told = self._scene.shared.told.get(body) or Told()
            self.strangers[body] = Vehicle(body, told, body.traits.type)
            self._sensor.read([self.strangers[body]], first_time=True)
        return self.strangers[body]


def too_close(vehicle: Vehicle) -> list[Lead]:
    """The leaders for which SUMO's own driver would have to brake harder than normally."""
    stop = vehicle.motion.stop + min(LAST_GAP, vehicle.body.traits.min_gap)
    return [
        lead
        for lead in vehicle.leads
        if not lead.beside and lead.binds
        if stop > lead.wall + lead.margin
    ]


def put_away(vehicle: Vehicle) -> None:
    """Out of the way of all that still refer to it, and holding on to none of its own."""
    vehicle.motion.x = vehicle.motion.seen_x = vehicle.motion.stop = math.inf
    vehicle.leads = []


def _in_order(own: Movement, other: Vehicle) -> bool:
    """Whether the order of bookings, not its lane, says where we yield to it."""
    path = None if other.body.human else other.way.path
    return other.booked and bool(path and path.movement.source != own.source)


def _turned_up(vehicle: Vehicle) -> bool:
    return bool(vehicle.life.booking and vehicle.life.booking.out_of_turn)


def _parts_at(path: Path, other: Vehicle, lane: str) -> float:
    """The position of a vehicle on `lane` at which it has wholly left `path`, if that is known."""
    theirs = other.way.path
    if theirs is None or lane not in theirs.places:
        return math.inf
    for name, start, _ in theirs.stretches[theirs.places[lane] :]:
        if name not in path.places and not name.startswith(":"):
            return start + other.type.length
    return math.inf
