"""What the paper derives about a lane's demand without simulating it."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from sumo_platoon.errors import InputError
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import VehicleType

Shares = Mapping[VehicleType, float]


def _pairs(
    shares: Shares, table: SeparationTable, lane: str, next_lane: str
) -> Iterator[tuple[float, float]]:
    """For each pair of types in a row: how likely it is, and its separation."""
    for leader, follower in product(shares, repeat=2):
        yield shares[leader] * shares[follower], table.between(lane, next_lane, leader, follower)


def mean_separation(shares: Shares, table: SeparationTable, lane: str, next_lane: str) -> float:
    """In s. Within one lane this is the paper's mean service time E[B]."""
    return sum(chance * seconds for chance, seconds in _pairs(shares, table, lane, next_lane))


def flow(rate: float, shares: Shares, table: SeparationTable, lane: str) -> float:
    """Vehicles per second, 1 / E[A]. It is below `rate`, because short gaps are stretched."""
    return rate / sum(
        chance * (rate * headway + math.exp(-rate * headway))
        for chance, headway in _pairs(shares, table, lane, lane)
    )


def load(rate: float, shares: Shares, table: SeparationTable, lane: str) -> float:
    """The share of time for which the lane needs the junction, E[B] / E[A]."""
    return flow(rate, shares, table, lane) * mean_separation(shares, table, lane, lane)


def rate_for_load(wanted: float, shares: Shares, table: SeparationTable, lane: str) -> float:
    """The rate, in 1/s, that gives a lane this load."""
    from scipy.optimize import brentq

    if not 0 <= wanted < 1:
        raise InputError(
            f"The load of lane {lane} is {wanted:g}. Give a number from 0 to below 1: "
            "1 would be an unbroken platoon."
        )
    # E[A] < E[B] + 1/rate, so at this rate the load is too high.
    high = 2 / (mean_separation(shares, table, lane, lane) * (1 - wanted))
    return float(brentq(lambda rate: load(rate, shares, table, lane) - wanted, 0, high))


def room(region: float, shares: Shares, headway: float, speed: float) -> tuple[int, int]:
    """The paper's N1 and N2: vehicles that a region holds, with real and infinite acceleration.

    `headway` is the lane's mean separation.
    """
    run_up = sum(share * speed**2 / (2 * kind.accel) for kind, share in shares.items())
    spacing = speed * headway * (1 - 1e-12)  # rounding must not lose a vehicle that just fits
    return max(0, math.floor((region - run_up) / spacing)), math.floor(region / spacing)
