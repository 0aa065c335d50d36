"""A vehicle's way to the line: its path, speed limits and stops."""

import math

from sumo_platoon.control.loop.margins import FORESIGHT
from sumo_platoon.control.loop.scene import Scene
from sumo_platoon.control.loop.snapshot import Body, Itinerary, Traits
from sumo_platoon.control.loop.vehicle import Astray, Way
from sumo_platoon.control.site.network import edge_of
from sumo_platoon.control.site.paths import Path, Paths
from sumo_platoon.model.profile import Limits, speed_at_line

_HORIZON_MARGIN = 0.5  # m
_WRONG_LANE_REACH = 50.0  # m before the line within which a vehicle may wait to change lanes


class Ways:
    def __init__(self, scene: Scene) -> None:
        self._site, self._rules, self._shared = scene.site, scene.rules, scene.shared
        self._paths = Paths(scene.site)
        self._last_edges = {edge_of(lane) for lane in scene.site.approaches}

    def path_of(self, body: Body) -> Path | None:
        itinerary, size = body.itinerary, body.traits.size
        if itinerary is None:
            return None
        path = self._paths.trace(
            itinerary.lanes, itinerary.edges[-1], lambda last: self._rules.first_zone(last, size)
        )
        return path if path and body.lane in path.places else None

    def astray(self, body: Body) -> Astray:
        top = body.allowed_speed
        return Astray(top, self._near(body.traits, top, _WRONG_LANE_REACH))

    def along(self, body: Body, path: Path) -> Way:
        assert body.itinerary is not None
        traits, kind, movement = body.traits, body.traits.type, path.movement
        most, limits = self._limits(body, path)
        line_speed = speed_at_line(limits)
        top = max(speed for position, speed in limits if position < 0)
        hold = self._rules.hold(movement.source, traits)
        run_up = max(line_speed**2 / (2 * kind.accel), -hold)
        stops_first, horizon = self._stops(body, body.itinerary, path)
        # On a short exit SUMO takes over at once: the next junction is its business.
        short = self._site.roads.length(movement.target) < kind.length + 2 * _HORIZON_MARGIN
        release = movement.length + (0.0 if short else kind.length)
        release_at = max(0.1, min(release, horizon - _HORIZON_MARGIN))
        return Way(
            path=path,
            limits=limits,
            top=top,
            line_speed=line_speed,
            kind=self._rules.kind(movement, traits, math.ceil(most)),
            hold=hold,
            near=self._near(traits, top, run_up),
            horizon=max(horizon, release_at + 0.1),
            release_at=release_at,
            stops_first=stops_first,
            ends_here=body.lane in path.approach and not self.passes(body),
        )

    def passes(self, body: Body) -> bool:
        """Whether the rest of its route leads through the junction."""
        return bool(body.itinerary and not self._last_edges.isdisjoint(body.itinerary.edges[:-1]))

    def _near(self, traits: Traits, top: float, run_up: float) -> float:
        foresight = max(FORESIGHT, self._shared.margins.headway(traits.tau) + 0.5)
        return -run_up - top**2 / (2 * traits.type.decel) - foresight * top

    def _stops(self, body: Body, itinerary: Itinerary, path: Path) -> tuple[bool, float]:
        """Whether it stops before the line, and the first place after it where it may have to."""
        stops_first, horizon, stop = False, path.horizon - _HORIZON_MARGIN, itinerary.stop
        if horizon < math.inf:
            lane = path.stretches[-1].lane
            neighbours = self._shared.regions.get(lane, ())
            horizon += min((n.rules.hold_on(lane, body.traits) for n in neighbours), default=0.0)
        for lane, start, _ in path.stretches[path.places[body.lane] :] if stop else ():
            if stop and edge_of(lane) == stop.edge:
                if lane in path.approach:
                    stops_first = True
                else:
                    horizon = min(horizon, start + stop.position - _HORIZON_MARGIN)
        return stops_first, horizon

    def _limits(self, body: Body, path: Path) -> tuple[float, Limits]:
        """The vehicle's own top speed, and what it may drive from where."""
        posted, factor = self._shared.snapshot.limits, body.speed_factor
        # SUMO has no getter for a type's desired speed, which is what holds a bicycle back.
        own = body.allowed_speed < posted[body.lane] * factor - 1e-6
        most = body.allowed_speed if own else body.traits.max_speed
        limits: list[tuple[float, float]] = []
        for lane, start, _ in path.stretches[path.places[body.lane] :]:
            speed = min(most, posted[lane] * factor)
            if not limits or speed != limits[-1][1]:
                limits.append((start if limits else -math.inf, speed))
        return most, limits
