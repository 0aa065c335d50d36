"""The order with the least total delay, by dynamic programming.

A state is the number served from each lane. It has a front of labels, each with its delay so far
and the time from which each class of vehicle may cross, so any table of separations will do.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from operator import le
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
                for after, new in search.moves(counts, label):
                    if new.cost < to_beat:
                        _add(layer.setdefault(after, []), new)
        if sum(map(len, layer.values())) > width:
            labels_ = ((counts, one) for counts, labels in layer.items() for one in labels)
            ranked = sorted(((search.least(*x), *x) for x in labels_), key=lambda x: x[0])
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
    cost, clear = new[:2]
    if not any(old.cost <= cost and all(map(le, old.clear, clear)) for old in front):
        front[:] = [x for x in front if not (cost <= x.cost and all(map(le, clear, x.clear)))]
        front.append(new)


class _Search:
    def __init__(self, plan: Sequencing) -> None:
        self._vehicles = plan.vehicles
        lanes: dict[str, list[int]] = {}
        for vehicle, lane in enumerate(plan.lanes):
            lanes.setdefault(lane, []).append(vehicle)
        self.lanes = list(lanes.values())
        self._separations = plan.separations
        self._lane_of = {plan.classes[x]: n for n, lane in enumerate(self.lanes) for x in lane}

    def moves(self, counts: Counts, label: _Label) -> Iterator[tuple[Counts, _Label]]:
        """Serving each lane's next, unless another could go before it and hold up nobody."""
        data, heads = self._vehicles, []
        for number, (lane, count) in enumerate(zip(self.lanes, counts, strict=True)):
            if count < len(lane):
                index, earliest, weight, row = data[lane[count]]
                time = max(earliest, label.clear[index])
                heads.append((time, number, lane[count], weight * (time - earliest), row))
        heads.sort()
        for time, number, vehicle, cost, row in heads:
            clear = label.clear.copy()
            for other, separation in row:
                if time + separation > clear[other]:
                    clear[other] = time + separation
            if number == heads[0][1] or not self._fits_before(heads[0], vehicle, time, clear):
                after = (*counts[:number], counts[number] + 1, *counts[number + 1 :])
                yield after, _Label(label.cost + cost, clear, vehicle, label)

    def _fits_before(
        self,
        head: tuple[float, int, int, float, list[tuple[int, float]]],
        vehicle: int,
        time: float,
        clear: list[float],
    ) -> bool:
        soonest, lane, _, _, row = head
        own = self._vehicles[vehicle][0]
        return all(
            soonest + separation <= (time if other == own else clear[other])
            for other, separation in row
            if self._lane_of[other] != lane
        )

    def least(self, counts: Counts, label: _Label) -> float:
        """Its delay in the end, if the lanes no longer held each other up."""
        cost, data, separations = label.cost, self._vehicles, self._separations
        for lane, count in zip(self.lanes, counts, strict=True):
            ahead, last = None, 0.0
            for vehicle in lane[count:]:
                index, earliest, weight, _ = data[vehicle]
                time = label.clear[index] if ahead is None else last + separations[ahead][index]
                if time <= earliest:
                    break
                cost, ahead, last = cost + weight * (time - earliest), index, time
        return cost
