"""The paper's capacity analysis: loads, delays, and how long a control region must be."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sumo_platoon.errors import InputError
from sumo_platoon.model import load as formulas
from sumo_platoon.model.arrivals import arrival_arrays, check_demand
from sumo_platoon.model.long_run import (
    Floats,
    Served,
    braking_distances,
    instant_braking_distances,
    serve,
)
from sumo_platoon.model.planning import (
    DISTANCE_TOLERANCE,
    REGION_STEP,
    at_speed,
    check_range,
    round_up,
)
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.statistics import estimate
from sumo_platoon.model.vehicles import CAR, FULL_SPEED, REGION, TRUCK, TRUCK_SHARE, VehicleType

MOST_VEHICLES = 20_000_000  # about 2 GB
BATCHES = 10  # parts of the run, whose means give the intervals
RELAXATIONS_PER_BATCH = 5  # for the parts to be nearly independent
VEHICLES_PER_BATCH = 100  # on the quietest lane, for the parts' means to be nearly normal
LOOKS = 40_000  # evenly spaced moments at which the vehicles in the region are counted
_PAPER_MIX = {CAR: 1 - TRUCK_SHARE, TRUCK: TRUCK_SHARE}


class CurvePoint(NamedTuple):
    """A lane with a region of this length in m. Shares and probabilities are from 0 to 1."""

    region: int
    unsuitable: float  # share of trajectories that brake before the region
    n1: int
    p_queue_over_n1: float
    unsuitable_infinite: float  # the same with infinite acceleration
    n2: int
    p_queue_over_n2: float


@dataclass(frozen=True)
class LaneCapacity:
    """Margins are half-widths of 95% intervals. Unstable demand leaves the measured values None."""

    lane: str
    rate: float  # 1/s
    load: float
    flow: float  # vehicles per hour
    room: int  # N1: vehicles that the given region holds
    vehicles: int = 0  # simulated
    mean_delay: float | None = None  # s
    mean_delay_margin: float | None = None
    mean_queue: float | None = None  # vehicles that are overdue at the line, averaged over time
    mean_queue_margin: float | None = None
    unsuitable: float | None = None  # share that brakes before the given region
    recommended_region: int | None = None  # m
    curve: Sequence[CurvePoint] = field(default=(), repr=False)


@dataclass(frozen=True)
class Capacity:
    """Unstable demand has no estimate and no recommendations."""

    lanes: Sequence[LaneCapacity]
    total_load: float
    stable: bool
    capacity_estimate: float | None  # the paper's Σ load × N1: a number of vehicles, not a flow
    recommended_region: int | None  # m; enough on every lane
    recommended_duration: float | None  # s; a shorter run's means and intervals are unreliable


def lane_names(count: int) -> list[str]:
    """Lanes are numbered from 1, as in the paper."""
    return [str(number + 1) for number in range(count)]


def rates_for_loads(
    loads: Sequence[float],
    *,
    shares: Mapping[VehicleType, float] | None = None,
    separation: SeparationTable | None = None,
    speed: float = FULL_SPEED,
) -> list[float]:
    """The rates, in 1/s, that give the lanes these loads."""
    shares = shares or _PAPER_MIX
    check_demand({}, shares)
    table = at_speed(separation, shares, speed)
    lanes = zip(lane_names(len(loads)), loads, strict=True)
    return [formulas.rate_for_load(load, shares, table, lane) for lane, load in lanes]


def capacity(
    rates: Sequence[float],
    *,
    shares: Mapping[VehicleType, float] | None = None,
    separation: SeparationTable | None = None,
    speed: float = FULL_SPEED,
    region: float = REGION,
    fit: float = 0.99,
    duration: float = 1e6,
    seed: int = 1,
) -> Capacity:
    """Analyse conflicting lanes with these rates (1/s) under exhaustive service for `duration` s.

    The recommended region holds the braking points of the share `fit` of each lane's vehicles.
    """
    shares = shares or _PAPER_MIX
    demand = dict(zip(lane_names(len(rates)), rates, strict=True))
    table = at_speed(separation, shares, speed)
    _check(demand, shares, region, fit, duration)
    lanes = [_derive(lane, rate, shares, table, speed, region) for lane, rate in demand.items()]
    total = sum(lane.load for lane in lanes)
    if total >= 1 - 1e-9:  # loads that were asked to add up to 1 may fall short by rounding
        return Capacity(lanes, total, False, None, None, None)
    if (expected := sum(lane.flow for lane in lanes) * duration / 3600) > MOST_VEHICLES:
        raise InputError(
            f"That would simulate {expected:,.0f} vehicles, and the limit is {MOST_VEHICLES:,}. "
            "Give a shorter duration."
        )
    served = serve(arrival_arrays(demand, shares, duration, seed, table), list(shares), table)
    for index, (lane, run) in enumerate(zip(lanes, served.values(), strict=True)):
        if len(run.arrivals):
            braking = np.sort(braking_distances(run, list(shares), speed))
            headway = formulas.mean_separation(shares, table, lane.lane, lane.lane)
            lanes[index] = replace(
                _with_means(lane, run, duration),
                unsuitable=_share_beyond(braking, region),
                recommended_region=round_up(braking[math.ceil(fit * len(braking)) - 1]),
                curve=_curve(run, braking, shares, headway, speed, duration),
            )
    held = sum(lane.load * lane.room for lane in lanes)
    longest = max(lane.recommended_region or 0 for lane in lanes)
    return Capacity(lanes, total, True, held, longest or None, _enough_time(lanes, shares, table))


def _check(
    demand: Mapping[str, float], shares: formulas.Shares, region: float, fit: float, duration: float
) -> None:
    check_demand(demand, shares)
    if not any(demand.values()):
        raise InputError("There is no traffic. Give at least one lane a rate above 0.")
    check_range("region", region, 1, 1e6, "m")
    check_range("share that should fit", fit, 0.01, 1, "a share, not a percentage")
    check_range("duration", duration, 1, 1e9, "s")


def _derive(
    lane: str,
    rate: float,
    shares: formulas.Shares,
    table: SeparationTable,
    speed: float,
    region: float,
) -> LaneCapacity:
    headway = formulas.mean_separation(shares, table, lane, lane)
    return LaneCapacity(
        lane,
        rate,
        formulas.load(rate, shares, table, lane),
        3600 * formulas.flow(rate, shares, table, lane),
        formulas.room(region, shares, headway, speed)[0],
    )


def _with_means(lane: LaneCapacity, run: Served, duration: float) -> LaneCapacity:
    """Delays of neighbours are strongly correlated, so intervals come from long batches."""
    delays = run.crossings - run.arrivals
    parts = np.array_split(delays, BATCHES if len(delays) >= BATCHES else 1)
    batch = (run.arrivals * (len(parts) / duration)).astype(int)
    queues = np.bincount(batch, delays, len(parts)) * len(parts) / duration  # Little's law
    return replace(
        lane,
        vehicles=len(delays),
        mean_delay=float(delays.mean()),
        mean_delay_margin=estimate([float(part.mean()) for part in parts]).margin,
        mean_queue=float(delays.sum() / duration),
        mean_queue_margin=estimate(queues.tolist()).margin,
    )


def _share_beyond(ordered: Floats, region: float) -> float:
    return (len(ordered) - int(ordered.searchsorted(region + DISTANCE_TOLERANCE))) / len(ordered)


def _curve(
    run: Served,
    braking: Floats,
    shares: formulas.Shares,
    headway: float,
    speed: float,
    duration: float,
) -> list[CurvePoint]:
    """Up to the first length that fits everyone. Q counts all vehicles inside the region."""
    instant = np.sort(instant_braking_distances(run, speed))
    moments = (np.arange(LOOKS) + 0.5) * (duration / LOOKS)
    crossed = run.crossings.searchsorted(moments, side="right")
    arrivals = np.append(run.arrivals, math.inf)
    lengths = range(REGION_STEP, round_up(braking[-1]) + 1, REGION_STEP)
    rooms = np.array([formulas.room(length, shares, headway, speed) for length in lengths])
    over = np.empty((len(lengths), 2))
    for count in np.unique(rooms):
        # Q > N when the vehicle N places behind the next to cross has entered the region.
        reach = speed * (arrivals.take(crossed + count, mode="clip") - moments)
        for row, column in np.argwhere(rooms == count):
            over[row, column] = np.count_nonzero(reach <= lengths[row]) / LOOKS
    return [
        CurvePoint(x, _share_beyond(braking, x), n1, p1, _share_beyond(instant, x), n2, p2)
        for x, (n1, n2), (p1, p2) in zip(lengths, rooms.tolist(), over.tolist(), strict=True)
    ]


def _enough_time(
    lanes: Sequence[LaneCapacity], shares: formulas.Shares, table: SeparationTable
) -> float:
    """A cycle lasts switching time / (1 − load), and queues relax over 1 / (1 − load) cycles."""
    names = [lane.lane for lane in lanes if lane.rate]
    switching = sum(
        formulas.mean_separation(shares, table, *pair) for pair in pairwise([*names, names[0]])
    )
    relaxation = switching / (1 - sum(lane.load for lane in lanes)) ** 2
    headway = 3600 / min(lane.flow for lane in lanes if lane.rate)
    batch = max(RELAXATIONS_PER_BATCH * relaxation, VEHICLES_PER_BATCH * headway)
    return float(f"{BATCHES * batch:.2g}")  # only a rough guide
