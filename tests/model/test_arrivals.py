import math
from itertools import pairwise

import pytest
from pytest import approx

from sumo_platoon.errors import InputError
from sumo_platoon.model.arrivals import Arrival, generate_arrivals, keep_headways
from sumo_platoon.model.load import flow
from sumo_platoon.model.separation import SeparationTable, same_lane
from sumo_platoon.model.vehicles import CAR, TRUCK

SHARES = {CAR: 0.6, TRUCK: 0.4}


def test_gaps_are_exponential_but_never_below_the_headway():
    arrivals = generate_arrivals({"a": 0.39}, SHARES, 100_000, seed=1)
    spare = [b.time - a.time - same_lane(a.type, b.type) for a, b in pairwise(arrivals)]
    assert min(spare) > -1e-9
    tight = sum(
        SHARES[a] * SHARES[b] * (1 - math.exp(-0.39 * same_lane(a, b)))
        for a in SHARES
        for b in SHARES
    )
    assert sum(gap < 1e-9 for gap in spare) / len(spare) == approx(tight, abs=0.01)
    assert len(arrivals) / 100_000 == approx(flow(0.39, SHARES, SeparationTable(), "a"), rel=0.015)
    assert sum(each.type == TRUCK for each in arrivals) / len(arrivals) == approx(0.4, abs=0.01)


def test_a_lane_depends_only_on_its_seed_and_rate():
    def first_lane(other_rate, duration, seed):
        arrivals = generate_arrivals({"a": 0.3, "b": other_rate}, SHARES, duration, seed)
        return [each for each in arrivals if each.lane == "a" and each.time < 100]

    assert first_lane(0.1, 100, 7) == first_lane(0, 500, 7) != first_lane(0.1, 100, 8)


def test_a_type_without_a_share_never_comes():
    for kind, shares in ((CAR, {CAR: 1, TRUCK: 0}), (TRUCK, {CAR: 0, TRUCK: 1})):
        assert {each.type for each in generate_arrivals({"a": 1}, shares, 500, 1)} == {kind}


def test_a_push_back_carries_on_down_the_lane_only():
    times = [("a", 0), ("a", 0.1), ("b", 0.2), ("a", 1.0), ("a", 2.4)]
    arrivals = [Arrival(str(time), lane, CAR, time) for lane, time in times]
    spaced, pushes = keep_headways(arrivals, SeparationTable())
    assert [each.time for each in spaced] == approx([0, 0.2, 0.8, 1.6, 2.4])
    assert pushes == approx([0.7, 0.6])


@pytest.mark.parametrize(
    ("rate", "shares", "duration", "seed", "message"),
    [
        (-1, SHARES, 10, 1, "rate"),
        (math.nan, SHARES, 10, 1, "rate"),
        (1, {CAR: 0.5}, 10, 1, "add up"),
        (1, {CAR: -1, TRUCK: 2}, 10, 1, "share of car"),
        (1, SHARES, math.inf, 1, "duration"),
        (1, SHARES, 10, -1, "seed"),
    ],
)
def test_bad_input(rate, shares, duration, seed, message):
    with pytest.raises(InputError, match=message):
        generate_arrivals({"a": rate}, shares, duration, seed)
