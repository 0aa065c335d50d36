"""Pedestrians, cyclists and trams."""

import xml.etree.ElementTree as ET
from collections import Counter
from itertools import permutations

import pytest
from driving import NO_U_TURNS
from scenarios import ARMS, crossroads, every_turn, flow, two_junctions
from short_runs import short_run
from streets import CROSSINGS, STEP, half, watch, west_first

from sumo_platoon.control.site.survey import choose_junctions, survey

BIKE = '<vType id="bike" vClass="bicycle"/>'


def people(period=60, duration=80, **more):
    extra = "".join(f' {name}="{value}"' for name, value in more.items())
    return "".join(
        f'<personFlow id="{a}.{b}" end="{duration}" period="exp({1 / period})" departPos="-15"'
        f'{extra}><walk from="{a}-centre" to="{b}-centre" arrivalPos="-10"/></personFlow>'
        for a, b in permutations(ARMS, 2)
    )


def street(folder, routes, kind="traffic_light", options=CROSSINGS):
    plan = crossroads(kind)
    return plan.scenario(folder, routes + every_turn(plan, 50, duration=80), NO_U_TURNS, *options)


@pytest.mark.parametrize(
    ("kind", "routes"),
    [
        ("traffic_light", people()),
        ("traffic_light", people(3, 15)),
        (
            "traffic_light",
            '<vType id="slow" vClass="pedestrian" maxSpeed="0.4"/>' + people(200, type="slow"),
        ),
        ("priority", people()),
    ],
    ids=["some", "a crowd", "slow walkers", "no signal"],
)
def test_nobody_on_a_crossing_is_come_near(tmp_path, kind, routes):
    seen = watch(street(tmp_path, routes, kind), junctions="centre")
    assert len(seen.crossed) > 3 and not seen.collisions
    assert 1 < seen.nearest < 5
    assert max(seen.waits.values()) < 45


def test_the_longest_wait_holds_against_heavy_traffic(tmp_path):
    walk = '<walk from="west-centre" to="centre-west" arrivalPos="5"/>'
    walker = f'<person id="p" depart="30" departPos="-5">{walk}</person>'
    busy = flow("west-centre", "centre-east", 1, duration=150, type="car")
    config = crossroads().scenario(tmp_path, busy + walker, *CROSSINGS)
    short, long = (watch(config, discipline=west_first, max_walk_wait=x) for x in (20, None))
    assert short.waits["p"] < 20 < long.waits["p"] < 45


@pytest.mark.parametrize("seed", ["1", "2", "3"])
def test_a_short_longest_wait_holds_among_human_drivers(tmp_path, seed):
    """People are then nearly always overdue. Nothing can hurry a driver who gives way inside."""
    plan = crossroads(numLanes=2)
    routes = people(50, 200) + every_turn(plan, 25, duration=200)
    config = plan.scenario(tmp_path, routes, NO_U_TURNS, *CROSSINGS)
    excused = Counter()

    def excuse(sumo, _):
        drivers, walkers = sumo.vehicle, sumo.person
        inside = (x for x in drivers.getIDList() if drivers.getLaneID(x)[0] == ":" and not half(x))
        if any(drivers.getSpeed(x) < 0.1 for x in inside):
            excused.update({x: STEP for x in walkers.getIDList() if walkers.getWaitingTime(x)})

    seen = watch(config, "--seed", seed, each_step=excuse, automated=half, max_walk_wait=15)
    assert len(seen.crossed) > 30 and seen.nearest > 1
    assert all(wait < 15 + min(excused[name], 5) for name, wait in seen.waits.items())


def test_traffic_that_a_crossing_does_not_cut_keeps_flowing(tmp_path):
    walks = '<personFlow id="p" end="80" period="4" departPos="-5"><walk from="north-centre" '
    walks += 'to="centre-north" arrivalPos="5"/></personFlow>'
    routes = flow("west-centre", "centre-east", 6, duration=60, type="car") + walks
    seen = watch(
        crossroads(numLanes=2).scenario(
            tmp_path, routes, *CROSSINGS, "--default.junctions.radius", "8"
        )
    )
    assert len(seen.crossed) == 20
    assert max(seen.losses.values()) < 2


def test_sidewalks_without_crossings(tmp_path):
    seen = watch(street(tmp_path, people(), options=CROSSINGS[:3]))
    assert seen.waits and seen.commanded and not seen.collisions


@pytest.mark.filterwarnings("ignore:Vehicles can leave the middle")
@pytest.mark.parametrize(
    ("lanes", "options"),
    [((), ()), (("--bikelanes.guess",), ()), ((), ("--lateral-resolution", "0.8"))],
    ids=["on the road", "on cycle lanes", "sublane"],
)
def test_cyclists_follow_lights(tmp_path, lanes, options):
    bikes = "".join(
        flow(f"{a}-centre", f"centre-{b}", 12, duration=80, id=f"bike.{a}", type="bike")
        for a, b in (("west", "east"), ("north", "south"))
    )
    seen = watch(street(tmp_path, BIKE + bikes, options=lanes), *options)
    cyclists = {name for name in seen.lanes if name.startswith("bike")}
    assert len(cyclists) > 5 and seen.commanded and not seen.collisions
    assert cyclists.isdisjoint(seen.commanded | seen.on_red)


@pytest.mark.parametrize("seed", ["1", "2"])
def test_cyclists_at_red_do_not_lock_a_bus_that_turns_over_their_lane(tmp_path, seed):
    plan = crossroads()
    bikes = every_turn(plan, 50, duration=100, type="bike").replace('id="', 'id="bike.')
    routes = BIKE + bikes + every_turn(plan, 60, duration=100, type="bus")
    seen = watch(plan.scenario(tmp_path, routes, NO_U_TURNS, "--bikelanes.guess"), "--seed", seed)
    assert not seen.collisions
    assert max(seen.losses.values()) < 120


@pytest.mark.parametrize("stop", ["", '<stop edge="west-centre" endPos="-3" duration="15"/>'])
@pytest.mark.parametrize("track", [{}, {"allow": "tram"}], ids=["on the road", "own track"])
def test_a_tram_has_priority(tmp_path, track, stop):
    plan = crossroads(reach=300).road("west", "centre", "east", **track)
    way = 'from="west-centre" to="centre-east"'
    tram = f'<trip id="tram" type="tram" depart="30" departSpeed="max" {way}>{stop}</trip>'
    routes = '<vType id="tram" vClass="tram"/>' + flow(
        "north-centre", "centre-south", 2, duration=90
    )
    seen = watch(plan.scenario(tmp_path, routes + tram, NO_U_TURNS))
    assert seen.junctions == ("centre",) and not seen.collisions
    assert "tram" not in seen.commanded | seen.on_red
    assert seen.losses["tram"] < (25 if stop else 3)


def test_a_level_crossing_stays_sumos(tmp_path):
    plan = two_junctions(60, second={"type": "rail_crossing"})
    plan.road("top", "next", "bottom", allow="rail", speed=20)
    trains = '<vType id="rail" vClass="rail"/>' + flow(
        "top-next", "next-bottom", 20, type="rail", duration=80
    )
    seen = watch(plan.scenario(tmp_path, trains + flow("west-centre", "next-east", 4, duration=80)))
    assert seen.junctions == ("centre",) and not seen.collisions
    assert any("r" in state for state in seen.states["next"])


def test_what_cannot_be_controlled_is_one_warning(tmp_path):
    plan = two_junctions(300).split("centre", "west", "mid", -100, 0, type="traffic_light")
    net = plan.read(tmp_path)
    for node in ("mid", "next"):
        net.getNode(node)._type = "traffic_light_unregulated"
    chosen, (warning,) = choose_junctions(survey(net, []), None)
    assert chosen == ["centre"]
    assert "'mid', 'next'. It is unregulated" in warning


@pytest.mark.parametrize("controller", ["platoon-smooth", "actuated", "max-pressure"])
def test_people_are_served_and_counted(tmp_path, controller):
    signal = {"layout": "permissive"} if controller != "platoon-smooth" else None
    summary = short_run(tmp_path, "four-way", controller, pedestrians=600, signal=signal)
    walks = [float(one.get("timeLoss")) for one in ET.parse(tmp_path / "tripinfo.xml").iter("walk")]
    assert summary["persons"] == len(walks) == summary["by_mode"]["walking"]["vehicles"] > 3
    assert summary["mean_person_delay"] == pytest.approx(sum(walks) / len(walks))
    assert 0 < summary["max_person_wait"] < 70


def test_a_vehicle_that_is_eased_off_far_from_the_line_stops_for_a_crossing(tmp_path):
    plan = crossroads(reach=400, numLanes=2).split("west", "centre", "near", -170, 0)
    plan.node("side", -170, -60).node("other", -170, 60).road("side", "near", "other", priority=-5)
    routes = """
        <vType id="slow" vClass="pedestrian" maxSpeed="0.3"/>
        <person id="slow" type="slow" depart="0" departPos="-1">
            <walk from="side-near" to="near-other" arrivalPos="1"/>
        </person>
    """ + flow("west-near", "centre-east", 3, begin=20, type="car", departLane="random")
    seen = watch(plan.scenario(tmp_path, routes, NO_U_TURNS, *CROSSINGS))
    assert max(seen.losses.values()) > 10 and 1 < seen.nearest < 5


def test_a_vehicle_on_a_crossing_and_somebody_whom_it_blocks_do_not_wait_for_each_other(tmp_path):
    routes = """
        <route id="east" edges="west-centre centre-east"/>
        <person id="walker" depart="0" departPos="-5">
            <walk from="east-centre" to="centre-east" arrivalPos="9"/>
        </person>
    """
    put, waits = [], []

    def stand_on_the_crossing(sumo, control):
        if not put and "_c" in sumo.person.getRoadID("walker"):
            links = sumo.lane.getLinks("west-centre_1")
            put.append(next(link[4] for link in links if link[0] == "centre-east_1"))
            sumo.vehicle.add("car", "east", "car")
            sumo.vehicle.moveTo("car", put[0], sumo.lane.getLength(put[0]) - 1)
        waits.extend(map(sumo.vehicle.getWaitingTime, sumo.vehicle.getIDList()))

    config = crossroads().scenario(tmp_path, routes, NO_U_TURNS, *CROSSINGS)
    seen = watch(config, each_step=stand_on_the_crossing)
    assert 0 < max(waits) < 5 and not seen.collisions
