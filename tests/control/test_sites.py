"""Junctions of several nodes: how they are found, and driven."""

import pytest
from driving import ACROSS, NO_U_TURNS, SUMO, from_west
from scenarios import (
    ARMS,
    Plan,
    across,
    crossroads,
    divided,
    every_turn,
    flow,
    triangle,
    two_junctions,
    write,
)

import sumo_platoon
from sumo_platoon.control.demand.sizes import CAR_SIZE
from sumo_platoon.control.site.sites import sites_of
from sumo_platoon.control.site.survey import survey
from sumo_platoon.control.site.zones import Zones
from sumo_platoon.experiment.running.simulator import simulation

CAR = CAR_SIZE


def nodes_of(plan, folder, chosen, vtype='<vType id="car"/>'):
    net, types = plan.read(folder, NO_U_TURNS), write(folder / "types.xml", "routes", vtype)
    return [set(site.nodes) for site in sites_of(survey(net, [types]), chosen, 100, {})]


def roundabout(radius=16, reach=150):
    plan = Plan()
    for arm, (x, y) in ARMS.items():
        plan.node(arm[0], x * radius, y * radius).node(arm, x * reach, y * reach).road(arm, arm[0])
    return plan.road("n", "w", "s", "e", "n", both_ways=False, speed=8)


def test_a_site_takes_in_what_is_too_near_to_wait_before(tmp_path):
    def found(apart, *vtype):
        return nodes_of(
            two_junctions(apart, second={"type": "priority"}), tmp_path, ["centre"], *vtype
        )

    assert found(20) == [{"centre", "next"}]
    assert found(35) == [{"centre"}]
    assert found(35, '<vType id="long" vClass="trailer"/>') == [{"centre", "next"}]


def test_a_node_that_only_bends_the_road_stays_outside(tmp_path):
    plan = crossroads().split("west", "centre", "bend", -12, 1)
    assert nodes_of(plan, tmp_path, ["centre"]) == [{"centre"}]


def test_a_small_ring_is_taken_whole_and_a_large_one_is_not(tmp_path):
    assert nodes_of(roundabout(24), tmp_path, ["n"]) == [set("nwse")]
    assert nodes_of(roundabout(70), tmp_path, ["n"]) == [{"n"}]


@pytest.mark.parametrize(("mark", "nodes"), [("true", {"centre", "a", "b"}), ("false", {"centre"})])
def test_a_ring_is_left_out_where_human_drivers_could_go_round_it(tmp_path, mark, nodes):
    plan = crossroads().node("a", 45, 15).node("b", 15, 45)
    plan.road("centre", "a", "b", "centre", both_ways=False, length=35)
    vtype = f'<vType id="car"><param key="platoon.automated" value="{mark}"/></vType>'
    assert nodes_of(plan, tmp_path, ["centre"], vtype) == [nodes]


def test_two_movements_can_meet_twice(tmp_path):
    (site,) = sites_of(survey(roundabout().read(tmp_path, NO_U_TURNS), []), ["n"], 100, {})
    ways = {(one.source, one.target): one for one in site.interior.movements}
    first, second = ways["north-n_0", "e-east_0"], ways["south-s_0", "w-west_0"]
    here, there = Zones(site.interior).between(first, CAR, second, CAR)
    assert (here.kind, there.kind) == ("merge", "merge")
    assert here.offset == pytest.approx(-there.offset, abs=1) and abs(here.offset) > 30


@pytest.mark.parametrize("between", [0.2, 4, 18])
def test_divided_roads(drive, between):
    plan = divided(between)
    outcome = drive(plan, across(plan, 40))
    assert outcome.junctions == ("ne", "nw", "se", "sw")
    inner = [record for record in outcome.records if "ward" not in record.lane]
    assert inner and {record.delay for record in inner} == {0}
    assert all(abs(r.plan.state(r.crossing)[0]) < 0.6 for r in inner if r.plan)


@pytest.mark.parametrize("between", [0.2, 12])
def test_a_lane_change_inside(drive, between):
    plan = divided(between, lanes=2)
    weaving = flow("eastward-sw", "ne-north", 6, id="weaving")
    plan.edges["eastward-sw"]["numLanes"] = 1
    links = '<connection from="eastward-sw" to="sw-se" fromLane="0" toLane="0"/>'
    others = flow("southward-nw", "se-east", 8) + flow("northward-se", "ne-north", 8)

    def connect(folder, *options, network=plan.network):
        folder.mkdir(parents=True, exist_ok=True)
        return network(folder, *options, "-x", write(folder / "c.xml", "connections", links))

    plan.network = connect
    outcome = drive(plan, weaving + others)
    assert all("sw-se_1" in outcome.lanes[name] for name in outcome.named("weaving"))
    assert any("sw-se_0" in outcome.lanes[name] for name in outcome.named("weaving"))


def test_a_roundabout(drive):
    plan = roundabout()
    outcome = drive(plan, every_turn(plan, 25), NO_U_TURNS, junctions=["n"])
    assert outcome.junctions == tuple("ensw")


def test_two_laps_of_a_roundabout(drive):
    edges = "north-n n-w w-s s-e e-n n-w w-s s-e e-n n-w w-west"
    laps = f'<vehicle id="laps" type="car" depart="0"><route edges="{edges}"/></vehicle>'
    outcome = drive(roundabout(), laps + flow("east-e", "s-south"), NO_U_TURNS, junctions=["n"])
    assert outcome.lanes["laps"].count("n-w_0") == 3


@pytest.mark.parametrize("between", [0.2, 10])
def test_trips_that_start_and_end_inside(drive, between):
    plan = divided(between)
    starting = (
        '<flow id="in" type="bus" from="sw-se" to="se-east" begin="12" end="70" period="9.3"/>'
    )
    ending = flow("southward-nw", "nw-sw", 10, id="out")
    streams = flow("southward-nw", "sw-south", 4) + flow("northward-se", "ne-north", 4)
    outcome = drive(plan, streams + ending + starting)
    assert outcome.named("in") <= outcome.crossed("se")
    assert outcome.named("out") <= outcome.crossed("nw")


def test_a_block_of_full_roads_does_not_lock(drive):
    """Everyone drives three sides of a one-way block whose roads hold five cars."""
    plan, corners, routes = Plan(), ["a", "b", "c", "d"], ""
    for name, (x, y) in zip(corners, [(1, 1), (-1, 1), (-1, -1), (1, -1)], strict=True):
        plan.node(name, 28 * x, 28 * y, type="traffic_light")
        plan.node(f"{name}out", 130 * x, 130 * y).road(f"{name}out", name)
    plan.road(*corners, "a", both_ways=False)
    for start, end in zip(corners, "dabc", strict=True):
        routes += flow(f"{start}out-{start}", f"{end}-{end}out", 2, duration=40, type="car")
    assert len(drive(plan, routes, NO_U_TURNS).lanes) > 60


def test_a_standstill_goes_to_the_signal_and_comes_back(tmp_path):
    """A table that has the second car wait for hours stands in for a fault of ours."""
    late = from_west(period=5, begin=260, duration=20, id="late", type="truck")
    routes = '<trip id="first" type="bus" depart="0" from="north-centre" to="centre-south"/>'
    routes += '<trip id="second" type="car" depart="9" from="west-centre" to="centre-east"/>'
    config = crossroads().scenario(tmp_path, routes + late, NO_U_TURNS)
    table = sumo_platoon.SeparationTable(
        by_lane={("north-centre_0", "west-centre_0", "bus", "car"): 1e4}
    )
    states = set()
    with simulation(["-c", str(config), *SUMO]) as sumo, pytest.warns(match="Nobody had moved"):
        with sumo_platoon.attach(sumo, separation=table) as control:
            while sumo.simulation.getMinExpectedNumber() and sumo.simulation.getTime() < 400:
                sumo.simulationStep()
                states.add(last := sumo.trafficlight.getRedYellowGreenState("centre"))
        assert not sumo.simulation.getMinExpectedNumber()
    (fallback,) = [one for one in control.interventions() if one.cause == "fallback"]
    assert fallback.vehicle == "second" and 80 < fallback.time < 100
    assert len(states) > 1 and set(last) == {"r"}
    assert all(r.crossing for r in control.records() if r.id.startswith("late"))


def test_a_long_breakdown_is_no_reason_to_fall_back(drive):
    def break_down(sumo, time):
        for name in sumo.lane.getLastStepVehicleIDs(":centre_10_0") if time < 100 else ():
            sumo.vehicle.setSpeed(name, max(0.0, sumo.vehicle.getSpeed(name) - 0.5))
            broken.add(name)
        if 100 <= time < 100.1:
            sumo.vehicle.setSpeed(*broken, -1)

    broken = set()
    slow = (
        '<trip id="slow" type="car" depart="0" departPos="-3" from="west-centre" to="centre-east"/>'
    )
    outcome = drive(crossroads(), slow + ACROSS, NO_U_TURNS, each_step=break_down)
    assert broken == {"slow"} and max(record.crossing for record in outcome.records) > 100


@pytest.mark.parametrize(("length", "inside"), [(20, True), (60, False)])
def test_a_short_road_from_a_site_back_to_it_is_part_of_it(tmp_path, length, inside):
    vtype = '<vType id="car"><param key="platoon.automated" value="false"/></vType>'
    net = triangle(length).read(tmp_path, NO_U_TURNS)
    types = write(tmp_path / "types.xml", "routes", vtype)
    (site,) = sites_of(survey(net, [types]), ["fork", "link", "cross"], 100, {})
    assert ("fork-cross" in site.interior.edges) == inside
