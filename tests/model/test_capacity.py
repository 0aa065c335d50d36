import numpy as np
import pytest
from pytest import approx
from trajectory_checks import BUS, MANY_TYPES

from sumo_platoon.errors import InputError
from sumo_platoon.model import long_run
from sumo_platoon.model.arrivals import arrival_arrays, generate_arrivals
from sumo_platoon.model.capacity import capacity, rates_for_loads
from sumo_platoon.model.load import load, room
from sumo_platoon.model.planning import plan
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

PAPER = {CAR: 0.6, TRUCK: 0.4}
FORMULAS = SeparationTable()
ANIMATION = SeparationTable(
    {("car", "car"): 0.65, ("car", "truck"): 1.5, ("truck", "car"): 0.8, ("truck", "truck"): 0.9}
)
UNEVEN = SeparationTable(
    {("truck", "truck"): 6.0}, {("truck", "truck"): 12.0}, {("1", "2", "car", "car"): 0.9}
)


@pytest.mark.parametrize(
    ("table", "shares", "loads"),
    [
        (FORMULAS, PAPER, {0.39: 0.4956, 1.34: 0.8997, 0.06: 0.0895}),
        (ANIMATION, PAPER, {0.41: 0.3562, 0.42: 0.3638, 0.59: 0.4826, 0.62: 0.5016}),
        (ANIMATION, {CAR: 1}, {0.41: 0.2581, 0.42: 0.2640, 0.86: 0.4943}),
    ],
)
def test_loads_match_the_paper(table, shares, loads):
    assert {rate: round(load(rate, shares, table, "1"), 4) for rate in loads} == loads


def test_the_rate_for_a_load():
    assert rates_for_loads([0.4956, 0.8997, 0.0895, 0]) == approx([0.39, 1.34, 0.06, 0], abs=1e-4)
    with pytest.raises(InputError, match="below 1"):
        rates_for_loads([1.0])


def test_vehicles_that_a_region_holds():
    # 30 m to a vehicle, and 70 m in which to regain speed.
    held = [room(region, PAPER, 1.5, 20) for region in (60, 99, 100, 600)]
    assert held == [(0, 2), (0, 3), (1, 3), (17, 20)]


@pytest.mark.parametrize("rates", [(0.35, 0.35), (1.0, 0.06), (0.15, 0, 0.2, 0.1), (0.5,)])
@pytest.mark.parametrize(
    ("shares", "table"),
    [
        (PAPER, FORMULAS),
        (PAPER, UNEVEN),
        ({CAR: 1}, FORMULAS),
        ({CAR: 0.7, BUS: 0.3}, FORMULAS),
        ({TRUCK: 0.5, BUS: 0.5}, FORMULAS),
        (dict.fromkeys(MANY_TYPES, 0.2), FORMULAS),
    ],
)
def test_arrays_agree_with_planning(rates, shares, table, monkeypatch):
    monkeypatch.setattr(long_run, "_CHUNK", 64)
    demand = ({str(n + 1): rate for n, rate in enumerate(rates)}, shares, 1200, 5, table)
    vehicles = plan(generate_arrivals(*demand), separation=table)
    for lane, run in long_run.serve(arrival_arrays(*demand), list(shares), table).items():
        own = [vehicle for vehicle in vehicles if vehicle.lane == lane]
        assert run.crossings.tolist() == [vehicle.crossing for vehicle in own]
        assert run.heads.tolist() == list(np.diff([v.platoon for v in own], prepend=0) > 0)
        braking = long_run.braking_distances(run, list(shares), 20.0)
        assert braking.tolist() == approx([vehicle.braking_distance for vehicle in own], abs=1e-4)


def test_infinite_acceleration_is_the_limit_of_the_closed_forms():
    lanes = arrival_arrays({"1": 0.3, "2": 0.3}, PAPER, 1000, 1)
    run = long_run.serve(lanes, list(PAPER), FORMULAS)["1"]
    rockets = [VehicleType(kind.name, kind.length, 1e9, 1e9) for kind in PAPER]
    limit = long_run.braking_distances(run, rockets, 20.0)
    assert long_run.instant_braking_distances(run, 20.0) == approx(limit, abs=1e-3)


@pytest.mark.parametrize(
    ("rate", "delay", "unsuitable"),
    [(0.1, 2.0, 0), (0.2, 5.4, 0.001), (0.25, 8.0, 0.012), (0.3, 12.5, 0.08), (0.35, 26.4, 0.45)],
)
def test_reference_delays_and_unsuitable_shares(rate, delay, unsuitable):
    # Whole platoons overflow together, so 40,000 vehicles at rate 0.3 give anything from 7 to 10%.
    noise = min(0.25 * unsuitable, 0.03) + 0.0005
    for lane in capacity([rate, rate], duration=300_000).lanes:
        assert lane.mean_delay == approx(delay, rel=0.06)
        assert lane.unsuitable == approx(unsuitable, abs=noise)
        assert lane.mean_queue == approx(lane.mean_delay * lane.flow / 3600, rel=0.02)
        assert 0 < lane.mean_delay_margin < 0.1 * delay


@pytest.mark.parametrize(
    ("rates", "delays", "deviations"),
    [((0.39, 0.39), (243, 243), (27, 27)), ((1.34, 0.06), (37.7, 347), (1.4, 14))],
)
def test_high_load_delays_are_within_the_noise_of_such_runs(rates, delays, deviations):
    lanes = arrival_arrays(dict(zip("12", rates, strict=True)), PAPER, 2e6, 1)
    runs = long_run.serve(lanes, list(PAPER), FORMULAS).values()
    for run, delay, deviation in zip(runs, delays, deviations, strict=True):
        assert np.mean(run.crossings - run.arrivals) == approx(delay, abs=3 * deviation)


def test_at_high_load_the_queue_predicts_the_unsuitable_share():
    for lane in capacity([0.39, 0.39], duration=500_000).lanes:
        assert max(abs(p.unsuitable - p.p_queue_over_n1) for p in lane.curve) < 0.02
        assert max(abs(p.unsuitable_infinite - p.p_queue_over_n2) for p in lane.curve) < 0.02


def test_the_curve_against_a_direct_count():
    lane = capacity([0.3, 0.3], duration=4000, fit=0.9).lanes[0]
    vehicles = plan(generate_arrivals({"1": 0.3, "2": 0.3}, PAPER, 4000, 1))
    own = [vehicle for vehicle in vehicles if vehicle.lane == "1"]
    moments = np.arange(0.2, 4000, 0.4)
    for point in lane.curve[::9]:
        inside = sum(
            (v.arrival - point.region / 20 <= moments) & (moments < v.crossing) for v in own
        )
        assert point.p_queue_over_n1 == approx(np.mean(inside > point.n1), abs=0.005)
        assert point.p_queue_over_n2 == approx(np.mean(inside > point.n2), abs=0.005)
        assert point.unsuitable == approx(np.mean([not v.fits(point.region) for v in own]))
    assert [point.region for point in lane.curve[:2]] == [10, 20]
    assert lane.curve[-1].unsuitable == 0
    assert lane.recommended_region == next(p.region for p in lane.curve if p.unsuitable <= 0.1)


@pytest.mark.parametrize("rates", [[0.4, 0.4], rates_for_loads([0.5, 0.5]), [0.3] * 3])
def test_unstable_demand_has_no_mean(rates):
    result = capacity(rates)
    assert not result.stable
    assert (result.recommended_region, result.capacity_estimate) == (None, None)
    assert {(lane.mean_delay, lane.mean_queue) for lane in result.lanes} == {(None, None)}


def test_a_quiet_lane_needs_a_long_run():
    assert capacity([0.2, 0.001], duration=10).recommended_duration == 1e6  # 1,000 vehicles


def test_the_capacity_estimate_weighs_each_lane_by_its_load():
    assert capacity([1.34, 0.06], duration=10).capacity_estimate == approx(0.9892 * 17, abs=1e-3)
