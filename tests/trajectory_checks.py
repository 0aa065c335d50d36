"""Random platoons, and what every planned trajectory must satisfy."""

from itertools import pairwise

import numpy as np
from pytest import approx

from sumo_platoon.model.closed_form import closed_form
from sumo_platoon.model.separation import same_lane
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

BUS = VehicleType("bus", length=12, accel=1.2, decel=3)
VAN = VehicleType("van", length=6, accel=3, decel=3)
COACH = VehicleType("coach", length=14, accel=2.5, decel=1.5)
MANY_TYPES = (CAR, TRUCK, BUS, VAN, COACH)


def random_platoon(random, types, size, speed=20.0, start=100.0):
    """Closed forms for a platoon in which equal delays are as common as they are in traffic."""
    delay = random.choice([random.uniform(0, 10), random.uniform(10, 20)])
    profiles = [closed_form(random.choice(types), start - delay, start, None, speed)]
    while len(profiles) < size:
        leader, kind = profiles[-1], random.choice(types)
        delay *= random.choice([1, 1, random.uniform(0.8, 1), random.uniform(0.3, 1)])
        delay *= random.random() > 0.05
        crossing = leader.crossing + same_lane(leader.type, kind, speed)
        profiles.append(closed_form(kind, crossing - delay, crossing, leader, speed))
    return profiles


def assert_drivable(vehicle, speed=20.0, tolerance=1e-4):
    """Within limits, without jumps, from free flow to the line at full speed and on time."""
    trajectory = vehicle.trajectory
    for _, _, start_speed, accel in trajectory.segments:
        assert -tolerance <= start_speed <= speed + tolerance
        assert -vehicle.type.decel - tolerance <= accel <= vehicle.type.accel + tolerance
    for (start, position, start_speed, accel), after in pairwise(trajectory.segments):
        span = after.start - start
        assert span >= 0
        assert abs(position + (start_speed + accel * span / 2) * span - after.position) < tolerance
        assert abs(start_speed + accel * span - after.speed) < tolerance
    early = trajectory.segments[0].start - 1
    free_flow = (speed * (early - vehicle.arrival), speed)
    assert trajectory.state(early) == approx(free_flow, abs=tolerance)
    assert trajectory.state(vehicle.crossing) == approx((0, speed), abs=tolerance)
    assert trajectory.segments[-1].accel == 0


def distances(ahead, behind):
    """Sampled, so that it does not depend on the code under test."""
    starts = [segment.start for segment in (*ahead.segments, *behind.segments)]
    times = [*starts, *np.linspace(min(starts) - 1, max(starts) + 1, 150).tolist()]
    return np.array([ahead.state(time)[0] - behind.state(time)[0] for time in times])
