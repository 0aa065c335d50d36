"""The paper's arrival process: exponential gaps, stretched to the safe headway where shorter."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from sumo_platoon.errors import InputError
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import FULL_SPEED, VehicleType

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

HEADWAY_TOLERANCE = 1e-6  # s; arrivals at exactly the safe headway are common
_BATCH = 4096  # vehicles drawn at a time


@dataclass(frozen=True, slots=True)
class Arrival:
    """`time` is when the vehicle would reach the stop line at full speed, in s."""

    id: str
    lane: str
    type: VehicleType
    time: float


def check_demand(rates: Mapping[str, float], shares: Mapping[VehicleType, float]) -> None:
    """Refuse rates and shares that describe no arrival process."""
    for lane, rate in rates.items():
        if not 0 <= rate < math.inf:
            raise InputError(f"The rate of lane {lane} is {rate}. Give a number of 0 or more.")
    for kind, share in shares.items():
        if not 0 <= share <= 1:
            raise InputError(f"The share of {kind.name} is {share:g}. Give a number from 0 to 1.")
    if not math.isclose(total := sum(shares.values()), 1, abs_tol=1e-6):
        raise InputError(f"The shares of the vehicle types add up to {total:g}. Make that 1.")


def arrival_arrays(
    rates: Mapping[str, float],
    shares: Mapping[VehicleType, float],
    duration: float,
    seed: int,
    table: SeparationTable | None = None,
    speed: float = FULL_SPEED,
) -> dict[str, tuple["NDArray[np.float64]", "NDArray[np.intp]"]]:
    """Per lane, the arrival times and each vehicle's type as an index into `shares`.

    Each lane has its own random stream, so changing one rate leaves the other lanes as they were,
    and a longer duration only adds vehicles at the end.
    """
    import numpy as np

    check_demand(rates, shares)
    if not 0 < duration < math.inf:
        raise InputError(f"The duration is {duration}. Give seconds above 0.")
    if seed < 0:
        raise InputError(f"The seed is {seed}. Give a whole number of 0 or more.")
    table = table or SeparationTable()
    thresholds = np.cumsum(list(shares.values()))[:-1]
    lanes = {}
    for number, (lane, rate) in enumerate(rates.items()):
        random = np.random.default_rng([seed, number])
        headways = np.array(table_of(table, lane, lane, list(shares), speed))
        times, kinds = [np.empty(0)], [np.empty(0, dtype=np.intp)]
        last = 0.0
        while rate > 0 and last < duration:
            kind = np.searchsorted(thresholds, random.random(_BATCH), side="right")
            least = headways[np.roll(kind, 1), kind]
            least[0] = headways[kinds[-1][-1], kind[0]] if len(kinds) > 1 else 0.0
            time = last + np.cumsum(np.maximum(least, -np.log1p(-random.random(_BATCH)) / rate))
            last = time[-1]
            times.append(time[time < duration])
            kinds.append(kind[time < duration])
        lanes[lane] = np.concatenate(times), np.concatenate(kinds)
    return lanes


def table_of(
    table: SeparationTable, lane: str, next_lane: str, types: Sequence[VehicleType], speed: float
) -> list[list[float]]:
    """Separations from `lane` to `next_lane` in s, as [leader's type][follower's type]."""
    return [[table.between(lane, next_lane, a, b, speed) for b in types] for a in types]


def generate_arrivals(
    rates: Mapping[str, float],
    shares: Mapping[VehicleType, float],
    duration: float,
    seed: int,
    separation: SeparationTable | None = None,
    speed: float = FULL_SPEED,
) -> list[Arrival]:
    """Arrivals in [0, duration) in time order, named LANE.NUMBER. Rates are the paper's λ, 1/s."""
    types = list(shares)
    lanes = arrival_arrays(rates, shares, duration, seed, separation, speed)
    arrivals = [
        Arrival(f"{lane}.{number}", lane, types[kind], time)
        for lane, (times, kinds) in lanes.items()
        for number, (time, kind) in enumerate(zip(times.tolist(), kinds.tolist(), strict=True))
    ]
    return sorted(arrivals, key=lambda arrival: arrival.time)


def keep_headways(
    arrivals: Sequence[Arrival], table: SeparationTable, speed: float = FULL_SPEED
) -> tuple[list[Arrival], list[float]]:
    """Arrivals in time order at safe headways, and the seconds by which some were pushed back."""
    last: dict[str, Arrival] = {}
    spaced, pushes = [], []
    for arrival in sorted(arrivals, key=lambda arrival: arrival.time):
        lane = arrival.lane
        if ahead := last.get(lane):
            earliest = ahead.time + table.between(lane, lane, ahead.type, arrival.type, speed)
            if arrival.time < earliest - HEADWAY_TOLERANCE:
                pushes.append(earliest - arrival.time)
                arrival = replace(arrival, time=earliest)
        last[lane] = arrival
        spaced.append(arrival)
    return sorted(spaced, key=lambda arrival: arrival.time), pushes
