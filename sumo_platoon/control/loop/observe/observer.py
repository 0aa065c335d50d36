"""Bringing a site's vehicles up to date with the snapshot."""

import math
from collections.abc import Iterable, Iterator

from sumo_platoon.control.loop.commands import Commands
from sumo_platoon.control.loop.observe import wrong_lane
from sumo_platoon.control.loop.observe.held import notice_holds, review_hold
from sumo_platoon.control.loop.observe.leaders import Leaders, put_away
from sumo_platoon.control.loop.observe.sensor import Sensor
from sumo_platoon.control.loop.observe.ways import Ways
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.snapshot import Body, Change
from sumo_platoon.control.loop.vehicle import Astray, Driver, Vehicle, Way
from sumo_platoon.control.site.zones import RUN_OUT


class Observer:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._snapshot = scene, scene.shared.snapshot
        self._sensor = Sensor(scene.shared.margins, scene.shared.options.seed)
        self._ways = Ways(scene)
        self.leaders = Leaders(scene, self._sensor)
        self._entries = scene.site.entries | dict.fromkeys(scene.site.movement_by_via, 0.0)
        self._nearing: dict[Body, float] = {}  # on a lane of the region, with where that starts
        self._largest = scene.rules.largest
        self._touched: set[str] = set()
        self._left: list[Vehicle] = []

    @property
    def idle(self) -> bool:
        return not (self._scene.vehicles or self._nearing)

    def observe(self, changes: Iterable[Change], now: float, commands: Commands) -> list[Vehicle]:
        """Returns the vehicles that have left. `changes` includes the bodies that are gone."""
        scene, leaders = self._scene, self.leaders
        moved = [found for change in changes if (found := self._follow(change, now))]
        self._sensor.read(scene.vehicles.values())
        if leaders.strangers:
            self._sensor.read(leaders.strangers.values())
        if self._nearing:
            moved += self._let_in(now)
        if self._largest != scene.rules.largest:
            self._make_room(now)
        for vehicle in moved:
            if vehicle.way.path is None and vehicle.present:
                wrong_lane.urge(scene, self._ways, vehicle, commands.lanes)
        for vehicle in scene.booked:
            if vehicle.motion.seen_x >= 0:
                self._follow_progress(vehicle, now)
        notice_holds(scene, now)
        leaders.refresh(self._touched, moved, now)
        left = self._left
        if self._touched:
            self._touched, self._left = set(), []
        return left

    def review(self, commands: Commands) -> None:
        """Look at the things that change slowly."""
        scene = self._scene
        for vehicle in scene.vehicles.values():
            if vehicle.way.path is None:
                wrong_lane.urge(scene, self._ways, vehicle, commands.lanes)
            elif (vehicle.motion.held or vehicle.body.waited) and not vehicle.booked:
                review_hold(scene, vehicle)
        if self.leaders.strangers:
            self.leaders.forget_unused()

    def _follow(self, change: Change, now: float) -> Vehicle | None:
        """Returns the vehicle, if it is one of ours and still is."""
        body, was_on = change
        present = self._snapshot.bodies.get(body.id) is body
        vehicle = self._scene.vehicles.get(body)
        self._touched.update((body.lane, was_on or body.lane))
        if vehicle is None:
            self.leaders.forget(body)
            self._nearing.pop(body, None)
            if present and body.lane in self._entries:
                self._nearing[body] = self._entries[body.lane]
            return None
        crossed = vehicle.account.crossing is not None
        if not present or not (crossed or self._expects(vehicle, body.lane)):
            self._lose(vehicle, now)
            return None
        path = vehicle.way.path
        through = path is not None and body.lane in path.places and body.lane not in path.approach
        if path and through and (crossed or body.lane != was_on):
            vehicle.motion.start = path.stretches[path.places[body.lane]].start
        elif crossed:
            self._go_astray(vehicle)
        else:
            self._find_way(vehicle, now, revised=body.lane == was_on)
        return vehicle

    def _expects(self, vehicle: Vehicle, lane: str) -> bool:
        return lane in self._entries or bool(vehicle.way.path and lane in vehicle.way.path.places)

    def _go_astray(self, vehicle: Vehicle) -> None:
        """Past the line it has left its path, so its plan means nothing any more."""
        margins, motion = self._scene.shared.margins, vehicle.motion
        vehicle.way = vehicle.through._replace(release_at=-math.inf)
        moved = vehicle.body.was_speed * (
            (self._snapshot.coasted + 1) * margins.step + margins.lead
        )
        motion.start = motion.seen_x + moved - vehicle.body.position

    def _find_way(self, vehicle: Vehicle, now: float, revised: bool) -> None:
        """`revised` says that more may be new than the lane that it is on."""
        scene, body, before = self._scene, vehicle.body, vehicle.way
        path = self._ways.path_of(body)
        if path is None:
            vehicle.motion.start = -scene.site.distances.get(body.lane, math.inf)
            if before.path is not None or before.near == math.inf:
                vehicle.way = self._ways.astray(body)
            changed = before.path is not None
            scene.agenda.reorder = True
        else:
            vehicle.motion.start = start = path.stretches[path.places[body.lane]].start
            same = before.path is not None and path.continues(before.path, body.lane)
            if isinstance(before, Way) and same and not revised and _same_limit(before, start):
                return
            vehicle.way = way = self._ways.along(body, path)
            changed = not (isinstance(before, Way) and same and _still_holds(before, way))
            scene.agenda.reorder |= before.path is None or before.path.movement is not path.movement
        if changed and (vehicle.plan or vehicle.booked):
            scene.agenda.disturb(vehicle, now)

    def _follow_progress(self, vehicle: Vehicle, now: float) -> None:
        """A booked vehicle crosses the line, and is at last out of everyone's way."""
        path, booking = vehicle.way.path, vehicle.life.booking
        if path is None or booking is None or not vehicle.present:
            return
        if vehicle.account.crossing is None:
            self._scene.log.crossed(vehicle, booking, now, self._snapshot.coasted)
        if vehicle.motion.seen_x >= path.movement.length + vehicle.type.length + RUN_OUT:
            self._drop(vehicle)

    def _let_in(self, now: float) -> Iterator[Vehicle]:
        inside = [body for body, entry in self._nearing.items() if body.position >= entry]
        for body in sorted(inside, key=lambda body: (body.lane, -body.position)):
            del self._nearing[body]
            yield self._enter(body, now)

    def _enter(self, body: Body, now: float) -> Vehicle:
        scene = self._scene
        self.leaders.forget(body)
        scene.rules.admit(body.traits.size)
        driver = scene.shared.drivers.setdefault(body, Driver())
        vehicle = scene.vehicles[body] = Vehicle(body, driver, body.traits.type, way=Astray())
        self._find_way(vehicle, now, revised=True)
        self._sensor.read([vehicle], first_time=True)
        # After a coast it may have entered some steps ago.
        step, driven = scene.shared.margins.step, body.position - self._entries[body.lane]
        steps = min(self._snapshot.coasted, int(driven / (body.speed * step))) if body.speed else 0
        scene.log.entered(vehicle, now - steps * step)
        self._touched.add(body.lane)
        return vehicle

    def _make_room(self, now: float) -> None:
        """A larger vehicle than any before sweeps wider, so the others wait further back."""
        self._largest = self._scene.rules.largest
        for vehicle in self._scene.vehicles.values():
            if vehicle.way.path and vehicle.body.lane in vehicle.way.path.approach:
                self._find_way(vehicle, now, revised=True)

    def _lose(self, vehicle: Vehicle, now: float) -> None:
        """It has turned off, arrived, parked, been removed or been teleported."""
        scene, way = self._scene, vehicle.way
        under_way = vehicle.booked and not vehicle.released
        if under_way or vehicle.plan:
            scene.agenda.revise_by(now)
        if under_way and vehicle.account.crossing is None and not (way.path and way.ends_here):
            scene.log.intervene(vehicle, "removed", None, now)
        scene.agenda.reorder = True
        self._drop(vehicle)

    def _drop(self, vehicle: Vehicle) -> None:
        body = vehicle.body
        del self._scene.vehicles[body]
        self._scene.log.left(vehicle)
        self._left.append(vehicle)
        self._touched.add(body.lane)
        put_away(vehicle)
        if body.lane in self._entries and self._snapshot.bodies.get(body.id) is body:
            self._nearing[body] = self._entries[body.lane]  # its way leads back to this site


def _same_limit(way: Way, position: float) -> bool:
    return len(way.limits) == 1 or way.limits[1][0] > position


def _still_holds(before: Way, way: Way) -> bool:
    """Whether a plan made for the one way can be driven on the other."""
    stops = way.stops_first or way.horizon < before.horizon
    return not stops and set(way.limits[1:]) <= set(before.limits)
