from itertools import pairwise
from random import Random

import pytest
from pytest import approx
from trajectory_checks import MANY_TYPES, assert_drivable, distances, random_platoon

from sumo_platoon.model.closed_form import CASES, ENVELOPE, closed_form
from sumo_platoon.model.envelope import behind, largest_lead
from sumo_platoon.model.separation import same_lane
from sumo_platoon.model.trajectory import Segment, Trajectory
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

# Type, arrival, crossing, case, when and where it brakes, and its lowest speed.
TRUCK_STOPS = [
    (CAR, 100.00, 114.00, "stops", 95.000, 100.00, 0),
    (TRUCK, 103.30, 117.30, "stops", 90.000, 266.00, 0),
    (CAR, 104.35, 118.35, "truck stops: follows", 90.000, 287.00, 0),
    (CAR, 106.15, 119.15, "truck stops: switches decelerations", 93.162, 259.75, 0),
    (CAR, 110.95, 119.95, "truck stops: catches up at rest", 97.500, 269.00, 0),
    (CAR, 117.75, 120.75, "truck stops: catches up while accelerating", 104.513, 264.74, 7.35),
]
TRUCK_SLOWS = [
    (TRUCK, 100.00, 106.00, "slows", 90.508, 189.84, 4.51),
    (CAR, 101.05, 107.05, "truck slows: follows", 90.508, 210.84, 4.51),
    (CAR, 102.85, 107.85, "truck slows: switches decelerations", 93.670, 183.59, 4.51),
    (CAR, 106.65, 108.65, "truck slows: catches up while accelerating", 98.254, 167.92, 9.67),
]


def odd_types(random):
    limits = [1, 2, 4, random.uniform(0.5, 6), random.uniform(0.5, 6)]
    return [VehicleType(str(n), 5, random.choice(limits), random.choice(limits)) for n in range(4)]


@pytest.mark.parametrize("platoon", [TRUCK_STOPS, TRUCK_SLOWS])
def test_reference_platoons(platoon):
    profile = None
    for kind, arrival, crossing, case, time, distance, lowest in platoon:
        profile = closed_form(kind, arrival, crossing, profile)
        braking = profile.trajectory.first_braking
        assert profile.case == case
        assert braking.start == approx(time, abs=5e-4)
        assert -braking.position == approx(distance, abs=5e-3)
        assert profile.trajectory.lowest_speed == approx(lowest, abs=5e-3)


def test_a_vehicle_without_delay_never_brakes():
    profile = closed_form(CAR, 50.0, 50.0 + 1e-9, None)
    assert (profile.case, profile.trajectory.first_braking) == ("no delay", None)
    assert profile.trajectory.state(40.0) == approx((-200, 20))


@pytest.mark.parametrize(("delay", "case"), [(4.501, "switches"), (4.499, "catches up")])
def test_the_boundary_behind_a_slowing_truck_is_in_delays(delay, case):
    """6 s × (4 + 2) / (2 × 4) = 4.5 s. The paper prints this for the time spent in the region."""
    truck = closed_form(TRUCK, 100.0, 106.0, None)
    assert case in closed_form(CAR, 107.05 - delay, 107.05, truck).case


@pytest.mark.parametrize("mix", ["paper", "five", "odd"])
def test_random_platoons_keep_limits_end_conditions_and_gaps(mix):
    random, cases = Random(mix), set()
    for _ in range(200):
        types = {"paper": (CAR, TRUCK), "five": MANY_TYPES, "odd": odd_types(random)}[mix]
        speed = random.choice([20.0, 13.9])
        platoon = random_platoon(random, types, 8, speed, start=random.choice([0.0, 1e5]))
        cases |= {profile.case for profile in platoon}
        for profile in platoon:
            assert_drivable(profile, speed)
        for leader, follower in pairwise(platoon):
            gap = speed * same_lane(leader.type, follower.type, speed)
            assert distances(leader.trajectory, follower.trajectory).min() > gap - 1e-4
    assert cases == {*CASES} | ({ENVELOPE} if mix != "paper" else set())


@pytest.mark.parametrize("types", [(CAR, TRUCK), MANY_TYPES])
def test_every_formula_is_the_highest_curve_behind_its_leader(types):
    random = Random(1)
    for _ in range(100):
        for leader, own in pairwise(random_platoon(random, types, 6)):
            gap = 20 * (own.crossing - leader.crossing)
            highest = behind(
                own.type, own.arrival, own.crossing, 20.0, leader.trajectory, gap, own.crossing
            )
            assert abs(distances(highest, own.trajectory)).max() < 1e-4


@pytest.mark.parametrize("types", [(CAR, TRUCK), MANY_TYPES])
def test_a_vehicle_that_arrives_too_close_gets_no_closer(types):
    random = Random(2)
    for _ in range(200):
        leader = random_platoon(random, types, 3)[-1]
        for _ in range(3):
            kind = random.choice(types)
            headway = same_lane(leader.type, kind)
            apart = headway * random.uniform(0.5, 1)
            follower = closed_form(kind, leader.arrival + apart, leader.crossing + headway, leader)
            assert_drivable(follower)
            assert distances(leader.trajectory, follower.trajectory).min() > 20 * apart - 1e-4
            leader = follower


def test_largest_lead_finds_a_peak_between_two_segments():
    steady = Trajectory([Segment(0, 0, 10, 0)])
    surging = Trajectory([Segment(0, 0, 10, 2), Segment(1, 11, 12, -1), Segment(5, 51, 8, 2)])
    surging = surging.then(Trajectory([Segment(6, 60, 10, 0)]))
    assert largest_lead(surging, steady) == approx(3)
    assert largest_lead(steady, surging) == approx(0)
