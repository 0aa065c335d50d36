"""Scenarios run as their owners wrote them."""

import xml.etree.ElementTree as ET

import pytest
from scenarios import crossroads, flow, write
from short_runs import short_run, trips, vehicles

from sumo_platoon import InputError
from sumo_platoon.control.demand.files import Series, read_demand
from sumo_platoon.experiment.running.simulator import simulation
from sumo_platoon.experiment.scenario.config import files, read_config

WEST, SOUTH = ("west-centre", "centre-east"), ("south-centre", "centre-north")
ACROSS = 'from="west-centre" to="centre-east"'


def test_blanks_round_file_names_are_dropped(tmp_path):
    folder = tmp_path / " a folder"
    crossroads().network(folder)
    for name in ("a.xml", "b c.xml"):
        write(folder / name, "routes", "")
    listed = f"a.xml ,\n  b c.xml, {folder / 'a.xml'}"
    body = f'<net-file value=" test.net.xml"/><route-files value="{listed}"/>'
    options = read_config(str(write(folder / "s.sumocfg", "configuration", body)))
    assert files(options, "net-file") == [folder / "test.net.xml"]
    assert files(options, "route-files") == [folder / x for x in ("a.xml", "b c.xml", "a.xml")]


def test_types_intervals_and_includes_are_read_as_sumo_reads_them(tmp_path):
    write(tmp_path / "types.xml", "routes", '<vType id="long" vClass="bus" length="18"/>')
    body = f"""<include href="types.xml"/><vType id="wide" refId="long" width="3"/>
        <interval begin="100" end="200"><flow id="a" type="wide" number="4" {ACROSS}/></interval>
        <flow id="b" type="wide" end="20" number="2" {ACROSS}/>"""
    demand = read_demand([write(tmp_path / "routes.xml", "routes", body)])
    ((start, series),) = demand.departures.items()
    assert (demand.classes, start.size[:2]) == ({"bus"}, (18, 3))
    assert series == [Series(100, 25, 4), Series(0, 10, 2)]


@pytest.mark.parametrize(
    "cyclists",
    [
        f'<personFlow id="p" end="20" number="3"><personTrip {ACROSS} modes="bicycle"/>'
        "</personFlow>",
        '<vType id="bike" vClass="bicycle"/><vType id="ebike" refId="bike" accel="1.5"/>'
        f'<flow id="p" type="ebike" end="20" number="3" {ACROSS}/>',
    ],
)
def test_cyclists_are_human_however_they_are_defined(tmp_path, cyclists):
    scenario = crossroads().scenario(tmp_path, cyclists + flow(*SOUTH, duration=20))
    short_run(tmp_path / "out", scenario, "platoon-smooth")
    drivers = {(row["id"][0], row["automated"]) for row in vehicles(tmp_path / "out")}
    assert drivers == {("p", "0"), ("s", "1")}


def test_a_saved_state_keeps_the_junction_that_it_fits(tmp_path):
    routes = flow(*WEST, 4, duration=80) + flow(*SOUTH, 4, duration=80)
    state = tmp_path / "state.xml"
    saving = ["--save-state.times", "30", "--save-state.files", str(state), "--step-length", "0.4"]
    with simulation(["-c", str(crossroads().scenario(tmp_path, routes)), *saving]) as sumo:
        sumo.simulationStep(31)
    scenario = crossroads().scenario(tmp_path, routes, sumo={"load-state": state, "begin": 30})
    tuned = short_run(tmp_path / "tuned", scenario, "actuated", duration=40)
    assert tuned["settings"]["signal"]["layout"] == "own"
    assert tuned["mean_delay"] < short_run(tmp_path / "own", scenario, duration=40)["mean_delay"]
    with pytest.raises(InputError, match="the saved state would not fit"):
        short_run(tmp_path / "stop", scenario, "all-way-stop")


@pytest.mark.parametrize("fleet", [{"automated_share": 1}, {"drivers": "automated"}])
def test_automation_keeps_own_speed_factors_and_fast_departures(tmp_path, fleet):
    routes = f"""<vType id="own"/>
        <flow id="slow" type="own" end="10" number="2" speedFactor="0.5" {ACROSS}/>
        <trip id="fast" type="own" depart="40" departSpeed="17" {ACROSS}/>
        <trip id="usual" type="own" depart="50" {ACROSS}/>"""
    short_run(tmp_path / "out", crossroads().scenario(tmp_path, routes), **fleet)
    factors = {x["id"]: float(x["speedFactor"]) for x in trips(tmp_path / "out/tripinfo.xml")}
    assert factors.pop("fast") >= 17 / 13.89 - 0.01
    assert factors == {"slow.0": 0.5, "slow.1": 0.5, "usual": 1.0}


def test_a_detector_for_one_type_counts_it_at_any_share(tmp_path):
    loop = '<inductionLoop id="d" lane="centre-east_0" pos="50" vTypes="car" file="d.xml"/>'
    routes = f'<flow id="a" type="car" end="40" number="10" {ACROSS}/>'
    scenario = crossroads().scenario(tmp_path, routes, additional=loop)
    short_run(tmp_path / "out", scenario, "platoon-smooth", automated_share=0.5)
    counts = ET.parse(tmp_path / "out/outputs/d.xml").iter("interval")
    assert sum(int(one.get("nVehContrib")) for one in counts) == 10
    assert {row["type"] for row in vehicles(tmp_path / "out")} == {"car"}


NEEDS = {
    "toc": {"device.toc.manualType": "car", "device.toc.automatedType": "own"},
    "stationfinder": {"has.battery.device": "true"},
}
DEVICES = (
    *("rerouting", "emissions", "btreceiver", "btsender", "stationfinder", "battery", "example"),
    *("ssm", "toc", "driverstate", "bluelight", "fcd", "elechybrid", "taxi", "glosa", "vehroute"),
    "friction",
)


@pytest.mark.parametrize("device", DEVICES)
def test_each_device_runs_among_human_drivers(tmp_path, monkeypatch, device):
    (tmp_path / "working").mkdir()
    monkeypatch.chdir(tmp_path / "working")
    values = {f"has.{device}.device": "true", **NEEDS.get(device, {})}
    params = "".join(f'<param key="{key}" value="{value}"/>' for key, value in values.items())
    routes = f'<vType id="own" actionStepLength="0.8">{params}</vType>'
    routes += "".join(flow(*way, 3, duration=15, type="own") for way in (WEST, SOUTH))
    scenario = crossroads(reach=120).scenario(tmp_path, routes)
    changes = {"automated_share": 0.7, "sumo_options": ["--end", "90"]}
    changes["sumo_options"] += ["--vehroute-output", str(tmp_path / "routes.xml")]
    summary = short_run(tmp_path / "out", scenario, "platoon-smooth", **changes)
    assert summary["controlled_collisions"] == 0
    assert not list((tmp_path / "working").iterdir())
    idle = device == "taxi"  # one without a fare stands where it is
    assert idle or all(row["crossing"] for row in vehicles(tmp_path / "out"))


def test_replayed_vehicles_are_never_lost_in_silence(tmp_path):
    scenario = crossroads().scenario(tmp_path, flow(*WEST, 5, duration=10))
    (recording := tmp_path / "fcd.xml").write_text("<fcd-export/>")
    options = ["--device.fcd-replay.file", str(recording)]
    with pytest.raises(InputError, match="only once in a process"):
        short_run(tmp_path / "refused", scenario, "as-is", sumo_options=options)
    own = f'<device.fcd-replay.file value="{recording}"/></configuration>'
    scenario.write_text(scenario.read_text().replace("</configuration>", own))
    summary = short_run(tmp_path / "out", scenario, "as-is")
    assert any("fcd-replay" in warning for warning in summary["warnings"])
