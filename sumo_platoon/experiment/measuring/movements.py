"""Control delay, stops and queues for each movement. docs/reference/results.md defines them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

import numpy as np

from sumo_platoon.control.simulator import getters as get
from sumo_platoon.control.simulator.channel import channel_for
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.measuring import MOVEMENTS, level_of_service
from sumo_platoon.experiment.measuring.vehicle_rows import Row
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.turns import Turn, Turns, Visit

COLUMNS = (
    *("junction", "approach", "turn", "vehicles", "delay", "level_of_service", "stops"),
    *("queue_p95", "edge"),
)
_EVERY = 1.0  # s
_GAIN = 0.3  # m/s between two looks, below which it is back at speed
Losses = tuple[float, int]  # s of delay, and stops


@dataclass(slots=True)
class _Trip:
    visits: Sequence[Visit] = ()
    index: int = -1  # in its route
    passed: list[tuple[Turn | None, Losses]] = field(default_factory=list)  # each up to its end
    speed: float = 0.0  # while it speeds up after the last of those


class Movements:
    def __init__(self, scenario: Scenario, turns: Turns) -> None:
        self._scenario, self._turns, self._next = scenario, turns, 0.0
        self._trips: dict[str, _Trip] = defaultdict(_Trip)
        self._leaving: set[str] = set()

    def look(self, sumo: Any, time: float) -> None:
        if time < self._next:
            return
        self._next, vehicles = time + _EVERY - 1e-6, sumo.vehicle
        names = vehicles.getIDList()
        self._leaving.intersection_update(names)
        for name in list(self._leaving):
            trip, speed = self._trips[name], vehicles.getSpeed(name)
            if speed > trip.speed:
                trip.passed[-1] = trip.passed[-1][0], _losses(vehicles, name)
            if speed < trip.speed + _GAIN:
                self._leaving.remove(name)
            trip.speed = speed
        (indices,) = channel_for(sumo).ask((get.ROUTE_INDEX, names))
        for name, index in zip(names, indices, strict=True):
            if index != (trip := self._trips[name]).index:
                trip.visits = self._turns.visits(tuple(vehicles.getRoute(name)))
                if over := [x for x in trip.visits if 0 <= trip.index <= x.last < index]:
                    trip.passed += [(x.turn, _losses(vehicles, name)) for x in over]
                    trip.speed = vehicles.getSpeed(name)
                    self._leaving.add(name)
                trip.index = index

    def save(self, rows: Sequence[Row], queues: Mapping[str, Sequence[float]]) -> None:
        scenario, found = self._scenario, defaultdict(list)
        routes = {trip.id: trip.edges for trip in scenario.trips}
        for row in (row for row in rows if row.measured):
            for turn, losses in self._shares(row, routes.get(row.id, ())):
                found[turn].append(losses)
        table, stop_signs = [], scenario.settings.controller == "all-way-stop"
        for turn, each in found.items():
            delay, stops = (round(fmean(column), 2) for column in zip(*each, strict=True))
            lengths = [queues[lane] for lane in self._turns.lanes(turn) if queues.get(lane)]
            queue = round(np.quantile(np.max(lengths, axis=0), 0.95), 1) if lengths else None
            name, level = self._turns.names[turn.edge], level_of_service(delay, stop_signs)
            cells = len(each), delay, level, stops, queue, turn.edge
            table.append((turn.junction, name, turn.letter, *cells))
        table.sort(key=lambda row: (*row[:2], "ULTR".index(row[2])))
        write_csv(scenario.folder / MOVEMENTS, COLUMNS, table)

    def _shares(self, row: Row, route: tuple[str, ...]) -> Iterator[tuple[Turn, Losses]]:
        """One that is still on its way counts for the junction before it, with its delay so far."""
        trip, before = self._trips[row.id], (0.0, 0)
        visits = trip.visits if trip.index >= 0 else self._turns.visits(route)
        ahead = visits[bisect_left(visits, trip.index, key=lambda visit: visit.last) :]
        last = [(visit.turn, (row.trip_delay, row.stops)) for visit in ahead[:1]]
        for turn, losses in (*trip.passed, *last):
            if turn:
                yield turn, (max(0.0, losses[0] - before[0]), losses[1] - before[1])
            before = losses


def _losses(vehicles: Any, name: str) -> Losses:
    delay = vehicles.getTimeLoss(name) + vehicles.getDepartDelay(name)
    return delay, int(vehicles.getParameter(name, "device.tripinfo.waitingCount"))
