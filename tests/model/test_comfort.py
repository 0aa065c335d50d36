import random

import pytest

from sumo_platoon import CAR, TRUCK
from sumo_platoon.model.ceiling import breach_time, ceiling_behind
from sumo_platoon.model.comfort import cruise_for, gentle
from sumo_platoon.model.profile import State, general_profile
from sumo_platoon.model.trajectory import Segment, Trajectory


@pytest.mark.parametrize("seed", range(40))
def test_a_cruise_reaches_the_line_on_time_and_at_full_speed(seed):
    draw, kind = random.Random(seed), gentle(CAR, 20)
    position, speed = draw.uniform(-600, -400), draw.uniform(12, 20)
    seconds = -position / 20 + draw.uniform(1.5, 25)
    cruise = cruise_for(kind, position, speed, 20, 20, seconds)
    limits = [(-1e9, cruise.speed), (cruise.launch, 20)]
    plan = general_profile(kind, State(0, position, speed), limits, 50)
    assert plan.time_at(0) == pytest.approx(seconds, abs=0.02)
    assert plan.state(seconds)[1] == pytest.approx(20, abs=0.05)
    assert plan.lowest_speed == pytest.approx(min(speed, cruise.speed))


def test_no_cruise_where_it_has_to_stop():
    assert cruise_for(gentle(CAR, 20), -130, 20, 20, 20, 60) is None


@pytest.mark.parametrize("seed", range(60))
def test_a_gentle_plan_brakes_hard_only_to_stay_under_a_ceiling(seed):
    draw = random.Random(seed)
    kind, ahead, speed = draw.choice([CAR, TRUCK]), draw.uniform(110, 260), draw.uniform(0, 10)
    leader = Trajectory([Segment(0, ahead, speed, 0)])
    hard = ceiling_behind(leader, 4, 0.5, 6, 0)
    soft = ceiling_behind(leader, gentle(kind, 20).decel, 0.2, 6, 0)._replace(
        decel=gentle(kind, 20).decel
    )
    plan = general_profile(
        gentle(kind, 20), State(0, 0, 20), [(-1e9, 20)], 400, None, [hard, soft], kind.decel
    )
    assert breach_time(plan, kind.decel, hard, 0, min(plan.time_at(400), 200), 0.01) == float("inf")
    hardest = -min(segment.accel for segment in plan.segments)
    assert hardest <= (gentle(kind, 20).decel if ahead > 160 else kind.decel) + 1e-9


def test_gentle_limits_fall_with_the_speed_of_the_road():
    limits = [(kind.accel, kind.decel) for kind in (gentle(CAR, v) for v in (8, 13.9, 17, 20, 30))]
    assert limits == [
        pytest.approx(pair)
        for pair in [(2.6, 2.5), (2.6, 2.5), (2.1, 2.05), (1.6, 1.6), (1.6, 1.6)]
    ]
    assert gentle(TRUCK, 8) == TRUCK
