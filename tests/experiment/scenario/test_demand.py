import xml.etree.ElementTree as ET

import pytest
from scenarios import crossroads

from sumo_platoon.experiment.scenario.preparation import prepare
from sumo_platoon.experiment.settings import Settings

WAY = 'from="west-centre" to="centre-east"'


def prepared(tmp_path, routes, sumo=None, **settings):
    config = crossroads().scenario(tmp_path / "in", routes, sumo=sumo)
    (tmp_path / "out").mkdir()
    return prepare(Settings.create(scenario=str(config), **settings), tmp_path / "out")


@pytest.mark.parametrize(
    "routes",
    [
        f'<flow id="f" {WAY} begin="100" end="9000" period="10"/>',
        f'<flow id="f" {WAY} begin="0:01:40" vehsPerHour="360"/>',
        f'<flow id="f" {WAY} begin="100" end="1100" number="100"/>',
        f'<flow id="f" {WAY} begin="100" period="10" number="100"/>',
        f'<interval begin="100" end="600"><flow id="f" {WAY} number="50"/></interval>',
        "".join(f'<trip id="t{time}" {WAY} depart="{time}"/>' for time in range(100, 300, 10)),
    ],
    ids=["period", "hourly", "spread", "counted", "interval", "trips"],
)
def test_the_duration_ends_demand_without_changing_its_rate(tmp_path, routes):
    scenario = prepared(tmp_path, routes, {"begin": 100}, duration=40)
    assert [trip.due for trip in scenario.trips] == [100, 110, 120, 130]


def test_scale_multiplies_the_demand(tmp_path):
    routes = f'<flow id="f" {WAY} begin="0" end="100" period="10"/>'
    assert len(prepared(tmp_path, routes, scale=1.5).trips) == 15


@pytest.mark.parametrize(
    ("drivers", "step", "tau", "gap"),
    [
        ("as-is", 0.2, 1.4, 3),
        ("human", 0.2, 1, 2.5),
        ("automated", 0.2, 0.5, 1),
        ("automated", 1, 1.1, 1),
    ],
)
def test_drivers_reach_own_and_default_types(tmp_path, drivers, step, tau, gap):
    routes = f"""<vType id="own" tau="1.4" minGap="3"/>
        <trip id="a" type="own" {WAY} depart="0"/><trip id="b" {WAY} depart="5"/>"""
    own, default = prepared(tmp_path, routes, drivers=drivers, step_length=step).trips
    assert (own.kind.tau, own.kind.min_gap) == (tau, gap)
    assert default.kind.tau == (1 if drivers == "as-is" else tau)


def test_a_scenario_cannot_switch_the_collision_checks_off(tmp_path):
    own = {"collision.action": "none", "collision.check-junctions": "false", "random": "true"}
    scenario = prepared(tmp_path, f'<trip id="a" {WAY} depart="0"/>', own)
    scenario.write("saved.sumocfg")
    saved = {o.tag: o.get("value") for o in ET.parse(scenario.folder / "saved.sumocfg").iter()}
    assert (saved["collision.action"], saved["collision.check-junctions"]) == ("warn", "true")
    assert "random" not in saved and "random is ignored" in scenario.warnings[0]
