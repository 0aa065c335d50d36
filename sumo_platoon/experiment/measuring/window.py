"""Sampling what vehicles really drive, in a short window that only the demand decides."""

import json
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from sumo_platoon.control.network.reading import connections_through, is_lit
from sumo_platoon.control.records import Record
from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.experiment.measuring.passages import Passage
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.settings import FORMAT_VERSION, PLATOON_CONTROLLERS
from sumo_platoon.model.trajectory import Trajectory

LENGTH = 150.0  # s
LEAD_IN = 30.0  # s before the first arrival that it aims at
SETTLED = 300.0  # s after the first arrival, if the demand lasts that long
PAST_LINE = 60.0  # m


class Window:
    """Follows the vehicles whose first junction is the busiest one."""

    def __init__(self, scenario: Scenario, passages: Mapping[str, Passage]) -> None:
        self._scenario = scenario
        busiest = Counter(passage.junction for passage in passages.values()).most_common(1)
        self.junction = busiest[0][0] if busiest else None
        self._passages = {k: p for k, p in passages.items() if p.junction == self.junction}
        arrivals = sorted(p.arrival() for p in self._passages.values()) or [scenario.begin]
        aim = min(arrivals[0] + scenario.settings.warm_up + SETTLED, arrivals[-1] - LENGTH / 2)
        self.start = max(scenario.begin, int(next(t for t in arrivals if t >= aim) - LEAD_IN))
        self.end = self.start + LENGTH
        self._lines: dict[str, float] = {}  # each vehicle's odometer at the stop line
        self._driven: dict[str, list[tuple[float, float]]] = defaultdict(list)
        self._lights: dict[str, list[tuple[float, str]]] = defaultdict(list)
        links = connections_through(scenario.net.getNode(self.junction)) if busiest else []
        self._links = list(filter(is_lit, links))

    def wants(self, record: Record) -> bool:
        return record.junction == self.junction and record.id in self._driven

    def sample(self, sumo: Any, time: float) -> None:
        """`time` is that of the state which SUMO now reports."""
        vehicle = sumo.vehicle
        for name in self._passages.keys() & vehicle.getIDList():
            driven = vehicle.getDistance(name)
            if name not in self._lines:
                edge = self._scenario.net.getEdge(self._passages[name].approach)
                ahead = vehicle.getDrivingDistance(name, edge.getID(), edge.getLength())
                self._lines[name] = driven + ahead  # far below 0 if it has passed the line
            if driven >= 0 and driven - self._lines[name] <= PAST_LINE:
                self._driven[name].append((time, driven - self._lines[name]))
        self._sample_lights(sumo, time)

    def _sample_lights(self, sumo: Any, time: float) -> None:
        if not self._links:
            return
        state = sumo.trafficlight.getRedYellowGreenState(self._links[0].getTLSID()).lower()
        shown = defaultdict(set)
        for link in self._links:
            shown[link.getFromLane().getID()].add(state[link.getTLLinkIndex()])
        for lane, lights in shown.items():
            colour = "green" if lights - set("ruy") else "yellow" if "y" in lights else "red"
            if not self._lights[lane] or self._lights[lane][-1][1] != colour:
                self._lights[lane].append((time, colour))

    def save(
        self, lanes: Mapping[str, str | None], plans: Mapping[str, Trajectory], end: float
    ) -> None:
        """`lanes` gives the lane on which each vehicle crossed. The run stopped at `end`."""
        naming, settings = self._scenario.naming, self._scenario.settings
        vehicles = [
            {
                "id": naming.vehicles.get(name, name),
                "type": self._passages[name].trip.kind.name,
                "lane": naming.lane(lanes.get(name)),
                "time": [round(time - naming.clock, 3) for time, _ in samples],
                "driven": [round(position, 2) for _, position in samples],
                "planned": _along(plans.get(name), [time for time, _ in samples]),
            }
            for name, samples in sorted(self._driven.items())
        ]
        lights = {
            naming.lane(lane): [(round(time - naming.clock, 3), colour) for time, colour in changes]
            for lane, changes in self._lights.items()
        }
        platoons = settings.controller in PLATOON_CONTROLLERS
        shown_until = min(self.end, end) if end > self.start else self.end
        document = {
            "format_version": FORMAT_VERSION,
            "controller": settings.name,
            "junction": self.junction,
            "window": [self.start - naming.clock, shown_until - naming.clock],
            "vehicles": vehicles,
            "lights": lights if self._scenario.has_humans or not platoons else {},
        }
        path = self._scenario.folder / "trajectories.json"
        write_atomically(path, json.dumps(document, separators=(",", ":")))


def _along(plan: Trajectory | None, times: list[float]) -> list[float | None] | None:
    if plan is None:
        return None
    start = plan.segments[0].start
    return [round(plan.state(time)[0], 2) if time >= start else None for time in times]
