"""The general profile keeps every limit, on random queues of random vehicles."""

import math
import random
from itertools import pairwise

import pytest

from sumo_platoon.model.ceiling import breach_time, ceiling_behind, fixed_ceiling
from sumo_platoon.model.profile import State, gate_for, general_profile, speed_at_line
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

STRAIGHT = [(-math.inf, 20.0)]


def stopping_point(trajectory, time, decel):
    position, speed = trajectory.state(time)
    return position + speed**2 / (2 * decel)


def assert_drivable(trajectory, vehicle, limits):
    for before, after in pairwise(trajectory.segments):
        span = after.start - before.start
        assert span > 0
        assert -vehicle.decel - 1e-9 <= before.accel <= vehicle.accel + 1e-9
        assert after.speed == pytest.approx(before.speed + before.accel * span, abs=1e-3)
        assert after.position == pytest.approx(
            before.position + (before.speed + after.speed) / 2 * span, abs=1e-2
        )
        position, speed = trajectory.state(before.start + span / 2)
        assert -1e-6 <= speed <= [v for p, v in limits if p <= position][-1] + 1e-2


@pytest.mark.parametrize("seed", range(150))
def test_a_random_queue_is_drivable_safe_and_never_early(seed):
    rng = random.Random(seed)
    road, turn = rng.uniform(8, 22), rng.uniform(4, 22)
    leader, position, crossing = None, -rng.uniform(1, 150), 0.0
    for _ in range(8):
        vehicle = VehicleType("v", rng.uniform(2, 14), rng.uniform(0.8, 4), rng.uniform(2, 5))
        factor, response = rng.choice([1, rng.uniform(0.8, 1.2)]), rng.choice([0.5, 1.0])
        limits = [(-math.inf, road * factor), (0.0, turn * factor), (15.0, road * factor)]
        speed = rng.choice([0, 1, rng.random()]) * road * factor
        position -= speed**2 / (2 * vehicle.decel) + rng.choice([0, rng.uniform(0, 60)])
        start = State(0.0, position, speed)
        crossing += rng.choice([0, rng.uniform(0, 25)])
        ceilings = []
        if leader:
            decel = max(leader[0].decel, vehicle.decel)
            ceilings = [ceiling_behind(leader[1], decel, response, leader[0].length + 1, 0.0)]
        gate = gate_for(vehicle, start, crossing, speed_at_line(limits))
        trajectory = general_profile(vehicle, start, limits, 60.0, gate, ceilings)

        assert_drivable(trajectory, vehicle, limits)
        assert crossing - 1e-2 <= trajectory.time_at(0.0) < math.inf
        assert len(trajectory.segments) < 150
        if leader:
            for tick in range(int((trajectory.time_at(59.0) - response) * 5)):
                theirs = stopping_point(leader[1], tick / 5, decel) - leader[0].length - 1
                assert (
                    stopping_point(trajectory, tick / 5 + response, vehicle.decel) < theirs + 0.01
                )
        leader = vehicle, trajectory
        position -= vehicle.length + 1 + road * 1.2 * 1.0 * (speed > 0)


@pytest.mark.parametrize(
    ("vehicle", "crossing", "brakes_at", "lowest"),
    [(CAR, 114.0, 95.0, 0.0), (TRUCK, 106.0, 90.508, 4.51)],
)
def test_a_lone_vehicle_drives_the_papers_closed_form(vehicle, crossing, brakes_at, lowest):
    start = State(70.0, -600.0, 20.0)
    gate = gate_for(vehicle, start, crossing, 20.0)
    trajectory = general_profile(vehicle, start, STRAIGHT, 50.0, gate)
    assert trajectory.first_braking.start == pytest.approx(brakes_at, abs=1e-3)
    assert trajectory.lowest_speed == pytest.approx(lowest, abs=5e-3)
    assert trajectory.state(crossing) == pytest.approx((0.0, 20.0), abs=1e-3)


def test_a_vehicle_near_the_line_crosses_on_time_but_slower():
    start = State(0.0, -8.0, 0.0)
    trajectory = general_profile(CAR, start, STRAIGHT, 50.0, gate_for(CAR, start, 10.0, 20.0))
    assert trajectory.state(10.0) == pytest.approx((0.0, 8.0), abs=1e-3)


def test_a_standing_queue_leaves_at_the_papers_headway():
    start = State(0.0, -50.0, 0.0)
    ahead = general_profile(CAR, start, STRAIGHT, 200.0, gate_for(CAR, start, 10.0, 20.0))
    for place in range(1, 10):
        ceiling = ceiling_behind(ahead, CAR.decel, 0.5, 6.0, 0.0)
        ahead = general_profile(
            CAR, State(0.0, -50.0 - 6 * place, 0.0), STRAIGHT, 200.0, None, [ceiling]
        )
        assert ahead.time_at(0.0) == pytest.approx(10.0 + 0.8 * place, abs=0.01)


def test_a_ceiling_that_never_lifts_ends_in_rest():
    wall = fixed_ceiling(-10.0, 0.0)
    start = State(0.0, -100.0, 20.0)
    trajectory = general_profile(CAR, start, STRAIGHT, 50.0, None, [wall])
    assert trajectory.state(1e4) == pytest.approx((-10.0, 0.0), abs=0.06)
    assert breach_time(trajectory, CAR.decel, wall, 0.0, 100.0, 1e-3) == math.inf
    free = general_profile(CAR, start, STRAIGHT, 50.0)
    assert breach_time(free, CAR.decel, wall, 0.0, 100.0, 0.0) == pytest.approx(2.0)
