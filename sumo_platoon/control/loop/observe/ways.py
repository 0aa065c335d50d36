"""What a path means for one vehicle: its speed limits, its stops, and where it is handed back."""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, pairwise

from sumo_platoon.control.loop.observe.room import horizon_of
from sumo_platoon.control.loop.observe.routes import Routes
from sumo_platoon.control.loop.state.constraints import Wall
from sumo_platoon.control.loop.state.margins import FORESIGHT, LAST_GAP
from sumo_platoon.control.loop.state.scene import Scene
from sumo_platoon.control.loop.state.snapshot import Body, Itinerary, Traits
from sumo_platoon.control.loop.state.vehicle import Astray, Way
from sumo_platoon.control.network.reading import edge_of
from sumo_platoon.control.site.paths import Path
from sumo_platoon.control.site.poses import RUN_OUT
from sumo_platoon.model.comfort import gentle
from sumo_platoon.model.profile import Limits, speed_at_line
from sumo_platoon.model.vehicles import VehicleType

_HORIZON_MARGIN = 0.5  # m
_WRONG_LANE_REACH = 50.0  # m before the line within which a vehicle may wait to change lanes
_LEEWAY = 0.25  # m by which a vehicle may be off its plan where a limit changes
_DAWDLING = 0.8  # of its acceleration, a human driver uses on average
_SLOWEST = 0.01  # m/s; a limit of 0 would read as a stop


class Ways:
    def __init__(self, scene: Scene) -> None:
        self._site, self._rules, self._shared = scene.site, scene.rules, scene.shared
        self._scene, self.routes = scene, Routes(scene)
        self._comfort = lru_cache(1024)(
            gentle if scene.shared.options.gentle else lambda own, _: own
        )

    def astray(self, body: Body) -> Astray:
        top = body.allowed_speed
        return Astray(top, self._near(body.traits, top, _WRONG_LANE_REACH))

    def along(self, body: Body, path: Path, stays_for: tuple[Wall, ...] = ()) -> Way:
        """One that has to stay on its lane stops at once, to get no further into others' way."""
        assert body.itinerary is not None
        traits, kind, movement = body.traits, body.traits.type, path.movement
        most, limits = self._limits(body, path)
        line_speed = speed_at_line(limits)
        top = max(speed for position, speed in limits if position < 0)
        hold, comfort = self._rules.hold(movement.source, traits), self._comfort(kind, top)
        if body.human:
            hold, comfort = 0.0 if movement.enters else hold, _dawdling(kind)
        else:
            hold = _clear_of_side_roads(body, path, hold)
        run_up = max(line_speed**2 / (2 * comfort.accel), -hold)
        rests = not movement.leaves and path.horizon < math.inf
        stop = self._stop(body, body.itinerary, path)
        halt = stop if body.itinerary.stop and body.itinerary.stop.halts else math.inf
        stops_first = halt <= 0 and not rests
        end = path.horizon if rests else math.inf
        if rests and stays_for:
            horizon = end = min(end, path.stretches[path.places[body.lane]].start + body.stop)
            release_at = horizon - _HORIZON_MARGIN
        elif rests:
            # The plan goes a little too far, and SUMO's driver finds the exact spot.
            horizon = min(path.horizon, halt + _HORIZON_MARGIN / 2)
            release_at = horizon - _HORIZON_MARGIN
        else:
            horizon = min(horizon_of(self._scene, traits, path), math.inf if stops_first else halt)
            horizon -= _HORIZON_MARGIN
            release_at = self._release(traits, path, horizon)
        here = path.places[body.lane]
        change = next((c for c in movement.changes if path.places[c.lane] >= here), None)
        return Way(
            path=path,
            limits=limits,
            comfort=comfort,
            top=top,
            line_speed=line_speed,
            kind=self._rules.kind(movement, traits, math.ceil(most), body.human),
            hold=hold,
            outside=hold - self._shared.margins.pad(kind) - 0.05,
            near=self._near(traits, top, run_up),
            horizon=max(horizon, release_at + 0.1),
            release_at=release_at,
            stops_first=stops_first,
            ends_here=not movement.links,
            rests=rests,
            stays_for=stays_for,
            obeys=(stop < math.inf and (rests or stop != halt))
            or hold < path.has_gap_at
            or self._meets_more(body, path),
            change=change,
            wall=change.end if change else end,
        )

    def passes(self, body: Body) -> bool:
        """Whether the rest of its route leads through the site."""
        edges = body.itinerary.edges[:-1] if body.itinerary else ()
        return not self._site.last_edges.isdisjoint(edges)

    def limit_on(self, lane: str, body: Body) -> float:
        """Apart from the vehicle's own top speed."""
        snapshot = self._shared.snapshot
        posted = snapshot.class_limits.get((lane, body.traits.vclass), snapshot.limits.get(lane))
        if posted is None:  # it is out of view
            posted = self._site.net.getLane(lane).getSpeed()
        return max(posted if body.human else posted * body.speed_factor, _SLOWEST)

    def _near(self, traits: Traits, top: float, run_up: float) -> float:
        foresight = max(FORESIGHT, self._shared.margins.headway(traits.tau) + 0.5)
        return -run_up - top**2 / (2 * self._comfort(traits.type, top).decel) - foresight * top

    def _stop(self, body: Body, itinerary: Itinerary, path: Path) -> float:
        """Where on the path its next stop or waypoint ends."""
        if itinerary.stop and (index := self.routes.stop_index(body, itinerary)) is not None:
            ahead = path.stretches[path.places[body.lane] :]
            roads = [stretch for stretch in ahead if stretch.lane[0] != ":"]
            edges = [next(lanes) for _, lanes in groupby(roads, lambda one: edge_of(one.lane))]
            if (index := index - (body.lane[0] == ":")) < len(edges):
                return edges[index].start + itinerary.stop.end
        return math.inf

    def _meets_more(self, body: Body, path: Path) -> bool:
        """People, vehicles beside or against it, or a given speed at the end of its trip."""
        assert body.itinerary is not None
        shared = self._shared
        if (
            shared.margins.sideways
            or path.two_way
            or (path.among_people and shared.snapshot.has_people)
        ):
            return True
        last, edge = path.stretches[-1], body.itinerary.edges[-1]
        return edge_of(last.lane) == edge and edge in self._site.demand.slow_arrivals

    def _release(self, traits: Traits, path: Path, horizon: float) -> float:
        movement, length = path.movement, traits.type.length
        if not movement.leaves:
            return movement.length - _HORIZON_MARGIN
        if self._site.roads.length(movement.target) < length + 2 * _HORIZON_MARGIN:
            if path.horizon < movement.length + length + 2 * _HORIZON_MARGIN:
                length = 0.0  # SUMO takes over at once: the next junction is its business
        elif movement.target in self._site.entries:
            length += RUN_OUT  # it comes back, and is ours again as soon as it has left
        last_line = movement.starts[movement.links[-1].via[0]]
        return max(last_line + 0.1, min(movement.length + length, horizon - _HORIZON_MARGIN))

    def _limits(self, body: Body, path: Path) -> tuple[float, Limits]:
        """The vehicle's own top speed, and what it may drive from where."""
        # SUMO has no getter for a type's desired speed, which is what holds a bicycle back.
        own = body.allowed_speed < self.limit_on(body.lane, body) - 1e-6
        most = max(body.allowed_speed, _SLOWEST) if own else body.traits.max_speed
        changes = [change.start for change in path.movement.changes]
        limits, before = list[tuple[float, float]](), None
        for lane, start, _ in path.stretches[path.places[body.lane] :]:
            turn = math.inf if body.human else self._rules.turn_speed(lane) * body.speed_factor
            parts = [(start, min(most, turn, self.limit_on(lane, body)))]
            if start == before:  # the lane that it changes to
                continue
            before = start
            if start in changes and limits:
                room = self._site.roads.length(lane)
                speed, distance = self._changing(body.traits, room, changes.count(start))
                parts = [(start, min(speed, parts[0][1])), (start + distance, parts[0][1])]
            for position, speed in parts:
                if not limits or speed != limits[-1][1]:
                    limits.append((position if limits else -math.inf, speed))
        return most, _with_leeway(limits)

    def _changing(self, traits: Traits, length: float, lanes: int) -> tuple[float, float]:
        """The speed for crossing so many lanes within `length`, and the distance that it takes.

        It takes a step to be seen there and one for each lane, and stays able to stop.
        """
        margins, decel = self._shared.margins, traits.type.decel
        time = (lanes + 1) * margins.step + margins.latency
        room = max(0.0, length - margins.pad(traits.type) - margins.tracking(traits.type))
        speed = math.sqrt((decel * time) ** 2 + 2 * decel * room) - decel * time
        speed = max(speed, min(decel * margins.step, length / (time + margins.step)))
        return speed, min(speed * time, 0.9 * length)


@lru_cache(1024)
def _dawdling(kind: VehicleType) -> VehicleType:
    return replace(kind, accel=_DAWDLING * kind.accel)


def _with_leeway(limits: Limits) -> Limits:
    """Each lower limit begins a little earlier, and ends a little later."""
    found = [limits[0]]
    for (_, before), (position, speed) in pairwise(limits):
        position += _LEEWAY if speed > before else -_LEEWAY
        while found[1:] and position <= found[-1][0] and speed < found[-1][1]:
            found.pop()
        found.append((max(position, found[-1][0]), speed))
    return found


def _clear_of_side_roads(body: Body, path: Path, hold: float) -> float:
    """Waiting inside a junction before the line, it would block those whom it waits for."""
    stop = path.stretches[path.places[body.lane]].start + body.stop
    for start, end, *_ in reversed(path.side_roads):
        inside = start < hold < end + body.traits.type.length
        if inside and stop <= start and path.gives_way_until <= end:
            hold = start - LAST_GAP * (stop <= start - LAST_GAP)
    return hold
