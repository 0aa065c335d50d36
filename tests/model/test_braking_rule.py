"""The braking-safe rule, against a direct search over the moment of the fault."""

import math
import random

import pytest

from sumo_platoon.model.braking_rule import BRAKING_TIMES, reach_times, release_times, shortfall
from sumo_platoon.model.profile import State, gate_for, general_profile
from sumo_platoon.model.trajectory import Segment, Trajectory, time_to_cover
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

CRUISE = Trajectory([Segment(-30.0, -600.0, 20.0, 0.0)])


def separation(leader, ahead, follower, behind, enter, leave):
    return shortfall(release_times(ahead, leader.decel, leave, 0.5), behind, follower.decel, enter)


def worst_overlap(leader, ahead, follower, behind, enter, leave, shift):
    """The longest that both could be in the zone, with the follower `shift` seconds later."""
    worst = -math.inf
    for tick in range(-2500, 1000):
        fault = tick / 100
        x, v = ahead.state(fault)
        if x >= leave:
            break
        cleared = fault + time_to_cover(leave - x, v, -leader.decel)
        x, v = behind.state(fault + 0.5 - shift)
        entered = fault + 0.5 + time_to_cover(enter - x, v, -follower.decel)
        if x > enter:
            entered = behind.time_at(enter) + shift
        if entered < math.inf:
            worst = max(worst, cleared - entered)
    return worst


@pytest.mark.parametrize(
    ("leader", "follower", "seconds"),
    [(CAR, CAR, 1.36), (CAR, TRUCK, 3.86), (TRUCK, CAR, 1.14), (TRUCK, TRUCK, 1.61)],
)
def test_separations_at_constant_speed(leader, follower, seconds):
    leave = 11.2 + leader.length + 1
    assert separation(leader, CRUISE, follower, CRUISE, 0.0, leave) == pytest.approx(
        seconds, abs=0.05
    )


def launched(vehicle, speed):
    start = State(-60.0, -(speed**2) / (2 * vehicle.accel), 0.0)
    gate = gate_for(vehicle, start, 0.0, speed)
    return general_profile(vehicle, start, [(-math.inf, 20.0)], 200.0, gate)


def test_an_accelerating_leader_needs_more():
    assert separation(CAR, launched(CAR, 20.0), CAR, CRUISE, 0.0, 17.2) == pytest.approx(
        2.1, abs=0.05
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_rule_is_enough_and_no_more_than_needed(seed):
    rng = random.Random(seed)
    pair = []
    for _ in range(2):
        vehicle = VehicleType("v", rng.uniform(4, 14), rng.uniform(1, 4), rng.uniform(2, 5))
        pair += [vehicle, rng.choice([CRUISE, launched(vehicle, rng.uniform(2, 20))])]
    zone = rng.uniform(0, 15), rng.uniform(8, 30)
    shift = separation(*pair, *zone)
    assert worst_overlap(*pair, *zone, shift + 0.05) <= 0
    assert worst_overlap(*pair, *zone, shift - 0.05) > 0


@pytest.mark.parametrize("seed", range(20))
def test_release_times_that_are_mostly_alike_give_what_the_whole_rule_gives(seed):
    rng = random.Random(seed)
    follower, enter = launched(TRUCK, rng.uniform(2, 20)), rng.uniform(0, 15)
    first = rng.uniform(-10, 10)
    rest = rng.choice([first, first - rng.uniform(0, 8), -math.inf])
    released = [first, *[rest] * (len(BRAKING_TIMES) - 1)]
    times = reach_times(follower, TRUCK.decel, enter, BRAKING_TIMES)
    whole = max(theirs - mine for theirs, mine in zip(released, times, strict=True))
    assert shortfall(released, follower, TRUCK.decel, enter) == pytest.approx(whole)
