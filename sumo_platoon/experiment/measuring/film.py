"""Recording what moves around the busiest junction during the window, for a replay."""

import gzip
import json
import math
from collections.abc import Iterator
from typing import Any

from sumo_platoon.control.network.roads import roads_of
from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.experiment.measuring.bodies import Bodies, Part
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.settings import FORMAT_VERSION

FILM = "replay.json.gz"
REACH = 100.0  # m from the junction, along each axis
_PERSON = 0.5  # m
_Key = tuple[str, int | None]  # a vehicle and the number of its part, or a person


class Film:
    def __init__(self, scenario: Scenario, junction: str | None) -> None:
        self._scenario, self._junction, net = scenario, junction, scenario.net
        node = net.getNode(junction) if junction else net.getNodes()[0]
        self._centre = node.getCoord()[:2]
        self._signals = [
            signal.getID()
            for signal in net.getTrafficLights()
            if any(self._place(lane.getShape()[-1]) for lane, *_ in signal.getConnections())
        ]
        self._modes = {trip.id: trip.kind.mode for trip in scenario.trips}
        self._times: list[float] = []
        self._delays: list[float] = []
        self._losses: dict[str, float] = {}
        self._lights: dict[str, list[tuple[int, str]]] = {name: [] for name in self._signals}
        self._bodies: list[dict[str, Any]] = []
        self._in_view: dict[_Key, dict[str, Any]] = {}
        self._shapes: Bodies | None = None

    def sample(self, sumo: Any, time: float) -> None:
        frame, seen = len(self._times), {}
        shapes = self._shapes = self._shapes or Bodies(sumo, roads_of(self._scenario.net))
        for key, part in self._parts(sumo, shapes):
            if place := self._place(part):
                body = seen[key] = self._in_view.get(key) or self._body(sumo, shapes, key, frame)
                body["poses"] += [*place, round(part.angle)]
        self._in_view = seen
        for name, changes in self._lights.items():
            state = sumo.trafficlight.getRedYellowGreenState(name)
            if not changes or changes[-1][1] != state:
                changes.append((frame, state))
        self._add_delay(sumo, time - self._scenario.naming.clock)

    def reel(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "junction": self._junction,
            "centre": self._centre,
            "times": [round(time, 3) for time in self._times],
            "delays": [round(delay, 1) for delay in self._delays],
            "lights": self._lights,
            "bodies": self._bodies,
        }

    def save(self) -> None:
        text = json.dumps(self.reel(), separators=(",", ":"))
        write_atomically(self._scenario.folder / FILM, gzip.compress(text.encode(), 3, mtime=0))

    def _parts(self, sumo: Any, shapes: Bodies) -> Iterator[tuple[_Key, Part]]:
        for name in sumo.vehicle.getIDList():
            if self._place(sumo.vehicle.getPosition(name)):
                yield from (((name, n), part) for n, part in enumerate(shapes.parts(name)))
        people = sumo.person
        for name in people.getIDList():
            x, y = people.getPosition(name)
            if self._place((x, y)) and not people.getVehicle(name):
                yield (name, None), Part(x, y, people.getAngle(name), _PERSON)

    def _add_delay(self, sumo: Any, time: float) -> None:
        """In the whole network, so that slowing down out of view counts too."""
        losses = {name: sumo.vehicle.getTimeLoss(name) for name in sumo.vehicle.getIDList()}
        losses, total = {name: max(0.0, loss) for name, loss in losses.items()}, 0.0
        if self._times:
            added = sum(max(0.0, loss - self._losses.get(n, 0.0)) for n, loss in losses.items())
            waited = len(sumo.simulation.getPendingVehicles()) * (time - self._times[-1])
            total = self._delays[-1] + added + waited
        self._losses = losses
        self._times.append(time)
        self._delays.append(total)

    def _place(self, point: tuple[float, ...]) -> tuple[int, int] | None:
        """In dm from the centre, if it is in view."""
        x, y = point[0] - self._centre[0], point[1] - self._centre[1]
        near = math.isfinite(x + y) and max(abs(x), abs(y)) < REACH
        return (round(10 * x), round(10 * y)) if near else None

    def _body(self, sumo: Any, shapes: Bodies, key: _Key, frame: int) -> dict[str, Any]:
        (name, part), kind, size = key, "walking", (_PERSON, _PERSON)
        if part is not None:
            size = shapes.lengths(name)[part], sumo.vehicle.getWidth(name)
            if (kind := self._modes.get(name, "motor")) == "motor":
                kind = "automated" if self._scenario.fleet.is_automated(sumo, name) else "human"
        self._bodies.append({"kind": kind, "size": size, "first": frame, "poses": []})
        return self._bodies[-1]
