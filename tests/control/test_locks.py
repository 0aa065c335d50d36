"""Kinds of lock, each over a range of timings. `watch` fails on a fallback or a standstill."""

import xml.etree.ElementTree as ET
from itertools import groupby, pairwise

import pytest
from driving import NO_U_TURNS, SUMO
from scenarios import (
    ARMS,
    crossroads,
    every_turn,
    flow,
    main_road,
    side_road,
    trip,
    two_junctions,
    write,
)
from short_runs import short_run
from streets import half, steering, watch

import sumo_platoon
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.running.simulator import simulation

pytestmark = pytest.mark.filterwarnings("ignore:Vehicles can leave the middle")
SUBLANE = "--lateral-resolution", "0.8"
LEFT_OF = dict(pairwise([*ARMS, "north"]))


def drains(config, *options, **keywords):
    """Those whose ids begin with `auto` are automated. Returns the worst delay."""
    seen = watch(config, *options, automated=lambda name: name.startswith("auto"), **keywords)
    assert not seen.collisions
    return max(seen.losses.values())


@pytest.mark.parametrize(("start", "end"), [(-17, -2), (-14, -0.5), (-30, -0.1), (-13, -6)])
@pytest.mark.parametrize("options", [(), ("--bikelanes.guess",)])
def test_a_bus_makes_its_stop_at_the_line(tmp_path, start, end, options):
    lane = f"west-centre_{len(options)}"
    stop = f'<busStop id="stop" lane="{lane}" startPos="{start}" endPos="{end}"/>'
    routes = """
        <trip id="auto" type="bus" depart="0" from="west-centre" to="centre-east">
            <stop busStop="stop" duration="10"/>
        </trip>
    """
    config = crossroads(numLanes=2).scenario(
        tmp_path, routes, NO_U_TURNS, *options, additional=stop
    )
    stopped = []
    delay = drains(
        config, each_step=lambda sumo, _: stopped.extend(sumo.busstop.getVehicleIDs("stop"))
    )
    assert len(stopped) >= 50 and delay < 25


def four_left_turns():
    return "".join(
        trip(f"{driver}.{arm}", f"{arm}-centre centre-{LEFT_OF[arm]}", depart, 120)
        for driver, depart in (("auto", 0), ("human", 2))
        for arm in ARMS
    )


@pytest.mark.parametrize("options", [SUBLANE, ("--lanechange.duration", "3")])
def test_four_left_turns_with_a_driver_behind_each(tmp_path, options):
    assert drains(crossroads().scenario(tmp_path, four_left_turns(), NO_U_TURNS), *options) < 50


@pytest.mark.parametrize("seed", ["1", "2", "3"])
@pytest.mark.parametrize(("lanes", "options"), [(2, ()), (1, SUBLANE)])
def test_drivers_who_change_lanes_late_among_buses_and_cyclists(tmp_path, lanes, options, seed):
    plan = crossroads(numLanes=lanes, reach=80)
    routes = '<vType id="bike" vClass="bicycle"/>'
    routes += every_turn(plan, 25, duration=80, departLane="random")
    routes += every_turn(plan, 90, duration=80, type="bike").replace('id="', 'id="bike.')
    config = plan.scenario(tmp_path, routes, NO_U_TURNS, "--bikelanes.guess")
    seen = watch(config, "--seed", seed, *options, automated=half)
    assert not any(seen.commanded.intersection(pair) for pair in seen.collisions)
    assert max(seen.losses.values()) < 120


def test_of_two_that_cannot_swap_lanes_one_misses_its_turn(tmp_path):
    """The car behind leaves the bus no room to take the other's place."""
    stop = '><stop edge="centre-north" endPos="50" duration="2"/></trip>'
    routes = trip("auto.bus", "west-centre centre-north", before=0.1, speed=0, kind="bus")
    routes = routes.replace("/>", stop)
    routes += trip("human.a", "west-centre centre-south", before=0.1, speed=0, lane=1)
    routes += trip("human.b", "west-centre centre-north", before=8, speed=0, lane=1)
    routes += trip("human.c", "west-centre centre-east", before=16, speed=0)
    roads, stopped = set(), set()

    def look(sumo, _):
        if "auto.bus" in sumo.vehicle.getIDList():
            roads.add(sumo.vehicle.getRoadID("auto.bus"))
            stopped.add(sumo.vehicle.isStopped("auto.bus"))

    config = crossroads(numLanes=2).scenario(tmp_path, routes, "--no-turnarounds.tls")
    assert drains(config, each_step=look) < 70
    assert roads & {"centre-east", "centre-south"} and True in stopped


@pytest.mark.parametrize("own_light", [False, True])
def test_an_indirect_turn_gets_its_second_green(tmp_path, own_light):
    turn = 'from="south-centre" to="centre-west" fromLane="0" toLane="0"'
    links = "".join(
        f'<connection from="south-centre" to="centre-{arm}" fromLane="{lane}" toLane="{lane}"/>'
        for arm, lane in (("north", 0), ("north", 1), ("west", 1), ("east", 1))
    )
    links = write(
        tmp_path / "links.xml", "connections", f'{links}<connection {turn} indirect="1"/>'
    )
    routes = '<vType id="bike" vClass="bicycle"/>'
    routes += trip("bike", "south-centre centre-west", kind="bike")
    routes += flow("west-centre", "centre-east", 6, id="auto", type="car")
    plan = crossroads(numLanes=2)
    config = plan.scenario(tmp_path, routes, NO_U_TURNS, "-x", links)
    net = ET.parse(tmp_path / "test.net.xml")
    (link,) = net.iterfind("connection[@linkIndex2]")
    if own_light:
        phases = list(net.iter("phase"))
        index, shared = str(len(phases[0].get("state"))), link.get("linkIndex2")
        for phase in phases:
            phase.set("state", phase.get("state") + phase.get("state")[int(shared)])
        link.set("linkIndex2", index)
        waiting = link.get("via").rpartition("_")[0]
        net.find(f"connection[@from='{waiting}'][@tl]").set("linkIndex", index)
        net.write(tmp_path / "test.net.xml")
    assert drains(config) < 40


@pytest.mark.parametrize("before", [25, 2])
def test_a_drivers_stop_is_no_lock_and_holds_nobody_up(tmp_path, before):
    routes = f"""
        <trip id="human" type="car" depart="0" from="west-centre" to="centre-east">
            <stop edge="west-centre" endPos="{-before}" duration="150"/>
        </trip>
    """ + flow("north-centre", "centre-south", 8, duration=140, id="auto", type="car")
    assert drains(crossroads().scenario(tmp_path, routes, NO_U_TURNS)) < 25


@pytest.mark.parametrize("where", ["west-centre", ":centre"])
def test_a_drivers_breakdown_is_no_lock(tmp_path, where):
    routes = trip("human", "west-centre centre-east", before=10, speed=0)
    routes += trip("auto", "north-centre centre-south", 10)
    routes += trip("follower", "west-centre centre-east", 10, 100)
    said = set()

    def break_down(sumo, control):
        cars, time = sumo.vehicle, sumo.simulation.getTime()
        if "human" in cars.getIDList() and cars.getRoadID("human").startswith(where):
            cars.setSpeed("human", 0 if time < 150 else -1)
        if 100 < time < 101:
            said.add(control.why_waiting("follower"))

    assert drains(crossroads().scenario(tmp_path, routes, NO_U_TURNS), each_step=break_down) > 100
    assert said == {
        "driver 'follower' is behind driver 'human', who has stopped for reasons of its own"
    }


def test_a_run_counts_broken_cycles_and_says_who_waited_for_whom(tmp_path):
    """A driver at red stands in the way of a U-turn, for which its green would wait."""
    plan = side_road(14)
    plan.edges["near-centre"]["length"] = plan.edges["centre-near"]["length"] = 0.2
    routes = """
        <vType id="human"><param key="platoon.automated" value="false"/></vType>
        <vehicle id="bus" type="bus" depart="0" departSpeed="max">
            <route edges="east-centre centre-near near-centre centre-north"/>
        </vehicle>
    """ + trip("human", "west-near centre-east", 3, 170, kind="human")
    config = plan.scenario(tmp_path, routes)
    summary = short_run(tmp_path / "out", config, "platoon-smooth", step_length=0.2)
    rows = [x for x in read_csv(tmp_path / "out/interventions.csv") if x["cause"] == "wait cycle"]
    assert summary["wait_cycles"] == len(rows) > 0 and summary["fallbacks"] == 0
    assert all(row["waits"].count(repr(row["vehicle"])) == 2 for row in rows)


def test_a_jam_says_who_waited_for_whom(tmp_path):
    routes = """
        <trip id="parked" type="bus" depart="0" departPos="13" from="centre-east" to="centre-east">
            <stop edge="centre-east" endPos="14" duration="200"/>
        </trip>
    """ + trip("car", "west-centre centre-east")
    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS)
    summary = short_run(tmp_path / "out", config, "platoon-smooth")
    (jam,), waits = summary["jams"], "vehicle 'car' is behind vehicle 'parked'"
    assert jam["waits"] == f"{waits}, who has stopped for reasons of its own"
    assert any(jam["waits"] in warning for warning in summary["warnings"])
    assert summary["fallbacks"] == summary["wait_cycles"] == 0


def test_the_last_resort_skips_no_yellow_in_either_direction(tmp_path):
    """A table that has the second car wait for hours stands in for a fault of ours."""
    routes = trip("auto.first", "north-centre centre-south", kind="bus")
    routes += trip("auto.second", "west-centre centre-east", 9, 150)
    routes += flow("south-centre", "centre-east", 3, duration=300, type="car")
    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS)
    table = sumo_platoon.SeparationTable(
        by_lane={("north-centre_0", "west-centre_0", "bus", "car"): 1e4}
    )
    states, programs = [], []
    with simulation(["-c", str(config), *SUMO]) as sumo, pytest.warns(match="Nobody had moved"):
        with sumo_platoon.attach(sumo, separation=table, automated=lambda x: x[:4] == "auto"):
            while sumo.simulation.getMinExpectedNumber() and sumo.simulation.getTime() < 600:
                sumo.simulationStep()
                assert not sumo.simulation.getCollisions()
                states.append(sumo.trafficlight.getRedYellowGreenState("centre").lower())
                programs.append(sumo.trafficlight.getProgram("centre"))
        assert not sumo.simulation.getMinExpectedNumber()
    assert [program for program, _ in groupby(programs)] == ["online", "0", "online"]
    for letters in zip(*states, strict=True):
        spells = [(letter, len(list(run))) for letter, run in groupby(letters)]
        for (first, _), (second, steps) in pairwise(spells[:-1]):
            assert first != "g" or (second == "y" and steps >= 15)


@pytest.mark.parametrize("human", [False, True])
def test_a_bus_gets_room_in_an_exit_that_cars_keep_full(tmp_path, human):
    plan = two_junctions(70, second={"type": "allway_stop"})
    routes = flow("north-centre", "next-east", 1, duration=240, type="car")
    routes += trip("bus", "west-centre next-east", 50, kind="bus")
    config = plan.scenario(tmp_path, routes, NO_U_TURNS)
    with (
        simulation(["-c", str(config), *SUMO]) as sumo,
        sumo_platoon.attach(sumo, "platoon-smooth", automated=lambda x: x == "bus" or not human),
    ):
        while "bus" not in sumo.edge.getLastStepVehicleIDs("centre-next"):
            sumo.simulationStep()
            assert sumo.simulation.getTime() < 220


def test_a_driver_gets_no_green_into_a_full_exit(tmp_path):
    stop = '><stop lane="centre-east_0" endPos="9" duration="40"/></trip>'
    routes = trip("parked", "west-centre centre-east", before=20).replace("/>", stop)
    routes += trip("driver", "north-centre centre-east", 10, before=150)
    shown = set()

    def look(sumo, _):
        if 15 < sumo.simulation.getTime() < 40:
            shown.add(sumo.vehicle.getNextTLS("driver")[0][3])

    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS)
    watch(config, each_step=look, automated=lambda name: False)
    assert shown == {"r"}


def test_a_driver_in_the_opposite_lane_is_not_taken_to_have_made_a_u_turn(tmp_path):
    """Its rear is still inside, but on a way that the car does not touch."""
    stop = '><stop lane="centre-west_0" endPos="4.5" duration="60"/></trip>'
    routes = trip("driver", "east-centre centre-west", before=20).replace("/>", stop)
    routes += trip("car", "west-centre centre-east", 10)
    with steering(crossroads().scenario(tmp_path, routes), "driver") as sumo:
        while sumo.simulation.getTime() < 25:
            sumo.simulationStep()
            assert not sumo.simulation.getCollisions()
        assert sumo.vehicle.getRoadID("car") == "centre-east"


def test_one_in_the_zones_does_not_leave_its_room_to_its_own_follower(tmp_path):
    """A wide load's sweep puts both into the zones, and their exit takes one car at a time."""
    stop = '><stop lane="centre-next_0" endPos="8" duration="15"/></trip>'
    routes = '<vType id="wide" width="6" length="16"/>'
    routes += trip("load", "south-centre centre-north", before=10, kind="wide")
    routes += trip("parked", "centre-next next-east", 10, before=8, speed=0).replace("/>", stop)
    routes += trip("auto.second", "west-centre next-east", 14, before=8, speed=0)
    routes += trip("auto.first", "west-centre next-east", 15, before=0.3, speed=0)
    plan = two_junctions(23, second={"type": "priority"})
    assert drains(plan.scenario(tmp_path, routes, NO_U_TURNS)) < 30


def test_one_that_stands_beside_its_exit_lane_no_longer_holds_its_zones(tmp_path):
    routes = trip("auto.first", "north-centre centre-east", before=3, speed=0, lane=1)
    routes += trip("auto.second", "west-centre centre-east", 2, before=40, lane=1)

    def stop_aside(sumo, _):
        cars, now = sumo.vehicle, sumo.simulation.getTime()
        if now < 1:
            cars.setMaxSpeed("auto.first", 2)
        elif now < 30 and cars.getLaneID("auto.first") == "centre-east_1":
            if cars.getLanePosition("auto.first") > 5:
                cars.changeLane("auto.first", 0, 30)
                cars.setMaxSpeed("auto.first", 0.001)
        elif now == 30:
            assert cars.getLanePosition("auto.second") > 50
            cars.setMaxSpeed("auto.first", 14)

    drains(crossroads(numLanes=2).scenario(tmp_path, routes, NO_U_TURNS), each_step=stop_aside)


@pytest.mark.parametrize("waits_at", ["8.2", "9"])
def test_a_driver_turns_before_a_car_that_is_stuck_inside_behind_another(tmp_path, waits_at):
    routes = ""
    for arm, across in (("north", "south"), ("south", "north")):
        routes += trip(f"human.{arm}", f"{arm}-centre centre-{LEFT_OF[arm]}", before=1, speed=0)
        routes += trip(f"auto.{arm}", f"{arm}-centre centre-{across}", before=9, speed=0)
    options = "--default.connection.cont-pos", waits_at, "--default.junctions.radius", "10"
    assert drains(main_road().scenario(tmp_path, routes, NO_U_TURNS, *options)) < 14
