"""A commanded vehicle obeys all that SUMO's own driver would."""

import xml.etree.ElementTree as ET
from collections import defaultdict

import pytest
from driving import ACROSS, NO_U_TURNS, from_west
from scenarios import crossroads, divided, flow, write


def stop_times(drive, plan, routes, *options):
    """The seconds that each vehicle spends at stops, by edge."""
    times = defaultdict(float)

    def watch(sumo, time):
        for name in filter(sumo.vehicle.isStopped, sumo.vehicle.getIDList()):
            times[name, sumo.vehicle.getRoadID(name)] += 0.2

    return drive(plan, routes, *options, each_step=watch), times


@pytest.mark.parametrize(
    "where",
    [
        'edge="west-centre" endPos="170"',
        'lane="west-centre_0"',
        'edge="west-centre" endPos="-0.8"',
        'lane="centre-east_0" endPos="3"',
        'edge="centre-east" endPos="25"',
    ],
)
def test_stops(drive, where):
    stopping = from_west(period=15, id="stops", inside=f'<stop {where} duration="6"/>')
    outcome, times = stop_times(
        drive, crossroads(), stopping + from_west(period=12) + ACROSS, NO_U_TURNS
    )
    assert {name for name, _ in times} == outcome.named("stops")
    assert all(5.5 < seconds < 7 for seconds in times.values())


def test_a_stop_inside_a_site(drive):
    stop = '<stop lane="sw-se_0" endPos="13" duration="6"/>'
    routes = flow("eastward-sw", "se-east", 15, id="stops", inside=stop)
    outcome, times = stop_times(drive, divided(14), routes + flow("southward-nw", "se-east"))
    assert set(times) == {(name, "sw-se") for name in outcome.named("stops")}


@pytest.mark.parametrize("end", ["100", "-0.1"])
def test_a_stop_on_a_later_lap(drive, end):
    route = '<route edges="west-centre centre-west west-centre centre-east"/>'
    stop = f'<stop lane="west-centre_0" endPos="{end}" duration="6" index="1"/>'
    laps = f'<vehicle id="laps" type="car" depart="0">{route}{stop}</vehicle>'
    outcome, times = stop_times(drive, crossroads(), laps + ACROSS)
    assert list(times.values()) == [pytest.approx(6, abs=0.5)]
    assert outcome.edges("laps")[-1] == "centre-east"


def fastest_on(drive, lane, plan, routes, *options, since=0.0, **keywords):
    """By type."""
    speeds = defaultdict(float)

    def watch(sumo, time):
        for name in sumo.lane.getLastStepVehicleIDs(lane) if time > since else ():
            kind = sumo.vehicle.getTypeID(name)
            speeds[kind] = max(speeds[kind], sumo.vehicle.getSpeed(name))

    drive(plan, routes, *options, each_step=watch, **keywords)
    return speeds


def test_a_waypoint(drive):
    waypoint = '<stop lane="centre-east_0" startPos="0" endPos="190" speed="4"/>'
    routes = from_west(type="car", inside=waypoint) + ACROSS
    assert (
        3 < fastest_on(drive, "centre-east_0", crossroads(), routes, NO_U_TURNS)["car"] < 5.1
    )  # SUMO takes a step to get down to it


@pytest.mark.parametrize("lane", ["west-centre_0", "centre-east_0"])
def test_a_speed_sign(drive, lane):
    step = '<step time="20" speed="5"/>'
    sign = f'<variableSpeedSign id="s" lanes="{lane}">{step}</variableSpeedSign>'
    keywords = {"additional": sign, "since": 24, "excused": ["speed", "braking"]}
    routes = from_west(period=3, type="car") + ACROSS
    speeds = fastest_on(drive, lane, crossroads(), routes, NO_U_TURNS, **keywords)
    assert speeds["car"] == pytest.approx(5, abs=0.1)


def test_a_limit_for_one_class(drive, tmp_path):
    limit = '<type id="slow" speed="13.89"><restriction vClass="truck" speed="5"/></type>'
    plan, types = crossroads(), write(tmp_path / "types.xml", "types", limit)
    plan.edges["centre-east"]["type"] = "slow"
    routes = from_west(period=15, type="truck", id="trucks", begin=25) + ACROSS
    routes = from_west(type="car", duration=20) + ACROSS + routes.removesuffix(ACROSS)
    speeds = fastest_on(drive, "centre-east_0", plan, routes, NO_U_TURNS, "-t", types)
    assert speeds["truck"] < 5.1 and speeds["car"] > 13


def test_an_arrival_speed(drive, tmp_path):
    routes = from_west(arrivalPos=8, arrivalSpeed=0) + ACROSS
    drive(crossroads(), routes, NO_U_TURNS, sumo={"tripinfo-output": "trips.xml"})
    trips = ET.parse(tmp_path / "trips.xml").iter("tripinfo")
    assert max(float(t.get("arrivalSpeed")) for t in trips if t.get("id").startswith("west")) < 1.5


@pytest.mark.parametrize("closes", [2, 9])
def test_a_road_that_closes_and_opens_again(drive, closes):
    closing = '<closingReroute id="centre-east" disallow="all"/>'
    interval = f'<interval begin="{closes}" end="40">{closing}</interval>'
    car = (
        '<vehicle id="car" type="car" depart="0"><route edges="west-centre centre-east"/></vehicle>'
    )
    keywords = {"additional": f'<rerouter id="r" edges="east-centre">{interval}</rerouter>'}
    outcome = drive(
        crossroads(), car + ACROSS, NO_U_TURNS, sumo={"ignore-route-errors": True}, **keywords
    )
    assert 40 < next(record.crossing for record in outcome.records if record.id == "car") < 48


def test_an_acceleration_profile(drive):
    weak = '<vType id="weak" sigma="0" accel="3" speedTable="0 14" maxAccelProfile="1.2 0.4"/>'
    routes = from_west(type="weak", departSpeed=0, departPos=150) + ACROSS
    outcome = drive(crossroads(), weak + routes, NO_U_TURNS)
    assert not outcome.causes & {"held", "deviation"}


@pytest.mark.parametrize("x", [-45, 40])
def test_people_on_a_crossing_along_the_way(drive, tmp_path, x):
    arm = "west" if x < 0 else "east"
    plan = crossroads(sidewalkWidth=2).split(arm, "centre", "zebra", x, 0, type="priority")
    crossing = f'<crossing node="zebra" edges="{arm}-zebra zebra-{arm}" priority="false"/>'
    walk = f'<walk from="{arm}-zebra" to="zebra-{arm}" arrivalPos="5"/>'
    people = f'<personFlow id="p" begin="0" end="60" period="7" departPos="-5">{walk}</personFlow>'
    ends = ("west-zebra", "centre-east") if x < 0 else ("west-centre", "zebra-east")
    on_it = set()

    def watch(sumo, time):
        on_it.update(sumo.edge.getLastStepPersonIDs(":zebra_c0"))

    files = "-x", write(tmp_path / "c.xml", "connections", crossing)
    drive(plan, people + flow(*ends, 4) + ACROSS, NO_U_TURNS, *files, each_step=watch)
    assert len(on_it) == 9
