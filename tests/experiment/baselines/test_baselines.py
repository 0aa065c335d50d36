import xml.etree.ElementTree as ET
from collections import defaultdict
from itertools import dropwhile, pairwise, takewhile

import pytest
from scenarios import crossroads, every_turn, flow, two_junctions
from short_runs import short_run

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.experiment.baselines.tuning import tune
from sumo_platoon.experiment.baselines.webster import cycle_time
from sumo_platoon.experiment.settings import Settings


def yellows(summary):
    return {p["duration"] for p in summary["signal_timings"]["centre"] if "y" in p["state"]}


def test_yellow_suits_the_slowest_braking_type(tmp_path):
    fcd = tmp_path / "fcd.xml"
    output = ("--fcd-output", str(fcd), "--fcd-output.attributes", "speed,type")
    brief = {"greens": {"centre": (4, 4)}}  # so that many trucks meet a yellow
    common = {"controller": "fixed", "signal": brief, "step_length": 0.25}
    mixed = short_run(tmp_path / "mixed", trucks=0.9, rate=0.15, sumo_options=output, **common)
    assert yellows(mixed) == {0.5 + 20 / (2 * 2)}
    assert yellows(short_run(tmp_path / "cars", trucks=0, **common)) == {3}

    speeds = defaultdict(list)
    for sample in ET.parse(fcd).iter("vehicle"):
        if sample.get("type") == "truck":
            speeds[sample.get("id")].append(float(sample.get("speed")))
    hardest = max((a - b) / 0.25 for series in speeds.values() for a, b in pairwise(series))
    assert hardest == pytest.approx(2, abs=0.02)


def test_extra_red_follows_each_yellow(tmp_path):
    summary = short_run(tmp_path, controller="fixed", signal={"extra_red": 2}, duration=20)
    phases = summary["signal_timings"]["centre"]
    assert [phase["duration"] for phase in phases if phase["state"] == "rr"] == [2, 2]


def test_websters_cycle():
    assert cycle_time(lost=10, load=0.6) == pytest.approx(50)
    assert cycle_time(lost=10, load=1.2) == 180


def test_fixed_greens_follow_flows_and_weigh_trucks(tmp_path):
    def greens(name, west_type, west_period):
        routes = "".join(
            f'<flow id="{a}" type="{kind}" from="{a}-centre" to="centre-{b}" period="{period}"/>'
            for a, b, kind, period in (
                ("west", "east", west_type, west_period),
                ("north", "south", "car", 6),
            )
        )
        config = crossroads().scenario(tmp_path / name, routes, "--tls.left-green.time", "0")
        given = Settings.create(scenario=str(config), controller="fixed", duration=300, signal={})
        return tune(given).signal.greens["centre"]

    north, west = greens("even", "car", 6)
    assert north == west
    north, west = greens("busy", "car", 3)
    assert west - 1 == pytest.approx(2 * (north - 1), rel=0.03)  # less the start-up loss
    north, west = greens("heavy", "truck", 6)
    assert west > 1.3 * north


@pytest.mark.parametrize("controller", ["actuated", "delay-based"])
def test_an_adaptive_signal_favours_the_busy_road(tmp_path, controller):
    demand = {"rate": (0.4, 0.02), "duration": 200}
    own = short_run(tmp_path / "own", **demand)
    tuned = short_run(tmp_path / "tuned", controller=controller, **demand)
    assert tuned["mean_delay"] < 0.7 * own["mean_delay"]
    assert tuned["collisions"] == tuned["emergency_brakings"] == 0


def test_tuning_ignores_the_seed_that_is_reported():
    demand = {"controller": "fixed", "rate": 0.3, "duration": 150, "step_length": 0.4}
    plans = [tune(Settings.create(**demand, seed=seed)).signal for seed in (1, 2)]
    assert plans[0] == plans[1]


def test_a_rebuilt_signal_keeps_the_roads_and_the_other_signals(tmp_path):
    plan = two_junctions(150, {"type": "priority"})
    config = plan.scenario(tmp_path / "in", every_turn(plan, 150), "--junctions.corner-detail", "0")
    for layout, greens in (("permissive", 2), ("incoming", 4)):
        chosen = {"junctions": "centre", "signal": {"layout": layout}}
        summary = short_run(tmp_path / layout, config, "actuated", **chosen)
        assert summary["finished"] == summary["vehicles"]
        assert list(summary["signal_timings"]) == ["centre"]
        assert sum("minDur" in phase for phase in summary["signal_timings"]["centre"]) == greens
        paths = (tmp_path / "in" / "test.net.xml", tmp_path / layout / "network.net.xml")
        before, after = (
            {e.getID(): e.getLength() for e in read_network(p).getEdges(False)} for p in paths
        )
        assert after == pytest.approx(before, abs=0.02)
        own, kept = (
            [phase.attrib for phase in ET.parse(path).findall("tlLogic[@id='next']/phase")]
            for path in paths
        )
        assert own and kept == own


def test_a_signal_of_its_own_can_be_rebuilt(tmp_path):
    plan = crossroads()
    config = plan.scenario(tmp_path / "in", every_turn(plan, 100))
    summary = short_run(tmp_path / "out", config, "delay-based", signal={"layout": "incoming"})
    assert sum("minDur" in phase for phase in summary["signal_timings"]["centre"]) == 4
    assert summary["finished"] == summary["vehicles"]


@pytest.mark.parametrize(
    ("kind", "length", "speed", "decel"),
    [('vClass="bicycle"', 1.6, 20 / 3.6, 3), ('vClass="trailer" maxSpeed="8"', 16.5, 8, 4)],
)
def test_the_all_red_sees_a_slow_turner_over_both_halves_of_its_turn(
    tmp_path, kind, length, speed, decel
):
    routes = f'<vType id="slow" {kind} speedDev="0"/>'
    routes += flow("west-centre", "centre-north", 20, type="slow")
    config = crossroads(numLanes=3).scenario(tmp_path / "in", routes, "--no-turnarounds")
    summary = short_run(tmp_path / "out", config, "fixed", signal={}, step_length=0.1, duration=30)
    net = ET.parse(tmp_path / "in/test.net.xml")
    link = net.find("connection[@from='west-centre'][@to='centre-north']")
    edge, _, lane = link.get("via").rpartition("_")
    halves = link.get("via"), net.find(f"connection[@from='{edge}'][@fromLane='{lane}']").get("via")
    path = sum(float(net.find(f"edge/lane[@id='{half}']").get("length")) for half in halves)
    index, phases = int(link.get("linkIndex")), summary["signal_timings"]["centre"] * 2
    after = dropwhile(lambda phase: phase["state"][index] != "y", phases)
    change = sum(x["duration"] for x in takewhile(lambda x: "G" not in x["state"], after))
    assert change == pytest.approx(speed / (2 * decel) + (path + length) / speed - 1, abs=0.2)
