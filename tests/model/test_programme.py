from itertools import pairwise
from random import Random

import pytest
from pytest import approx
from trajectory_checks import MANY_TYPES, distances, random_platoon

from sumo_platoon.errors import InputError
from sumo_platoon.model.closed_form import CASES, ENVELOPE
from sumo_platoon.model.programme import Member, solve_joint, solve_sequential
from sumo_platoon.model.vehicles import CAR, TRUCK


def members(platoon):
    gaps = [0, *(20 * (b.crossing - a.crossing) for a, b in pairwise(platoon))]
    return [Member(p.type, p.arrival, p.crossing, g) for p, g in zip(platoon, gaps, strict=True)]


@pytest.mark.parametrize("solve", [solve_joint, solve_sequential])
@pytest.mark.parametrize(
    ("types", "wanted"), [((CAR, CAR, TRUCK), CASES), (MANY_TYPES, [ENVELOPE])]
)
def test_the_programme_finds_the_closed_forms(solve, types, wanted):
    random, missing, solved = Random(3), set(wanted), 0
    while missing or solved < 5:
        platoon = random_platoon(random, types, 5)
        cases = {profile.case for profile in platoon}
        if missing and not missing & cases:
            continue
        missing, solved = missing - cases, solved + 1
        brakings = [p.trajectory.first_braking for p in platoon if p.trajectory.first_braking]
        region = 30 - min(braking.position for braking in brakings)
        for profile, found in zip(platoon, solve(members(platoon), region, 20, 0.1), strict=True):
            assert abs(distances(profile.trajectory, found)).max() < 0.05


@pytest.mark.parametrize("solve", [solve_joint, solve_sequential])
def test_a_region_that_starts_after_the_braking_point_is_infeasible(solve):
    car = [Member(CAR, 100, 114, 0)]  # brakes 100 m before the line
    assert solve(car, 99, 20, 0.1) is None
    assert solve(car, 103, 20, 0.1)[0].lowest_speed == approx(0)


def test_a_programme_too_large_to_solve_is_refused():
    with pytest.raises(InputError, match="coarser --grid"):
        solve_joint([Member(CAR, 100, 20_000, 0)], 600, 20, 0.1)
