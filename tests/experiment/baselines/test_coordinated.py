"""Signals on a common cycle, speed advice under them, and stop signs."""

import xml.etree.ElementTree as ET

import pytest
from scenarios import crossroads, every_turn, flow, trip, two_junctions
from short_runs import short_run, vehicles

from sumo_platoon.experiment.baselines.tuning import tune
from sumo_platoon.experiment.settings import Settings
from sumo_platoon.experiment.study.grid import Grid


def street(folder, apart, start="west-centre", end="next-east"):
    routes = flow(start, end, 4, duration=300, type="car")
    routes += flow("north-centre", "centre-south", 10, duration=300, type="car")
    routes += flow("top-next", "next-bottom", 14, duration=300, type="car")
    return two_junctions(apart).scenario(folder, routes, "--no-turnarounds")


@pytest.mark.parametrize("apart", [150, 400])
@pytest.mark.parametrize("eastwards", [True, False])
def test_the_offset_is_about_the_travel_time(tmp_path, apart, eastwards):
    ends = () if eastwards else ("east-next", "centre-west")
    config = street(tmp_path, apart, *ends)
    given = {"controller": "coordinated", "duration": 300, "signal": {"cycle": 70}}
    plan = tune(Settings.create(scenario=str(config), **given)).signal
    # The main road has each signal's second green, and the first ones differ.
    opens = {name: plan.offsets[name] + greens[0] for name, greens in plan.greens.items()}
    lag = (opens["next"] - opens["centre"]) * (1 if eastwards else -1)
    assert (lag - apart / 13.89 + 35) % 70 - 35 == pytest.approx(0, abs=8)


def test_a_wave_has_one_cycle_and_stops_fewer_than_the_worst_offset(tmp_path):
    config = street(tmp_path / "in", 300)
    common = {"controller": "coordinated", "duration": 300}
    wave = short_run(tmp_path / "wave", config, signal={"cycle": 50}, **common)
    for phases in wave["signal_timings"].values():
        assert sum(phase["duration"] for phase in phases) == pytest.approx(50)
    plan = wave["settings"]["signal"]
    plan["offsets"]["next"] += 25
    worst = short_run(tmp_path / "worst", config, signal=plan, **common)
    assert wave["mean_delay"] < 0.75 * worst["mean_delay"]


@pytest.mark.parametrize(("share", "advice", "stops"), [(1, 0, 1), (1, 200, 0), (0, 200, 1)])
def test_advice_saves_an_automated_vehicle_its_stop_and_hides_no_delay(
    tmp_path, share, advice, stops
):
    config = crossroads().scenario(
        tmp_path / "in", trip("car", "west-centre centre-east", before=185), "--no-turnarounds"
    )
    plan = {"greens": {"centre": (20, 20)}, "advice": advice}
    short_run(tmp_path / "out", config, "coordinated", signal=plan, automated_share=share)
    (row,) = vehicles(tmp_path / "out")
    assert int(row["stops"]) == stops
    assert float(row["delay"]) > 23 - 185 / 13.89


def test_coordinated_is_compared_by_default_only_among_several_signals(tmp_path):
    def defaults(scenario):
        grid = Grid(fixed={"scenario": str(scenario)}, seeds=(1,))
        return {point.settings.controller for point in grid.points(tmp_path)}

    for several in ("arterial", street(tmp_path / "two", 150)):
        assert defaults(several) & {"coordinated", "all-way-stop"} == {"coordinated"}
    for one in ("four-way", crossroads().scenario(tmp_path / "one")):
        assert not defaults(one) & {"coordinated", "all-way-stop"}


def test_everybody_halts_at_an_all_way_stop(tmp_path):
    plan = crossroads()
    config = plan.scenario(tmp_path / "in", every_turn(plan, 30), "--no-turnarounds")
    summary = short_run(tmp_path / "out", config, "all-way-stop")
    assert summary["finished"] == summary["vehicles"] > 5
    assert all(int(row["stops"]) > 0 for row in vehicles(tmp_path / "out"))


@pytest.mark.parametrize("scenario", ["four-way", "arterial"])
def test_only_human_drivers_differ_in_their_desired_speeds(tmp_path, scenario):
    trips = tmp_path / "trips.xml"
    options = "--tripinfo-output", str(trips)
    short_run(tmp_path / "out", scenario, automated_share=0.5, sumo_options=options)
    factors = {x.get("id"): float(x.get("speedFactor")) for x in ET.parse(trips).iter("tripinfo")}
    rows = vehicles(tmp_path / "out")
    humans = [factors[row["id"]] for row in rows if row["automated"] == "0"]
    assert {factors[row["id"]] for row in rows if row["automated"] == "1"} == {1}
    assert min(humans) < 0.95 and max(humans) > 1.05
