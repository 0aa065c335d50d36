import math
import re
from itertools import pairwise

import pytest
from pytest import approx
from trajectory_checks import MANY_TYPES, assert_drivable, distances

from sumo_platoon.errors import InputError
from sumo_platoon.model.arrivals import Arrival, generate_arrivals
from sumo_platoon.model.planning import at_speed, plan
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import CAR, TRUCK

PAPER = {CAR: 0.6, TRUCK: 0.4}
FIVE = dict.fromkeys(MANY_TYPES, 0.2)
# Two cars in a row are quicker than one car and a truck, so the last leader is not the only limit.
UNEVEN = SeparationTable({("truck", "truck"): 6.0}, {("truck", "truck"): 12.0})


def assert_safe(vehicles, table, speed=20.0, tolerance=1e-3):
    for vehicle in vehicles:
        assert_drivable(vehicle, speed, tolerance)
    for lane in {vehicle.lane for vehicle in vehicles}:
        for a, b in pairwise(vehicle for vehicle in vehicles if vehicle.lane == lane):
            gap = speed * table.between(lane, lane, a.type, b.type, speed)
            assert distances(a.trajectory, b.trajectory).min() > gap - tolerance


@pytest.mark.parametrize("discipline", ["exhaustive", "gated", "k-limited:2", "fcfs"])
@pytest.mark.parametrize("shares", [PAPER, FIVE], ids=["paper", "five"])
@pytest.mark.parametrize("table", [SeparationTable(), UNEVEN], ids=["formulas", "uneven"])
def test_whole_lanes_are_safe_across_platoons(discipline, shares, table):
    arrivals = generate_arrivals(dict.fromkeys("abc", 0.15), shares, 200, 4, table)
    vehicles = plan(arrivals, separation=table, discipline=discipline)
    assert sorted(vehicle.id for vehicle in vehicles) == sorted(each.id for each in arrivals)
    assert_safe(vehicles, table)


def test_an_earlier_platoon_is_in_the_way_only_if_service_is_not_exhaustive():
    arrivals = generate_arrivals({"a": 0.25, "b": 0.25}, PAPER, 400, 1)
    assert "envelope" not in {vehicle.case for vehicle in plan(arrivals)}
    assert "envelope" in {vehicle.case for vehicle in plan(arrivals, discipline="k-limited:2")}


def test_another_speed_changes_the_separations():
    arrivals = [Arrival("x", "a", CAR, 50), Arrival("y", "b", CAR, 50.5)]
    vehicles = plan(arrivals, speed=10)
    assert vehicles[1].crossing == approx(50 + 0.5 + 10 / 8 + 13 / 10)
    assert_safe(vehicles, SeparationTable(), speed=10)


@pytest.mark.parametrize("solver", ["lp", "lp-sequential"])
def test_the_programme_keeps_clear_of_an_earlier_platoon(solver):
    arrivals = generate_arrivals({"a": 0.3, "b": 0.3}, PAPER, 25, 2)
    options = {"discipline": "fcfs", "region": 500, "grid": 0.2}
    exact, solved = plan(arrivals, **options), plan(arrivals, solver=solver, **options)
    assert "envelope" in {vehicle.case for vehicle in exact}
    assert [v.crossing for v in solved] == [v.crossing for v in exact]
    assert [v.trajectory for v in solved] != [v.trajectory for v in exact]
    assert_safe(solved, SeparationTable(), tolerance=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_infeasibility_names_a_region_that_works(seed):
    arrivals = generate_arrivals({"a": 0.3, "b": 0.3}, PAPER, 30, seed)
    with pytest.raises(InputError, match="infeasible in a region of 60 m") as refusal:
        plan(arrivals, solver="lp", region=60, grid=0.2)
    enough = int(re.search(r"--region (\d+)", str(refusal.value))[1])
    assert all(v.fits(enough) for v in plan(arrivals, solver="lp", region=enough, grid=0.2))
    with pytest.raises(InputError, match="infeasible"):
        plan(arrivals, solver="lp", region=enough - 20, grid=0.2)


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        ([0, 0.5], {}, "safe headway"),
        ([math.nan], {}, "arrives at nan"),
        ([0], {"solver": "magic"}, "no solver"),
        ([0], {"region": math.nan}, "region is nan"),
        ([0], {"speed": 0}, "speed is 0"),
        ([0], {"grid": 0}, "grid is 0"),
    ],
)
def test_bad_input(times, options, message):
    with pytest.raises(InputError, match=message):
        plan([Arrival(str(time), "a", CAR, time) for time in times], **options)


def test_the_objective_is_the_area_under_the_distance():
    arrivals = [Arrival("free", "a", CAR, 100), Arrival("stops", "b", CAR, 101)]
    table = SeparationTable(crossing_lanes={("car", "car"): 15})
    free, stopping = plan(arrivals, separation=table)
    assert free.objective(600) == approx(600 * 30 / 2)
    # 25 s from 600 to 100 m, then 19 s that are symmetric around the stop at 50 m.
    assert stopping.objective(600) == approx(25 * 350 + 19 * 50)


def test_a_table_comes_before_the_formulas():
    table = at_speed(UNEVEN, [CAR, TRUCK], 20)
    assert table.same_lane == approx(
        {("car", "car"): 0.8, ("car", "truck"): 3.3, ("truck", "car"): 1.05, ("truck", "truck"): 6}
    )
    assert table.crossing_lanes["car", "truck"] == approx(6.15)
