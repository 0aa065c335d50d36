"""What real scenarios bring. Each case checks that it arose, and `drive` that it went well."""

import gzip
import json
from collections import defaultdict

import pytest
from driving import ACROSS, NO_U_TURNS, drive_scenario, from_west
from scenarios import crossroads, every_turn, flow, side_road, two_junctions
from streets import body_of

from sumo_platoon.cli import main
from sumo_platoon.experiment.drill.closeness import distance


def test_left_hand_traffic(drive):
    plan = crossroads()
    outcome = drive(plan, every_turn(plan, 20), "--lefthand", NO_U_TURNS)
    assert len({name.rpartition(".")[0] for name in outcome.crossed()}) >= 9


def test_u_turns(drive):
    turning = flow("west-centre", "centre-west", 8, id="turning")
    outcome = drive(crossroads(numLanes=2), turning + flow("east-centre", "centre-west") + ACROSS)
    assert outcome.named("turning") <= outcome.crossed()


def test_five_arms(drive):
    plan = crossroads().node("corner", 150, 130).road("corner", "centre")
    outcome = drive(plan, every_turn(plan, 40), NO_U_TURNS)
    assert outcome.named("corner") <= outcome.crossed()


def test_one_signal_over_two_nodes(drive):
    plan = two_junctions(35, {"tl": "both"}, {"tl": "both"})
    outcome = drive(plan, every_turn(plan, 60), NO_U_TURNS, junctions=["both"])
    assert outcome.crossed("centre") & outcome.crossed("next")


@pytest.mark.parametrize("kind", ["priority", "right_before_left"])
def test_a_junction_without_a_signal(drive, kind):
    plan = crossroads(kind)
    outcome = drive(plan, every_turn(plan, 25), NO_U_TURNS, junctions=["centre"])
    assert outcome.crossed() == set(outcome.lanes)


def test_neighbours_hand_vehicles_on(drive):
    plan = two_junctions(90)
    outcome = drive(plan, every_turn(plan, 50), NO_U_TURNS)
    assert len(outcome.crossed("centre") & outcome.crossed("next")) >= 5


@pytest.mark.parametrize("length", [1, 9])
def test_a_short_last_edge(drive, length):
    plan = crossroads().split("west", "centre", "near", -8 - length, 0)
    plan.edges["near-centre"]["length"] = length
    outcome = drive(plan, from_west("west-near", 4) + ACROSS, NO_U_TURNS)
    assert outcome.named("west") <= outcome.crossed()


def test_a_side_road_joins_the_region(drive):
    plan = side_road(50)
    leaving = flow("west-near", "near-side", 15, id="leaving")
    routes = from_west("west-near") + from_west("side-near", 10) + leaving + ACROSS
    outcome = drive(plan, routes, NO_U_TURNS)
    assert outcome.named("side") <= outcome.crossed()
    assert not outcome.named("leaving") & outcome.crossed()


def test_a_vehicle_changes_lanes_and_stops_with_its_rear_on_the_main_road(drive):
    stopped = []

    def stop_askew(sumo, time):
        vehicles = sumo.vehicle
        if not stopped and "askew" in sumo.edge.getLastStepVehicleIDs("near-centre"):
            vehicles.setLaneChangeMode("askew", 0)
            vehicles.changeLane("askew", 1, 30)
            vehicles.setSpeed("askew", 0)
            stopped.append(time)
        elif stopped and abs(time - stopped[0] - 30) < 0.1:
            stopped.append((vehicles.getLaneID("askew"), vehicles.getLanePosition("askew")))
            vehicles.setSpeed("askew", -1)

    routes = """
        <vType id="slow" maxSpeed="4"/>
        <trip id="askew" type="slow" depart="0" from="side-near" to="centre-north" departPos="-9"/>
    """ + from_west("west-near", 4, type="car", departLane=0, duration=20)
    drive(side_road(50, numLanes=2), routes, NO_U_TURNS, each_step=stop_askew)
    lane, position = stopped[1]
    assert lane == "near-centre_1" and position < 4


def test_nobody_is_told_to_wait_in_the_junction_before(tmp_path):
    rears = []

    def watch(sumo, time):
        for name in sumo.edge.getLastStepVehicleIDs("near-centre")[-1:]:
            if sumo.vehicle.getWaitingTime(name) > 2:
                rears.append(sumo.vehicle.getLanePosition(name) - sumo.vehicle.getLength(name))

    busy = flow("north-centre", "centre-south", 1.5, type="car")
    routes = from_west("side-near", 12, type="car") + busy
    drive_scenario(side_road(40).scenario(tmp_path, routes, NO_U_TURNS), "platoon", each_step=watch)
    assert rears and min(rears) > 0


@pytest.mark.parametrize("mark", [4, 10])
def test_an_emergency_stop_ahead_of_a_bus_in_a_bend(tmp_path, mark):
    """SUMO measures along the lane, and so does not see their corners touch."""
    trip = 'from="west-centre" to="centre-south" departSpeed="max"'
    routes = f"""
        <vType id="close" vClass="bus" decel="3" sigma="0" speedDev="0" tau="0.5" minGap="1"/>
        <trip id="car" type="car" depart="0" {trip}/><trip id="bus" type="close" depart="1" {trip}/>
    """
    gaps, stopped = [], []

    def stop_hard(sumo, time):
        vehicles = sumo.vehicle
        if vehicles.getIDCount() < 2:
            return
        gaps.append(distance(body_of(vehicles, "car"), body_of(vehicles, "bus")))
        if vehicles.getRoadID("car")[0] == ":" and vehicles.getLanePosition("car") > mark:
            stopped.append(time)
        if stopped and time < stopped[0] + 6:
            vehicles.setSpeedMode("car", 32)
            vehicles.setSpeed("car", max(0, vehicles.getSpeed("car") - 9 * 0.2))
        elif stopped and time < stopped[0] + 6.3:
            vehicles.setSpeedMode("car", 38)
            vehicles.setSpeed("car", -1)

    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS, "--default.junctions.radius", "8")
    drive_scenario(config, "platoon-tight", each_step=stop_hard, excused=["braking"])
    assert stopped and 0.2 < min(gaps) < 1.5


def test_insertion_at_rest_inside_the_region(drive):
    parked = "".join(
        from_west(period=12, id=f"parked{metres}", departPos=-metres, departSpeed=0)
        for metres in (3, 60)
    )
    outcome = drive(crossroads(), from_west() + parked + ACROSS, NO_U_TURNS)
    assert outcome.named("parked3") | outcome.named("parked60") <= outcome.crossed()


def test_a_bus_stop_in_the_region(drive):
    stop = '<busStop id="stop" lane="west-centre_0" startPos="150" endPos="170"/>'
    buses = from_west(period=15, id="bus", type="bus", inside='<stop busStop="stop" duration="8"/>')
    dwelling = defaultdict(float)

    def watch(sumo, time):
        for name in sumo.busstop.getVehicleIDs("stop"):
            dwelling[name] += 0.2

    routes = buses + from_west(period=10) + ACROSS
    outcome = drive(crossroads(), routes, NO_U_TURNS, additional=stop, each_step=watch)
    assert set(dwelling) == outcome.named("bus")
    assert all(7.5 < seconds < 10 for seconds in dwelling.values())


def test_rerouting_inside_the_region(drive):
    rerouted = set()

    def reroute(sumo, time):
        for name in set(sumo.edge.getLastStepVehicleIDs("west-centre")) - rerouted:
            if sumo.vehicle.getLanePosition(name) > 130:
                sumo.vehicle.changeTarget(name, "centre-north")
                rerouted.add(name)

    routes = from_west() + flow("east-centre", "centre-west") + ACROSS
    outcome = drive(crossroads(), routes, NO_U_TURNS, each_step=reroute)
    assert {outcome.edges(name)[-1] for name in outcome.named("west")} == {"centre-north"}


def test_trips_that_end_before_or_just_after_the_line(drive):
    before = flow("west-centre", "west-centre", 10, id="before", arrivalPos=-2)
    after = from_west(period=10, id="after", arrivalPos=1)
    outcome = drive(crossroads(), before + after + from_west(period=10) + ACROSS, NO_U_TURNS)
    assert not outcome.named("before") & outcome.crossed()
    assert outcome.named("after") <= outcome.crossed()


def test_vehicles_on_the_wrong_lane_get_to_change(drive):
    left = flow("west-centre", "centre-north", 8, id="left", departLane=0)
    right = flow("west-centre", "centre-south", 8, id="right", departLane=1)
    plan = crossroads(reach=120, numLanes=2)
    outcome = drive(plan, left + right + from_west() + ACROSS, NO_U_TURNS)
    assert all("west-centre_1" in outcome.lanes[name] for name in outcome.named("left"))
    assert all("west-centre_0" in outcome.lanes[name] for name in outcome.named("right"))


def test_bicycles(drive):
    bicycle = '<vType id="bicycle" vClass="bicycle" sigma="0"/>'
    riders = "".join(
        flow("west-centre", f"centre-{arm}", 15, id=f"rider-{arm}", type="bicycle")
        for arm in ("east", "north")
    )
    outcome = drive(crossroads(reach=120), bicycle + riders + from_west() + ACROSS, NO_U_TURNS)
    assert outcome.named("rider") <= outcome.crossed()


def test_speed_factors(drive):
    varied = '<vType id="varied" sigma="0" speedFactor="normc(1,0.3,0.5,1.5)"/>'
    speeds = set()

    def watch(sumo, time):
        speeds.update(map(sumo.vehicle.getSpeed, sumo.edge.getLastStepVehicleIDs("west-centre")))

    plan = crossroads()
    drive(plan, varied + every_turn(plan, 20, type="varied"), NO_U_TURNS, each_step=watch)
    assert max(speeds) > 14.5  # those who want to exceed the limit still do


def test_nobody_enters_without_room_to_leave(drive):
    plan = crossroads(reach=150)
    stop = '<stop lane="centre-east_0" endPos="30" until="90"/>'
    blocker = f'<trip id="blocker" depart="0" from="centre-east" to="centre-east">{stop}</trip>'

    def watch(sumo, time):
        for name in sumo.vehicle.getIDList():
            if sumo.vehicle.getSpeed(name) == 0:
                lane, position = sumo.vehicle.getLaneID(name), sumo.vehicle.getLanePosition(name)
                assert not lane.startswith(":"), f"{name} stands in the junction at {time} s"
                assert lane != "centre-east_0" or position >= sumo.vehicle.getLength(name)

    outcome = drive(plan, blocker + from_west(period=4) + ACROSS, NO_U_TURNS, each_step=watch)
    crossings = {record.id: record.crossing for record in outcome.records}
    assert max(crossings[name] for name in outcome.named("west")) > 90
    assert max(crossings[name] for name in outcome.named("north")) < 85


def test_gzipped_files_a_late_begin_and_an_odd_path(tmp_path):
    plan, folder = crossroads(), tmp_path / "Straße & café (1)"
    loop = '<inductionLoop id="mine" lane="west-centre_0" pos="50" file="counts.xml"/>'
    zipped = {"net-file": "test.net.xml.gz", "route-files": "test.rou.xml.gz"}
    routes, sumo = every_turn(plan, begin=57600), {**zipped, "begin": "16:00:00"}
    config = plan.scenario(folder, routes, NO_U_TURNS, additional=loop, sumo=sumo)
    for name in zipped.values():
        plain = folder / name.removesuffix(".gz")
        (folder / name).write_bytes(gzip.compress(plain.read_bytes()))
        plain.unlink()
    before, out = {path: path.read_bytes() for path in folder.iterdir()}, tmp_path / "out"

    assert main(["run", str(config), "--controller", "platoon-tight", "--out", str(out)]) == 0

    summary = json.loads((out / "summary.json").read_text())
    assert summary["finished"] == summary["vehicles"] > 10
    assert summary["collisions"] == summary["teleports"] == summary["emergency_brakings"] == 0
    assert summary["mean_platoon_size"] >= 1
    assert 'id="mine"' in next(out.rglob("*counts.xml")).read_text()
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


def test_a_trip_that_ends_in_a_turning_buss_sweep_is_booked(drive):
    plan = crossroads(numLanes=2).node("south", -170, -100).split("west", "centre", "near", -10, 0)
    plan.edges["near-centre"]["length"] = 0.2
    buses = flow("west-near", "centre-south", 8, id="bus", type="bus")
    ending = flow("west-near", "west-near", 8, id="ending", type="car", begin=15, departLane=1)
    outcome = drive(plan, buses + ending + ACROSS, NO_U_TURNS)
    assert any(r.commanded and r.id in outcome.named("ending") for r in outcome.records)
