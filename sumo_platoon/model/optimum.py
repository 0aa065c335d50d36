"""The order with the least total delay, by dynamic programming.

A state is the number served from each lane. It has a front of labels, each with its delay so far
and the time from which each class of vehicle may cross, so any table of separations will do.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter, le
from typing import NamedTuple

from sumo_platoon.model.lookahead import CLEAR_GAIN, searched
from sumo_platoon.model.sequencing import Sequencing
from sumo_platoon.model.timetable import TIE, Request, Timetable

WIDTH = 12  # labels kept for each number of vehicles served, under control
Counts = tuple[int, ...]


class Solution(NamedTuple):
    order: list[int]
    cost: float
    bound: float  # no order costs less

    @property
    def is_exact(self) -> bool:
        return self.cost <= self.bound + TIE


class _Label(NamedTuple):
    cost: float
    clear: list[float]  # by class
    vehicle: int = -1  # the last served
    before: "_Label | None" = None


def optimal(queues: Mapping[str, Sequence[Request]], timetable: Timetable) -> list[Request]:
    """Solve the region anew. Where that takes too much, it is at least as good as look-ahead."""
    plan = searched(queues, timetable)
    # Drivers' times are forecasts, too rough for a finer search to gain anything.
    exact = plan.cost > CLEAR_GAIN and not any(one.is_driver for one in plan.requests)
    found = solve(plan, WIDTH, plan.cost - CLEAR_GAIN) if exact else None
    return [plan.requests[vehicle] for vehicle in (found.order if found else plan.order)]


def solve(plan: Sequencing, width: int, to_beat: float = math.inf) -> Solution:
    """The best order that costs less than `to_beat`, or else the plan's own."""
    search, bound = _Search(plan), math.inf
    layer: dict[Counts, list[_Label]] = {(0,) * len(search.lanes): [_Label(0.0, plan.first_clear)]}
    for _ in plan.requests:
        layer, before = {}, layer
        for counts, labels in before.items():
            for label in labels:
                for after, new in search.moves(counts, label, to_beat):
                    if after in layer:
                        _add(layer[after], new)
                    else:
                        layer[after] = [new]
        if sum(map(len, layer.values())) > width:
            ranked = [(search.least(x, one), x, one) for x in layer for one in layer[x]]
            ranked.sort(key=itemgetter(0))
            bound, layer = min(bound, ranked[width][0]), {}
            for least, counts, label in ranked[:width]:
                if least < to_beat:
                    layer.setdefault(counts, []).append(label)
    if not layer:
        return Solution(plan.order, plan.cost, min(bound, to_beat))
    best = min((label for labels in layer.values() for label in labels), key=lambda x: x.cost)
    order, last = [], best
    while last.before is not None:
        order.append(last.vehicle)
        last = last.before
    return Solution(order[::-1], best.cost, min(bound, best.cost))


def _add(front: list[_Label], new: _Label) -> None:
    """Keep those that no other beats in delay and in every time."""
    cost, clear = new.cost, new.clear
    for old in front:
        if old.cost <= cost and all(map(le, old.clear, clear)):
            return
    front[:] = [x for x in front if not (cost <= x.cost and all(map(le, clear, x.clear)))]
    front.append(new)


class _Search:
    def __init__(self, plan: Sequencing) -> None:
        self._vehicles = plan.vehicles
        lanes: dict[str, list[int]] = {}
        for vehicle, lane in enumerate(plan.lanes):
            lanes.setdefault(lane, []).append(vehicle)
        self.lanes = list(lanes.values())
        self._queues = [[plan.vehicles[x] for x in lane] for lane in self.lanes]
        self._separations = plan.separations
        lane_of = dict(zip(plan.classes, plan.lanes, strict=True))
        self._rivals = [  # by vehicle: the separations behind it, of the other lanes' classes
            [one for one in row if lane_of[one[0]] != lane_of[index]]
            for index, _, _, row in plan.vehicles
        ]

    def moves(
        self, counts: Counts, label: _Label, to_beat: float
    ) -> Iterator[tuple[Counts, _Label]]:
        """Serving each lane's next, unless the soonest could go before it and hold up nobody."""
        data, before, heads = self._vehicles, label.clear, []
        for number, count in enumerate(counts):
            if count < len(lane := self.lanes[number]):
                index, earliest, weight, _ = data[vehicle := lane[count]]
                time = before[index] if before[index] > earliest else earliest
                heads.append((time, number, vehicle, label.cost + weight * (time - earliest)))
        heads.sort()
        soonest, _, first, _ = heads[0]
        behind_first = self._separations[data[first][0]]
        held_up = [(x, soonest + s) for x, s in self._rivals[first] if soonest + s > before[x]]
        for time, number, vehicle, cost in heads:
            if cost >= to_beat:
                continue
            index, _, _, row = data[vehicle]
            if vehicle != first and soonest + behind_first[index] <= time:
                behind = self._separations[index]
                if not [x for x, until in held_up if until > time + behind[x] and x != index]:
                    continue
            clear = before.copy()
            for other, separation in row:
                if time + separation > clear[other]:
                    clear[other] = time + separation
            after = (*counts[:number], counts[number] + 1, *counts[number + 1 :])
            yield after, _Label(cost, clear, vehicle, label)

    def least(self, counts: Counts, label: _Label) -> float:
        """Its delay in the end, if the lanes no longer held each other up."""
        cost, separations = label.cost, self._separations
        for number, count in enumerate(counts):
            ahead, last = None, 0.0
            for index, earliest, weight, _ in self._queues[number][count:]:
                time = label.clear[index] if ahead is None else last + separations[ahead][index]
                if time <= earliest:
                    break
                cost, ahead, last = cost + weight * (time - earliest), index, time
        return cost
