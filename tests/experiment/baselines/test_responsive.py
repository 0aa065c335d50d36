"""Signals that serve whoever comes: max-pressure, and an actuated one that rests in green."""

import xml.etree.ElementTree as ET
from itertools import groupby, pairwise, takewhile

import pytest
from scenarios import crossroads, flow, main_road, trip
from short_runs import short_run

from sumo_platoon.experiment.settings import SignalPlan

LOG = '<timedEvent type="SaveTLSStates" source="centre" dest="states.xml"/>'
PLANS = {
    "max-pressure": SignalPlan(layout="incoming"),
    "actuated": SignalPlan(layout="incoming", rest=True),
}


def lights(tmp_path, controller, routes):
    config = crossroads().scenario(tmp_path / "in", routes, "--no-turnarounds", additional=LOG)
    summary = short_run(
        tmp_path / "out", config, controller=controller, signal=PLANS[controller], duration=150
    )
    return summary, spells(tmp_path / "out")


def spells(folder):
    states = [one.get("state") for one in ET.parse(folder / "outputs/states.xml").iter("tlsState")]
    return [(state, 0.4 * len(list(steps))) for state, steps in groupby(states)]


@pytest.mark.parametrize("controller", PLANS)
def test_a_lone_road_keeps_its_green(tmp_path, controller):
    summary, shown = lights(
        tmp_path, controller, flow("west-centre", "centre-east", 15, duration=150)
    )
    assert len(shown) <= 4 and shown[-1][1] > 100 and summary["finished"] > 3


@pytest.mark.parametrize("controller", PLANS)
def test_a_rare_vehicle_is_served_and_every_change_has_its_yellow(tmp_path, controller):
    busy = flow("west-centre", "centre-east", 2, duration=150)
    rare = '<trip id="rare" depart="40" from="south-centre" to="centre-north"/>'
    summary, shown = lights(tmp_path, controller, busy + rare)
    assert summary["by_approach"]["south-centre"]["max_delay"] < 70 and summary["collisions"] == 0
    for (before, seconds), (after, _) in pairwise(shown):
        assert "Gr" not in {a + b for a, b in zip(before.replace("g", "G"), after, strict=True)}
        # SUMO ends a phase with the step in which its time is up.
        assert seconds >= (2.99 if "y" in before.lower() else 4.7 if "G" in before else 0)


def test_a_resting_signal_sees_a_vehicle_as_early_as_it_is_asked_to(tmp_path):
    trips = "".join(
        f'<trip id="{a}" type="car" depart="{at}" departSpeed="max" from="{a}-centre" '
        f'to="centre-{b}"/>'
        for a, b, at in (("west", "east", 10), ("south", "north", 40))
    )
    config = crossroads().scenario(tmp_path / "in", trips, "--no-turnarounds")
    plan = SignalPlan(layout="incoming", rest=True, detector_gap=8, max_gap=3)
    summary = short_run(tmp_path / "out", config, controller="actuated", signal=plan)
    assert summary["finished"] == 2 and summary["max_delay"] < 1


@pytest.mark.parametrize("busy", [False, True])
def test_a_resting_signal_serves_a_vehicle_that_its_loop_has_missed(tmp_path, busy):
    routes = "".join(
        f'<trip id="{a}" type="car" depart="{at}" departPos="-20" from="{a}-centre" '
        f'to="centre-{b}"/>'
        for a, b, at in (("west", "east", 20), ("south", "north", 60))
    )
    others = flow("east-centre", "centre-west", 2, duration=150) * busy
    config = crossroads().scenario(
        tmp_path / "in", others + routes, "--no-turnarounds", additional=LOG
    )
    plan = SignalPlan(layout="incoming", rest=True, detector_gap=8, max_green=20)
    summary = short_run(tmp_path / "out", config, "actuated", signal=plan, duration=150)
    assert summary["unfinished"] == summary["collisions"] == 0
    for arm in ("west", "south"):
        assert summary["by_approach"][f"{arm}-centre"]["max_delay"] < (45 if busy else 15)
    for state, seconds in spells(tmp_path / "out")[:-1]:
        assert seconds >= (2.99 if "y" in state.lower() else 4.7 if "G" in state else 0)


@pytest.mark.parametrize("controller", [*PLANS, "fixed", "delay-based"])
@pytest.mark.parametrize(
    ("accel", "least", "most"),
    [(2.6, 2.9, 5), (0.2, 7, 11), (0.06, 14, 30), (0.005, 10.9, 13)],
    ids=["not for one who has left", "until it has turned", "however slowly", "unless it stands"],
)
def test_a_swept_lane_waits_for_a_left_turner(tmp_path, controller, accel, least, most):
    routes = (
        f'<vType id="slow" accel="{accel}" sigma="0"/>'
        '<trip id="old" type="slow" depart="0" departPos="-0.01" departSpeed="0" departLane="1" '
        'from="north-centre" to="centre-east"/>'
        '<trip id="new" type="car" depart="0" departPos="-20" departLane="best" '
        'from="east-centre" to="centre-south"/>'
    )
    config = crossroads(numLanes=2).scenario(
        tmp_path / "in", routes, "--no-turnarounds", additional=LOG
    )
    greens = {"centre": (5, 20)} if controller == "fixed" else {}
    plan = SignalPlan(layout="permissive", rest=True, max_green=5, greens=greens)
    short_run(tmp_path / "out", config, controller, signal=plan, duration=40)
    links = ET.parse(tmp_path / "out/network.net.xml").findall("connection[@from='east-centre']")
    lights = {link.get("dir"): int(link.get("linkIndex")) for link in links}

    def opens(turn):
        """How long after the end of the first green."""
        shown = takewhile(lambda x: x[0][lights[turn]] == "r", spells(tmp_path / "out")[1:])
        return sum(seconds for _, seconds in shown)

    assert least < opens("l") < most
    # The kerb lane only crosses the turner's path, and opens once that is past its waiting place.
    assert (opens("r") < 5) == (accel > 0.1)


def first_red(folder, roads, routes, plan, turn):
    """The seconds until a turn from the east gets its green under fixed times."""
    config = roads.scenario(folder, routes, "--no-turnarounds", additional=LOG)
    short_run(folder / "out", config, "fixed", signal=plan, duration=40)
    net = ET.parse(folder / "out/network.net.xml")
    light = int(net.find(f"connection[@from='east-centre'][@dir='{turn}']").get("linkIndex"))
    return sum(x[1] for x in takewhile(lambda x: x[0][light] == "r", spells(folder / "out")))


def test_a_crossed_lane_waits_longer_for_a_turner_that_cuts_the_corner(tmp_path):
    def opens(length):
        routes = (
            f'<vType id="slow" accel="0.5" sigma="0" length="{length}"/>'
            '<trip id="old" type="slow" depart="0" departPos="-0.2" departSpeed="0" departLane="1" '
            'from="north-centre" to="centre-east"/>'
        ) + trip("new", "east-centre centre-west", before=20, speed=0)
        plan = SignalPlan(layout="permissive", greens={"centre": (2, 20)}, min_green=2)
        return first_red(tmp_path / str(length), crossroads(numLanes=2), routes, plan, "r")

    assert opens(12) > opens(5) + 1


def test_a_lane_with_turners_waits_for_one_who_is_held_up_on_the_way_straight_on(tmp_path):
    def opens(accel):
        routes = (
            f'<vType id="slow" accel="{accel}" sigma="0"/>'
            '<trip id="old" type="slow" depart="0" departPos="-0.01" departSpeed="0" '
            'from="north-centre" to="centre-south"/>'
        ) + trip("new", "east-centre centre-south", before=20, speed=0)
        plan = SignalPlan(layout="permissive", greens={"centre": (5, 20)})
        return first_red(tmp_path / str(accel), crossroads(), routes, plan, "l")

    assert 7 < opens(0.005) - opens(2.6) < 9


def test_a_swept_lane_waits_for_a_long_turner_that_stops_with_its_rear_inside(tmp_path):
    def opens(stops_at):
        routes = (
            '<vType id="long" length="12" sigma="0"/>'
            '<trip id="old" type="long" depart="0" departPos="-0.2" departSpeed="0" '
            'from="north-centre" to="centre-east">'
            f'<stop lane="centre-east_0" startPos="0" endPos="{stops_at}" duration="30"/></trip>'
        ) + trip("new", "east-centre centre-south", before=20, speed=0)
        plan = SignalPlan(layout="permissive", greens={"centre": (5, 20)})
        return first_red(tmp_path / str(stops_at), crossroads(), routes, plan, "l")

    assert 7 < opens(6) - opens(13) < 9


def test_every_crossed_lane_waits_for_one_who_is_still_slow_on_the_way_straight_on(tmp_path):
    def opens(accel):
        routes = f'<vType id="slow" accel="{accel}" sigma="0"/>'
        routes += trip("old", "north-centre centre-south", before=0.01, speed=0, kind="slow")
        routes += trip("new", "east-centre centre-west", before=20, speed=0)
        plan = SignalPlan(layout="permissive", greens={"centre": (5, 20)})
        return first_red(tmp_path / str(accel), crossroads(numLanes=2), routes, plan, "r")

    assert 3 < opens(0.15) - opens(2.6) < 8


@pytest.mark.parametrize("before", [96, 100, 104])
def test_under_yellow_a_turner_gives_way_to_a_slower_oncoming_driver(tmp_path, before):
    routes = '<vType id="slow" maxSpeed="5" sigma="0"/>'
    routes += trip("turner", "north-centre centre-east", 8, before)
    routes += trip("straight", "south-centre centre-north", 12, 18, kind="slow")
    config = main_road().scenario(
        tmp_path / "in", routes, "--no-turnarounds", "--default.junctions.radius", "10"
    )
    plan = SignalPlan(layout="permissive", greens={"centre": (5, 8)})
    summary = short_run(tmp_path / "out", config, "fixed", signal=plan, step_length=0.2)
    assert summary["by_approach"]["south-centre"]["max_delay"] < 1
    assert summary["by_approach"]["north-centre"]["max_delay"] > 5
    assert not any("Y" in phase["state"] for phase in summary["signal_timings"]["centre"])
