"""Human drivers among automated vehicles."""

import json
from itertools import pairwise

import pytest
from driving import NO_U_TURNS, SUMO
from scenarios import across, crossroads, divided, every_turn, flow, trip, two_junctions
from short_runs import short_run, vehicles
from streets import STEP, half, steering, watch, west_first

import sumo_platoon
from sumo_platoon.cli import main
from sumo_platoon.control.loop.right_of_way import reds
from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.site.grouping import group
from sumo_platoon.control.site.survey import survey
from sumo_platoon.experiment.running.simulator import simulation

DAWDLERS = '<vType id="human" sigma="0.5" speedDev="0.1"/>'
MARK = '<param key="platoon.automated" value="false"/>'


def assert_lawful(seen, signal):
    assert not {name for name in seen.commanded if not half(name)}
    assert not {name for name in seen.on_red if not half(name)}
    assert not {pair for pair in seen.collisions if any(map(half, pair))}
    assert seen.commanded and seen.on_red
    spells = list(seen.spells(signal))
    assert any(len(one) > 3 for one in spells)
    for one in spells:
        for (colour, seconds), (then, _) in pairwise(one):
            assert seconds > {"g": 5, "y": 3, "r": 0}[colour] - STEP / 2
            assert then == {"g": "y", "y": "r", "r": "g"}[colour]


@pytest.mark.parametrize("seed", [1, 2])
def test_humans_see_only_lawful_lights(tmp_path, seed):
    plan = crossroads(numLanes=2)
    routes = DAWDLERS + every_turn(plan, 25, duration=150, type="human")
    seen = watch(plan.scenario(tmp_path, routes, NO_U_TURNS), "--seed", str(seed), automated=half)
    assert_lawful(seen, "centre")
    assert max(seen.hardest.values()) < 4.6
    node = read_network(tmp_path / "test.net.xml").getNode("centre")
    for state in set(seen.states["centre"]):
        greens = [index for index, letter in enumerate(state) if letter == "G"]
        assert not any(node.areFoes(a, b) for a in greens for b in greens)


@pytest.mark.parametrize("automated", [half, lambda name: False], ids=["half", "none"])
def test_a_turner_inside_never_has_red_while_oncoming_traffic_has_not(tmp_path, automated):
    """SUMO's driver would then set off in front of it."""
    plan = crossroads()
    routes = DAWDLERS + every_turn(plan, 20, duration=200, type="human")
    seen = watch(plan.scenario(tmp_path, routes, NO_U_TURNS), automated=automated)
    links = read_network(tmp_path / "test.net.xml").getNode("centre").getConnections()
    turns = {link.getTLLinkIndex(): link for link in links if link.getDirection() == "l"}
    waited = {(index, state) for name, index, state in seen.inside if not automated(name)}
    assert {state[index] for index, state in waited if index in turns} >= {"g", "y"}
    for index, state in waited:
        if index in turns and state[index] == "r":
            arm = turns[index].getFrom().getID().split("-")[0]
            oncoming = (x for x in links if x.getTo().getID() == f"centre-{arm}")
            assert all(
                state[x.getTLLinkIndex()] == "r" for x in oncoming if x.getDirection() == "s"
            )


def test_the_oncoming_green_waits_for_a_turner_who_can_still_stop(tmp_path, monkeypatch):
    # As at a busy site, where its turn for a gap has yet to come.
    monkeypatch.setattr(reds, "is_owed_a_gap", lambda *_: False)
    routes = '<vType id="slow" sigma="0" accel="0.5"/>'
    routes += trip("turner", "west-centre centre-north", before=0.1, speed=0.4, lane=1)
    routes += trip("side", "south-centre centre-east", 2, before=1, speed=0)  # ends the green
    routes += trip("oncoming", "east-centre centre-west", 12, before=1, speed=0, kind="slow")
    shown = set()

    def set_off(sumo, _):
        now, cars = sumo.simulation.getTime(), sumo.vehicle
        if now > 11 and "side" in cars.getIDList():
            cars.remove("side")
        if "turner" in sumo.lane.getLastStepVehicleIDs(":centre_15_0"):
            cars.setSpeed("turner", 0.4 if now < 14 else -1)
            if now > 12 and cars.getLanePosition("turner") < 8:
                shown.update(sumo.trafficlight.getRedYellowGreenState("centre"))

    options = NO_U_TURNS, "--default.connection.cont-pos", "9"
    config = crossroads(numLanes=2).scenario(tmp_path, routes, *options)
    assert not watch(config, each_step=set_off, automated=lambda name: False).collisions
    assert shown == {"r"}


def test_at_a_site_of_several_nodes(tmp_path):
    plan = divided(5)
    routes = DAWDLERS + across(plan, 60, duration=120, type="human")
    assert_lawful(watch(plan.scenario(tmp_path, routes), automated=half), "all")


def test_a_site_never_begins_without_a_light_but_keeps_the_nodes_between_lights(tmp_path):
    plan = two_junctions(24).split("centre", "next", "between", 12, 0)
    plan.split("west", "centre", "before", -16, 0).node("yard", -16, -60).road("yard", "before")
    net = plan.read(tmp_path, NO_U_TURNS)
    sites = [group(survey(net, [], humans), ["centre", "next"]) for humans in (False, True)]
    assert [set(site.nodes) for (site,) in sites] == [
        {"before", "centre", "between", "next"},
        {"centre", "between", "next"},
    ]


def test_the_waiting_limit_covers_a_human_on_a_minor_road(tmp_path):
    busy = flow("west-centre", "centre-east", 1, duration=120, type="car")
    human = f'<trip id="human" depart="30" from="north-centre" to="centre-south">{MARK}</trip>'
    config = crossroads().scenario(tmp_path, busy + human)
    limited, free = (watch(config, discipline=west_first, max_wait=x) for x in (15, None))
    assert "human" not in limited.commanded
    assert limited.losses["human"] < 30 < free.losses["human"]


def test_attaching_and_detaching_end_greens_with_a_yellow(tmp_path):
    plan = crossroads()
    config = plan.scenario(tmp_path, DAWDLERS + every_turn(plan, 20, type="human"), NO_U_TURNS)
    with simulation(["-c", str(config), *SUMO]) as sumo:
        sumo.simulationStep(25)
        before = sumo.trafficlight.getRedYellowGreenState("centre")
        with sumo_platoon.attach(sumo, automated=half):
            taken = sumo.trafficlight.getRedYellowGreenState("centre")
            assert taken == before.lower().replace("g", "y") != before
            while "g" not in sumo.trafficlight.getRedYellowGreenState("centre").lower():
                sumo.simulationStep()
        shown = ""
        while sumo.trafficlight.getProgram("centre") == "online":
            shown += sumo.trafficlight.getRedYellowGreenState("centre")
            sumo.simulationStep()
        assert "y" in shown


def test_without_a_signal_attach_refuses_and_run_adds_one(tmp_path):
    plan = crossroads("priority")
    config = plan.scenario(tmp_path, every_turn(plan, 40), NO_U_TURNS)
    refusal = pytest.raises(sumo_platoon.InputError, match="has no signal")
    with simulation(["-c", str(config), *SUMO]) as sumo, refusal:
        sumo_platoon.attach(sumo, junctions="centre", automated=half)
    summary = short_run(
        tmp_path / "out", config, "platoon", junctions="centre", automated_share=0.5
    )
    assert summary["finished"] == summary["vehicles"]
    assert "was given a signal" in summary["warnings"][0]


def test_a_share_picks_the_same_vehicles_and_a_larger_one_keeps_them(tmp_path):
    def automated(controller, share):
        folder = tmp_path / f"{controller}-{share}"
        summary = short_run(folder, "four-way", controller, automated_share=share)
        names = {row["id"] for row in vehicles(folder) if row["automated"] == "1"}
        assert summary["by_driver"]["automated"]["vehicles"] == len(names) < summary["vehicles"]
        return names

    assert automated("platoon-smooth", 0.3) == automated("as-is", 0.3) < automated("as-is", 0.7)


@pytest.mark.parametrize(
    ("flags", "counted"),
    [
        (["--automated-share", "0.5", "--breakdowns", "6"], "human"),
        (["--automated-share", "0.3", "--late-red", "3", "--breakdowns", "0"], "red_runs"),
        (["--pedestrians", "600", "--jaywalkers", "1", "--breakdowns", "0"], "red_walks"),
    ],
)
def test_the_drills_commit_their_faults(tmp_path, flags, counted):
    common = ["--controller", "platoon-smooth", "--duration", "120", "--step-length", "0.25"]
    status = main(["drill", "four-way", *common, *flags, "--out", str(tmp_path)])
    summary = json.loads((tmp_path / "summary.json").read_bytes())
    assert summary[counted] > 0 and not summary["stuck"]
    # Nothing can keep a person who ignores the light from walking into a vehicle's side.
    assert summary["controlled_collisions"] == summary["person_collisions"]
    assert status == bool(summary["person_collisions"])


def test_a_human_who_changes_lanes_with_the_rear_in_the_junction_is_still_followed(tmp_path):
    way = 'from="west-centre" to="centre-north" departLane="1" departSpeed="max"'
    routes = f'<trip id="bus" type="bus" depart="0" {way}/>'
    routes += f'<trip id="car" type="car" depart="3" {way}/>'
    config = crossroads(numLanes=2).scenario(tmp_path, routes, NO_U_TURNS)
    with steering(config, "bus") as sumo:
        cars = sumo.vehicle
        while cars.getLaneID("bus") != "centre-north_1":
            sumo.simulationStep()
            if cars.getLaneID("bus").startswith(":"):
                cars.setSpeed("bus", 2)
        cars.setSpeed("bus", 0)
        for step in range(100):
            if step == 40:
                cars.changeLane("bus", 0, 100)
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        assert cars.getLaneID("bus") == "centre-north_0"
        assert cars.getLaneID("car").startswith(":") and not cars.getSpeed("car")


@pytest.mark.parametrize("late", [2, 4])
def test_a_vehicle_that_stands_behind_a_driver_closes_up(tmp_path, late):
    """Drivers would keep going round one that stayed back for a run-up."""
    routes = flow("north-centre", "centre-south", 0.5, duration=25, type="car", id="stream")
    routes += trip("human", "west-centre centre-east", 20, 70)
    routes += trip("car", "west-centre centre-east", 20 + late, 70)
    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS)
    gaps = []

    def measure(sumo, _):
        cars = sumo.vehicle
        if {"human", "car"} <= set(cars.getIDList()) and cars.getWaitingTime("human"):
            gaps.append(cars.getLanePosition("human") - cars.getLanePosition("car"))

    def north_first(queues, timetable):
        return queues.get("north-centre_0", ())

    watch(config, each_step=measure, automated=lambda x: x != "human", discipline=north_first)
    assert len(gaps) > 100 and gaps[-1] < 9


def test_a_turning_vehicle_allows_for_a_lane_change_inside_the_junction(tmp_path):
    """SUMO's driver does not look for a vehicle that has already turned off the other lane."""
    routes = "".join(
        f'<trip id="{name}" type="car" depart="{at}" departLane="{lane}" departSpeed="max" '
        f'from="west-centre" to="centre-{to}"/>'
        for name, at, lane, to in (("human", 0, 0, "east"), ("car", 16, 1, "north"))
    )
    config = crossroads(numLanes=2).scenario(tmp_path, routes, NO_U_TURNS)
    with steering(config, "human") as sumo:
        cars = sumo.vehicle
        cars.setSpeed("human", 9.5)
        while not cars.getLaneID("human").startswith(":"):
            sumo.simulationStep()
        cars.setSpeed("human", 0)
        while not cars.getLaneID("car").startswith(":"):
            sumo.simulationStep()
        cars.changeLane("human", 1, 100)
        for _ in range(50):
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        assert cars.getLaneIndex("human") == 1 and not cars.getSpeed("car")


@pytest.mark.parametrize("short", [0.5, 1.5, 2.5, 3.5])
def test_a_driver_who_stops_just_short_of_a_merge_is_not_hit(tmp_path, short):
    routes = "".join(
        f'<trip id="{name}" type="car" depart="{at}" departLane="1" departSpeed="max" '
        f'from="{arm}-centre" to="centre-south"/>'
        for name, at, arm in (("human", 0, "east"), ("car", 20, "north"))
    )
    config = crossroads(numLanes=2).scenario(
        tmp_path, routes, NO_U_TURNS, "--default.junctions.radius", "10"
    )
    with steering(config, "human") as sumo:
        cars = sumo.vehicle
        while (left := cars.getDrivingDistance("human", "centre-south", 0)) > short:
            cars.setSpeed("human", min(13, 0.3 + (left - short) ** 0.5))
            sumo.simulationStep()
        cars.setSpeed("human", 0)
        while sumo.simulation.getTime() < 60:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        assert not cars.getSpeed("car")


@pytest.mark.parametrize("askew", [-80, 80])
def test_a_vehicle_drives_on_that_a_driver_inside_is_waiting_for(tmp_path, askew):
    """The driver would be in its way on the next lane, but is not there."""
    routes = """
        <trip id="human" type="car" depart="0" departPos="-60" departSpeed="max" departLane="0"
            from="north-centre" to="centre-south"/>
        <trip id="car" type="car" depart="2.6" departPos="-1" departSpeed="7" departLane="1"
            from="west-centre" to="centre-north" insertionChecks="none"/>
    """
    config = crossroads(numLanes=2).node("north", askew, 200).scenario(tmp_path, routes, NO_U_TURNS)
    with steering(config, "human") as sumo:
        while sumo.simulation.getTime() < 25:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        assert sumo.vehicle.getRoadID("car") == "centre-north"
        assert sumo.vehicle.getRoadID("human") == "centre-south"
