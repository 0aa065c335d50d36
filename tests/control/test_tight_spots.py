"""Where SUMO's own right of way is not enough for a commanded vehicle."""

import pytest
from driving import NO_U_TURNS
from scenarios import crossroads, flow, side_road, trip
from streets import CROSSINGS, watch

pytestmark = pytest.mark.filterwarnings("ignore:Vehicles can leave the middle")
TRAM = '<vType id="tram" vClass="tram" sigma="0" speedDev="0"/>'


@pytest.mark.parametrize("track_starts", [0, 25], ids=["at the site", "beyond it"])
def test_nobody_meets_a_tram_head_on_on_a_single_track(tmp_path, track_starts):
    plan = crossroads(reach=300).split("centre", "east", "far", track_starts + 70, 0)
    near = "near" if track_starts else "centre"
    if track_starts:
        plan.split("centre", "far", near, track_starts, 0)
    for one, other in ((f"{near}-far", f"far-{near}"), (f"far-{near}", f"{near}-far")):
        plan.edges[one] |= {"spreadType": "center", "bidi": other}
    stop = f'><stop edge="far-{near}" endPos="-3" duration="10"/></trip>'
    routes = TRAM + "".join(
        trip(f"tram{n}", "east-far centre-west", 50 * n, 100, kind="tram").replace("/>", stop)
        + trip(f"car{n}", "west-centre far-east", 53 * n, 100)
        for n in range(8)
    )
    seen = watch(plan.scenario(tmp_path, routes, NO_U_TURNS))
    assert not seen.collisions and max(seen.losses.values()) < 40


@pytest.mark.parametrize(("to", "side"), [("south", ()), ("north", ("--lefthand",))])
@pytest.mark.parametrize("speed", [3, 6])
def test_a_vehicle_does_not_turn_across_a_cyclist_beside_it(tmp_path, speed, to, side):
    routes = f"""
        <vType id="bike" vClass="bicycle" sigma="0" speedDev="0" latAlignment="right"/>
        <vType id="slow" maxSpeed="{speed}" sigma="0"/>
    """
    for n in range(12):
        routes += trip(f"car{n}", f"west-centre centre-{to}", 25 * n, 12, speed=0, kind="slow")
        bike = trip(f"bike{n}", "west-centre centre-east", 25 * n, 14 + 1.5 * n, kind="bike")
        routes += bike.replace("<trip", '<trip departPosLat="right"')
    config = crossroads(width=4).scenario(tmp_path, routes, NO_U_TURNS, *side)
    seen = watch(config, "--lateral-resolution", "0.4")
    assert not seen.collisions and max(seen.losses.values()) < 30


def test_a_capped_car_gives_way_to_a_tram(tmp_path):
    plan = crossroads().split("west", "centre", "near", -60, 0, type="priority")
    plan.node("up", -60, 150).node("down", -60, -150).road("up", "near", "down", priority=9)
    routes = TRAM + "".join(
        trip(f"tram{n}", "up-near near-down", 30 * n, 120, kind="tram")
        + trip(f"car{n}", "west-near centre-east", 30 * n + n / 3, 90)
        for n in range(18)
    )
    seen = watch(plan.scenario(tmp_path, routes, NO_U_TURNS))
    assert seen.commanded and not seen.collisions


@pytest.mark.parametrize("name", ["car", "human"])
@pytest.mark.parametrize("kind", ["car", "bus"])
def test_a_u_turn_on_the_shortest_edges_just_beyond_a_site(tmp_path, name, kind):
    plan = side_road(14)
    for edge in ("near-centre", "centre-near"):
        plan.edges[edge]["length"] = 0.2
    route = '<route edges="east-centre centre-near near-centre centre-north"/>'
    routes = f'<vehicle id="{name}" type="{kind}" depart="0">{route}</vehicle>'
    routes += flow("north-centre", "centre-south", 8, id="car.across", type="car")
    routes += flow("west-near", "centre-east", 8, id="other", type="car")
    seen = watch(plan.scenario(tmp_path, routes), automated=lambda one: one.startswith("car"))
    assert not seen.collisions and max(seen.losses.values()) < 60


@pytest.mark.parametrize(("to", "side"), [("north", ()), ("south", ("--lefthand",))])
@pytest.mark.parametrize("before", [1, 3])
def test_a_lane_change_at_the_line_is_finished(tmp_path, before, to, side):
    routes = trip("car", f"west-centre centre-{to}", before=before, speed=0)
    aside = []

    def look(sumo, _):
        cars = sumo.vehicle
        if "car" in cars.getIDList() and cars.getLaneID("car")[0] == ":":
            aside.append(abs(cars.getLateralLanePosition("car")))

    config = crossroads(numLanes=2).scenario(tmp_path, routes, NO_U_TURNS, *side)
    seen = watch(config, "--lateral-resolution", "0.8", each_step=look)
    assert aside[-1] < 0.75 and seen.losses["car"] < 15


def test_a_vehicle_waits_for_a_queue_outside_the_junction_next_door(tmp_path):
    """Inside, its tail would stand on a crossing, and people would walk into it."""
    routes = """
        <vType id="crawls" maxSpeed="0.3" sigma="0"/>
        <trip id="ahead" type="crawls" depart="0" departPos="5" arrivalPos="15" from="near-side"
            to="near-side"/>
    """ + trip("car", "west-near near-side", before=60, lane=1)
    routes += '<person id="far" depart="0"><walk from="east-centre" to="centre-north"/></person>'
    stood = set()

    def look(sumo, _):
        if "car" in sumo.vehicle.getIDList() and not sumo.vehicle.getSpeed("car"):
            stood.add(sumo.vehicle.getRoadID("car"))

    watch(side_road(50).scenario(tmp_path, routes, NO_U_TURNS, *CROSSINGS), each_step=look)
    assert stood == {"west-near"}


def test_a_waiting_vehicle_does_not_change_lanes_into_the_sweep_of_a_long_one(tmp_path):
    stop = '><stop lane="west-centre_0" endPos="-0.5" duration="15"/></trip>'
    routes = '<vType id="long" length="18" width="2.5"/>'
    routes += trip("long", "north-centre centre-west", before=190, speed=0, lane=1, kind="long")
    routes += trip("parked", "west-centre centre-east", before=0.5, speed=0).replace("/>", stop)
    routes += trip("car", "west-centre centre-east", before=9, speed=0)
    config = crossroads(numLanes=2).scenario(
        tmp_path, routes, NO_U_TURNS, "--default.junctions.radius", "0"
    )
    lanes = set()

    def look(sumo, _):
        if sumo.simulation.getTime() < 14:
            lanes.add(sumo.vehicle.getLaneID("car"))

    assert not watch(config, each_step=look).collisions
    assert lanes == {"west-centre_0"}


@pytest.mark.filterwarnings("ignore:Vehicles can leave the middle")
def test_a_long_vehicle_does_not_wait_for_a_driver_who_is_penned_in_behind_a_car(tmp_path):
    """It sweeps their stop line, and the driver would be there in time but for the car."""
    routes = '<vType id="long" length="18" width="2.5" accel="1"/>'
    routes += trip("long", "north-centre centre-east", before=12, speed=0, kind="long")
    routes += trip("car", "east-centre centre-west", 3, before=30, speed=0)
    routes += trip("driver", "east-centre centre-west", 3, before=39, speed=0)
    config, order = crossroads().scenario(tmp_path, routes, NO_U_TURNS), {}

    def look(sumo, _):
        names = sumo.vehicle.getIDList()
        order.update({x: None for x in names if sumo.vehicle.getRoadID(x).startswith("centre")})

    sideways = "--lateral-resolution", "0.8"
    seen = watch(config, *sideways, each_step=look, automated=lambda name: name != "driver")
    assert not seen.collisions and list(order) == ["long", "car", "driver"]


@pytest.mark.filterwarnings("ignore:Vehicles can leave the middle")
@pytest.mark.parametrize(("sets_off", "comes", "before"), [(2, 0, 190), (0, 3, 130), (0, 4, 130)])
def test_a_slow_turner_does_not_stop_inside_for_a_driver(tmp_path, sets_off, comes, before):
    """It sweeps the driver's stop line, so the two would lock. It goes on, or stays outside."""
    long = trip("long", "north-centre centre-east", sets_off, before=1, speed=0, kind="long")
    driver = trip("driver", "east-centre centre-west", comes, before)
    routes = '<vType id="long" length="18" width="2.5" accel="0.6"/>'
    routes += driver + long if comes < sets_off else long + driver
    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS)
    seen = watch(config, "--lateral-resolution", "0.8", automated=lambda name: name == "long")
    assert not seen.collisions and seen.losses["driver"] < 10
