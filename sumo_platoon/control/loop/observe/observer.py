"""Bringing a site's vehicles up to date with the snapshot."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from sumo_platoon.control.loop.observe import wrong_lane
from sumo_platoon.control.loop.observe.choices import narrow
from sumo_platoon.control.loop.observe.leaders import Leaders, put_away
from sumo_platoon.control.loop.observe.newcomers import must_stay_for
from sumo_platoon.control.loop.observe.overrides import notice_overrides, review_override
from sumo_platoon.control.loop.observe.room import FREE_ROAD
from sumo_platoon.control.loop.observe.routes import came_by
from sumo_platoon.control.loop.observe.sensor import Sensor
from sumo_platoon.control.loop.observe.ways import Ways
from sumo_platoon.control.loop.state.commands import Commands
from sumo_platoon.control.loop.state.constraints import Firmness, Wall
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body, Change
from sumo_platoon.control.loop.state.vehicle import Astray, Told, Vehicle, Way
from sumo_platoon.control.site.paths import Path
from sumo_platoon.control.site.poses import RUN_OUT

_LONGEST_BODY = 3.0  # s for which a merge can still concern one that has left


class Observer:
    def __init__(self, scene: Scene) -> None:
        self._scene, self._snapshot = scene, scene.shared.snapshot
        self._sensor = Sensor(scene.shared.margins, scene.shared.options.seed)
        self._ways = Ways(scene)
        self.leaders = Leaders(scene, self._sensor)
        self._entries = scene.site.entries | dict.fromkeys(scene.site.interior.lanes, 0.0)
        self._nearing: dict[Body, float] = {}  # on a lane of the region, with where that starts
        self._revision = scene.rules.revision
        self._touched: set[str] = set()
        self._left: list[Vehicle] = []
        self._rescan: list[Vehicle] = []
        self._tails: list[Vehicle] = []  # passages that are over but for the rear
        self.news = False  # in the last step, something changed other than positions and speeds

    @property
    def idle(self) -> bool:
        return not (self._scene.vehicles or self._nearing)

    def observe(
        self, changes: Iterable[Change], review: bool, now: float, commands: Commands
    ) -> list[Vehicle]:
        """Returns the vehicles that have left. `changes` includes the bodies that are gone."""
        scene, leaders = self._scene, self.leaders
        moved = [found for change in changes if (found := self._follow(change, now))]
        self._sensor.read(scene.vehicles.values())
        if self._tails:
            self._follow_tails()
        for vehicle in scene.booked:
            if vehicle.body.lane in scene.site.entries and self._is_back(vehicle):
                self._tails.append(scene.vehicles.pop(vehicle.body))
                self._nearing[vehicle.body] = self._entries[vehicle.body.lane]
        if leaders.strangers:
            self._sensor.read(leaders.strangers.values())
        if self._nearing:
            moved += self._let_in(now)
        if widened := self._revision != scene.rules.revision:
            self._make_room()
        for vehicle in moved:
            if vehicle.body.human:
                narrow(scene, vehicle)
            elif vehicle.way.path is None and vehicle.present:
                wrong_lane.urge(scene, self._ways, vehicle, commands.lanes)
        for vehicle in scene.booked:
            if vehicle.motion.seen_x >= 0:
                self._follow_progress(vehicle, now)
        if review:
            self._review(commands)
        self.news = notice_overrides(scene, now) or widened or bool(self._touched)
        leaders.refresh(self._touched, moved + self._rescan)
        left = self._left
        if self._touched:
            self._touched, self._left, self._rescan = set(), [], []
        return left

    def let_all_go(self) -> list[Vehicle]:
        """Returns them. They are found again by changes that bring them into view."""
        for vehicle in [*self._scene.vehicles.values(), *self._tails]:
            self._drop(vehicle)
        self.leaders.forget_unused()
        left, self._left, self._nearing = self._left, [], {}
        return left

    def _review(self, commands: Commands) -> None:
        """Look at the things that change slowly."""
        scene = self._scene
        for vehicle in scene.vehicles.values():
            way = vehicle.way
            if vehicle.body.human:
                continue
            if way.path is None:
                wrong_lane.urge(scene, self._ways, vehicle, commands.lanes)
                continue
            wrong_lane.keep_out_of_zones(scene, vehicle, commands.lanes)
            if way.stops_first or (way.rests and vehicle.body.waited):
                self._find_way(vehicle, revised=True)
                if vehicle.way.path is not way.path:
                    self._touched.add(vehicle.body.lane)
                    self._rescan.append(vehicle)
            elif (vehicle.motion.overridden or vehicle.body.waited) and not vehicle.booked:
                review_override(scene, vehicle)
        if self.leaders.strangers:
            self.leaders.forget_unused()

    def _is_back(self, vehicle: Vehicle) -> bool:
        """Whether its way leads to this site again, and it has to wait with its rear inside."""
        body, way, motion = vehicle.body, vehicle.way, vehicle.motion
        if way.path is None or motion.seen_x <= way.path.movement.length:
            return False
        if self._scene.vehicles.get(body) is not vehicle:
            return False
        handed_back = not body.human and motion.x >= way.release_at
        if handed_back and body.lane in self._scene.site.approaches:
            return motion.stop > way.horizon - FREE_ROAD or bool(body.waited)
        at_the_line = self._scene.site.distances[body.lane] - body.position < FREE_ROAD
        return at_the_line and bool(body.waited) and (vehicle.released or body.human)

    def _follow_tails(self) -> None:
        for tail in list(self._tails):
            if self._snapshot.bodies.get(tail.body.id) is tail.body:
                self._reckon(tail)
                self._sensor.read([tail])
            else:
                self._drop(tail)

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
        path, site = vehicle.way.path, self._scene.site
        inside, crossed = body.lane in site.interior.lanes, vehicle.account.crossing is not None
        beyond = path is not None and body.lane in path.places and body.lane not in path.approach
        if not present or not (crossed or beyond or body.lane in self._entries):
            self._lose(vehicle, now)
            return None
        if vehicle.type is not body.traits.type and body.lane == was_on:
            self._retype(vehicle)
        if path is None or not (inside or crossed or beyond):
            self._find_way(vehicle, revised=body.lane == was_on)
        elif inside and not vehicle.released:
            if came_by(path, body, site.roads.follows) is None:
                self._lose(vehicle, now)  # and it is found again, as one that has appeared there
                return None
            self._find_way(vehicle, revised=body.lane == was_on)
        elif beyond:
            vehicle.motion.start = path.stretches[path.places[body.lane]].start
        else:
            self._go_astray(vehicle)
        return vehicle

    def _retype(self, vehicle: Vehicle) -> None:
        """Its size or its limits may be new, and with them its gaps and zones."""
        scene = self._scene
        vehicle.type = vehicle.body.traits.type
        scene.rules.admit(vehicle.body.traits)
        for other in scene.vehicles.values():
            if other is vehicle or any(lead.blocker is vehicle for lead in other.leads):
                self._rescan.append(other)

    def _go_astray(self, vehicle: Vehicle) -> None:
        """Past the line it has left its path, so its plan means nothing any more."""
        vehicle.way = vehicle.through._replace(release_at=-math.inf)
        self._reckon(vehicle)

    def _reckon(self, vehicle: Vehicle) -> None:
        """Its position, on a lane that is not on its path."""
        margins, motion = self._scene.shared.margins, vehicle.motion
        moved = vehicle.body.was_speed * (
            (self._snapshot.coasted + 1) * margins.step + margins.lead
        )
        motion.start = motion.seen_x + moved - vehicle.body.position

    def _find_way(self, vehicle: Vehicle, revised: bool) -> None:
        """`revised` says that more may be new than the lane that it is on."""
        scene, body, before = self._scene, vehicle.body, vehicle.way
        path, stays_for = self._path_of(vehicle)
        if path is None:
            vehicle.motion.start = -scene.site.distances.get(body.lane, math.inf)
            if before.path is not None or before.near == math.inf:
                vehicle.way = self._ways.astray(body)
            scene.agenda.reorder = True
        else:
            vehicle.motion.start = start = path.stretches[path.places[body.lane]].start
            same = before.path is not None and path.continues(before.path, body.lane)
            if isinstance(before, Way) and same and not revised and _stays(before, start, body):
                return
            vehicle.way = self._ways.along(body, path, stays_for)
            scene.astray.pop(vehicle, None)
            scene.agenda.reorder |= before.path is None or before.path.movement is not path.movement

    def _path_of(self, vehicle: Vehicle) -> tuple[Path | None, tuple[Wall, ...]]:
        """Also for whom it has to stay on its lane for now."""
        scene, body, before = self._scene, vehicle.body, vehicle.way.path
        routes, roads = self._ways.routes, scene.site.roads
        inside = before is not None and body.lane in scene.site.interior.lanes
        driven = (came_by(before, body, roads.follows) if before and inside else None) or ()
        if body.human and body.itinerary and body.itinerary.lanes[0] in scene.site.approaches:
            driven = ()  # it may have changed lanes at the line
        if (path := routes.path_of(body, driven)) is None or body.human:
            return path, ()
        scene.rules.admit_movement(path.movement)
        goes = vehicle.booked and before and before.movement.leaves
        stays_for = () if goes else tuple(must_stay_for(scene, vehicle, path))
        return routes.path_of(body, driven, stays=True) if stays_for else path, stays_for

    def _follow_progress(self, vehicle: Vehicle, now: float) -> None:
        """A booked vehicle crosses the line, and is at last out of everyone's way."""
        path, booking = vehicle.way.path, vehicle.life.booking
        if path is None or booking is None or not vehicle.present:
            return
        account = vehicle.account
        if len(path.movement.links) > len(account.passed) + (account.crossing is not None):
            self._scene.log.progressed(vehicle, booking, now, self._snapshot.coasted)
        body, length = vehicle.body, vehicle.type.length
        # Off its path and with its rear outside, it is in the way only as any other body is.
        gone = body.lane not in path.places and body.lane[0] != ":" and body.position >= length
        beyond = vehicle.motion.seen_x >= path.movement.length + length + RUN_OUT
        if beyond or (gone and vehicle.released):
            self._drop(vehicle)
            if vehicle.body.human:
                self._scene.taken.setdefault(path.movement.source, Counter())[path.movement] += 1
            if pet := self._scene.shared.options.min_pet:
                left = self._scene.just_left
                left.append((vehicle, now + pet + _LONGEST_BODY))
                while left[0][1] < now:
                    left.popleft()

    def _let_in(self, now: float) -> Iterator[Vehicle]:
        inside = [body for body, entry in self._nearing.items() if body.position >= entry]
        for body in sorted(inside, key=lambda body: (body.lane, -body.position)):
            del self._nearing[body]
            yield self._enter(body, now)

    def _enter(self, body: Body, now: float) -> Vehicle:
        scene = self._scene
        self.leaders.forget(body)
        scene.rules.admit(body.traits)
        told = scene.shared.told.setdefault(body, Told())
        vehicle = scene.vehicles[body] = Vehicle(body, told, body.traits.type, way=Astray())
        if any(tail.body is body for tail in self._tails):
            vehicle.passes[body] = Firmness.SAFETY  # it does not wait for its own rear
        self._find_way(vehicle, revised=True)
        self._sensor.read([vehicle], first_time=True)
        # After a coast it may have entered some steps ago.
        step, driven = scene.shared.margins.step, body.position - self._entries[body.lane]
        steps = min(self._snapshot.coasted, int(driven / (body.speed * step))) if body.speed else 0
        scene.log.entered(vehicle, now - steps * step)
        self._touched.add(body.lane)
        return vehicle

    def _make_room(self) -> None:
        """Some vehicle sweeps wider than any before, so the others wait further back."""
        self._revision = self._scene.rules.revision
        for vehicle in self._scene.vehicles.values():
            if vehicle.way.path and vehicle.body.lane in vehicle.way.path.approach:
                self._find_way(vehicle, revised=True)

    def _lose(self, vehicle: Vehicle, now: float) -> None:
        """It has turned off, arrived, parked, been removed or been teleported."""
        scene, way = self._scene, vehicle.way
        under_way = vehicle.booked and not (vehicle.released or vehicle.body.human)
        if under_way and vehicle.account.crossing is None and not (way.path and way.ends_here):
            scene.log.intervene(vehicle, "removed", None, now)
        scene.agenda.reorder = True
        self._drop(vehicle)

    def _drop(self, vehicle: Vehicle) -> None:
        body = vehicle.body
        if tail := vehicle in self._tails:
            self._tails.remove(vehicle)
        else:
            del self._scene.vehicles[body]
        self._scene.humans.pop(vehicle, None)
        self._scene.astray.pop(vehicle, None)
        self._scene.log.left(vehicle)
        self._left.append(vehicle)
        self._touched.add(body.lane)
        put_away(vehicle)
        if body.lane in self._entries and self._snapshot.bodies.get(body.id) is body and not tail:
            self._nearing[body] = self._entries[body.lane]  # its way leads back to this site


def _stays(way: Way, position: float, body: Body) -> bool:
    """Whether it is the same on a new lane, which starts at `position`."""
    same_limit = len(way.limits) == 1 or way.limits[1][0] > position
    return same_limit and way.limits[0][1] <= body.allowed_speed + 1e-6 and way.change is None
