"""Fixed green times by Webster's method."""

import math
from collections import defaultdict
from itertools import pairwise
from typing import Any

from scipy.optimize import linprog

from sumo_platoon.experiment.baselines.phases import USE, Signal
from sumo_platoon.experiment.scenario.census import Trip

LONGEST_CYCLE = 180.0  # s, before the search stretches it
START_UP_LOSS = 1.0  # s of each green
QUEUE_REACH = 40.0  # m over which a typical queued vehicle speeds up before the line
_SLICES = 20


def saturation_headway(trip: Trip, limit: float) -> float:
    """The seconds of green that a vehicle takes when leaving a queue."""
    speed = min(trip.speed(limit), math.sqrt(2 * trip.kind.accel * QUEUE_REACH))
    return trip.kind.tau + (trip.kind.length + trip.kind.min_gap) / speed


def cycle_time(lost: float, load: float) -> float:
    """Webster's optimum, from the time lost per cycle and the sum of critical flow ratios."""
    return min(LONGEST_CYCLE, (1.5 * lost + 5) / (1 - load)) if load < 1 else LONGEST_CYCLE


def green_times(signal: Signal, span: float, shortest: float, stretch: float = 1.0) -> list[float]:
    """A green for each stage, for demand that lasts `span` s. `stretch` multiplies the cycle."""
    ratios, lost = _stage_ratios(signal, span), _lost_time(signal)
    usable = max(0.0, stretch * cycle_time(lost, sum(ratios)) - lost)
    shares = [ratio / (sum(ratios) or 1) for ratio in ratios]
    return [round(max(shortest, START_UP_LOSS + usable * share), 1) for share in shares]


def best_cycle(signal: Signal, span: float) -> float:
    return cycle_time(_lost_time(signal), sum(_stage_ratios(signal, span)))


def shortest_cycle(signal: Signal, shortest: float) -> float:
    return sum(shortest if phase.duration is None else phase.duration for phase in signal.phases)


def splits(signal: Signal, span: float, shortest: float, cycle: float) -> list[float]:
    """Greens that fill a given cycle. Those that would be too short take from the others."""
    ratios = [ratio + 1e-9 for ratio in _stage_ratios(signal, span)]
    greens, left, rest = [shortest] * len(ratios), cycle - _lost_time(signal), sum(ratios)
    for stage in sorted(range(len(ratios)), key=ratios.__getitem__):
        greens[stage] = max(shortest, START_UP_LOSS + left * ratios[stage] / rest)
        left, rest = left - greens[stage] + START_UP_LOSS, rest - ratios[stage]
    return [round(green, 1) for green in greens]


def _lost_time(signal: Signal) -> float:
    return shortest_cycle(signal, START_UP_LOSS)


def _stage_ratios(signal: Signal, span: float) -> list[float]:
    """The least shares of time that serve every lane. A lane may be green in several stages."""
    by_link = _link_ratios(signal, span)
    by_lane: dict[Any, float] = defaultdict(float)
    for link, ratio in by_link.items():
        by_lane[link.getFromLane()] += ratio
    rows, needs = [], []
    for link in by_link:
        row = [-USE.get(stage[link.getTLLinkIndex()], 0.0) for stage in signal.stages]
        if any(row):
            rows.append(row)
            # Vehicles for the lane's other links stand in between, but need not yield.
            best = -min(row)
            needs.append(-by_link[link] - best * (by_lane[link.getFromLane()] - by_link[link]))
    if not rows:
        return [0.0] * len(signal.stages)
    return [float(ratio) for ratio in linprog([1] * len(signal.stages), rows, needs).x]


def _link_ratios(signal: Signal, span: float) -> dict[Any, float]:
    """Flow over saturation flow. Where a turn has several lanes, drivers take the emptiest."""
    choices = defaultdict(list)
    for link in signal.links:
        choices[link.getFrom().getID(), link.getTo().getID()].append(link)
    turns: dict[tuple[str, str], float] = defaultdict(float)
    for trip in signal.trips:
        for turn in filter(choices.__contains__, pairwise(trip.edges)):
            turns[turn] += saturation_headway(trip, choices[turn][0].getFrom().getSpeed()) / span
    by_link: dict[Any, float] = defaultdict(float)
    by_lane: dict[Any, float] = defaultdict(float)
    for turn in sorted(turns, key=lambda turn: len(choices[turn])):
        for _ in range(_SLICES):
            link = min(choices[turn], key=lambda link: by_lane[link.getFromLane()])
            by_link[link] += turns[turn] / _SLICES
            by_lane[link.getFromLane()] += turns[turn] / _SLICES
    return by_link
