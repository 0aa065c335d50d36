"""Safe margins, a smooth ride and drivable turns, as a run measures them."""

import pytest
from scenarios import crossroads, every_turn, flow, two_junctions
from short_runs import short_run

import sumo_platoon
from sumo_platoon.control.network.reading import read_network
from sumo_platoon.experiment.running.simulator import simulation
from sumo_platoon.experiment.scenario.turn_limits import limit_turns

NO_LIMITS = "--junctions.limit-turn-speed", "-1"


@pytest.mark.parametrize(("controller", "pet"), [("platoon-tight", 1.0), ("platoon", 4.5)])
def test_min_pet_holds_for_the_driven_bodies(tmp_path, controller, pet):
    settings = {"scenario": "four-way", "controller": controller, "duration": 100}
    assert short_run(tmp_path / "a", **settings)["least_pet"] < pet
    assert short_run(tmp_path / "b", **settings, min_pet=pet)["least_pet"] >= pet


def test_platoon_smooth_keeps_its_margin_and_rides_gently(tmp_path):
    summary = short_run(tmp_path, "crossing", controller="platoon-smooth", rate=0.3, duration=200)
    assert summary["least_pet"] >= 1.5 and summary["near_misses"] == summary["collisions"] == 0
    assert 0 < summary["p95_braking"] <= 2.5 and summary["p95_jerk"] <= 4.2
    assert summary["mean_delay"] < 5 and summary["mean_stops"] == 0


def speeds(path):
    lanes = (lane for edge in read_network(path).getEdges() for lane in edge.getLanes())
    return {lane.getID(): lane.getSpeed() for lane in lanes}


@pytest.mark.parametrize("sideways", [None, 3.0])
def test_the_added_turn_limits_are_netconverts(tmp_path, sideways):
    plan = two_junctions(60).node("corner", -150, 90).road("corner", "centre", numLanes=2)
    ours = plan.network(tmp_path / "old", *NO_LIMITS)
    theirs = plan.network(tmp_path / "new", NO_LIMITS[0], str(sideways or 5.5))
    assert bool(limit_turns(ours, sideways)) == (sideways is None)
    assert speeds(ours) == pytest.approx(speeds(theirs), rel=0.02)
    assert limit_turns(ours, None) == []


@pytest.mark.parametrize("controller", ["as-is", "platoon-tight"])
def test_a_run_adds_turn_limits_to_its_copy_and_says_so(tmp_path, controller):
    config = crossroads().scenario(tmp_path / "in", flow("west-centre", "centre-south"), *NO_LIMITS)
    before = (tmp_path / "in" / "test.net.xml").read_bytes()
    added = short_run(tmp_path / "added", config, controller=controller)
    left = short_run(tmp_path / "left", config, controller=controller, turn_limit="off")
    assert "no speed limits in turns" in added["warnings"][0] and left["warnings"] == []
    assert min(speeds(tmp_path / "added" / "network.net.xml").values()) < 5
    assert (tmp_path / "left" / "network.net.xml").read_bytes() == before
    assert (tmp_path / "in" / "test.net.xml").read_bytes() == before


def test_a_plan_corners_slowly_on_a_network_without_limits(tmp_path):
    plan, fastest = crossroads(), 0.0
    config = plan.scenario(tmp_path, every_turn(plan, type="car"), *NO_LIMITS, "--no-turnarounds")
    arguments = ["-c", str(config), "--step-length", "0.2", "--collision.check-junctions"]
    with simulation(arguments) as sumo, sumo_platoon.attach(sumo, "platoon-tight"):
        while sumo.simulation.getMinExpectedNumber():
            sumo.simulationStep()
            turning = sumo.lane.getLastStepVehicleIDs(":centre_9_0")  # to the right
            fastest = max([fastest, *map(sumo.vehicle.getSpeed, turning)])
    assert 6 < fastest < 6.7
