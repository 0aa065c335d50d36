"""Nothing in a scenario may bend a comparison or a measure unseen."""

import xml.etree.ElementTree as ET

import pytest
from scenarios import crossroads, flow
from short_runs import short_run

from sumo_platoon import InputError
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.settings import SignalPlan

BOTH = flow("west-centre", "centre-east", 4, duration=40) + flow(
    "north-centre", "centre-south", duration=40
)
BENDING = {
    "intermodal-collision.action": "none",
    "collision.action": "none",
    "collision.check-junctions.mingap": "-1",
    "emergencydecel.warning-threshold": "1",
    "tls.all-off": "true",
    "precision": "0",
    "max-num-teleports": "0",
    "device.tripinfo.deterministic": "true",
}


@pytest.mark.parametrize(("name", "value"), BENDING.items())
def test_an_option_is_dropped_with_a_warning_or_refused(tmp_path, name, value):
    config = crossroads().scenario(tmp_path / "in", BOTH, sumo={name: value})
    (warning,) = short_run(tmp_path / "a", config, controller="platoon")["warnings"]
    assert name in warning
    assert f'<{name} value="{value}"' not in (tmp_path / "a" / "run.sumocfg").read_text()
    with pytest.raises(InputError, match=f"Leave out the SUMO option --{name}"):
        short_run(tmp_path / "b", config, controller="platoon", sumo_options=(f"--{name}", value))


@pytest.mark.parametrize(
    "parameter",
    ['key="device.tripinfo.probability" value="0.3"', 'key="has.emissions.device" value="false"'],
)
def test_a_type_cannot_hide_its_vehicles(tmp_path, parameter):
    hidden = f'<vType id="hidden"><param {parameter}/></vType>'
    routes = '<flow id="f" type="hidden" from="west-centre" to="centre-east" end="40" number="12"/>'
    summary = short_run(tmp_path / "out", crossroads().scenario(tmp_path / "in", hidden + routes))
    assert summary["vehicles"] == 12 and "is ignored" in summary["warnings"][0]


def test_demand_that_sumo_drops_is_warned_of(tmp_path):
    late = flow("west-centre", "centre-east", begin=20, duration=20)
    config = crossroads().scenario(tmp_path / "in", late + flow("north-centre", "centre-south"))
    (warning,) = short_run(tmp_path / "out", config)["warnings"]
    assert warning.startswith("SUMO says: Route file should be sorted")


def test_the_plugins_warnings_are_saved(tmp_path):
    config = crossroads().scenario(tmp_path / "in", BOTH, sumo={"lanechange.duration": 2})
    (warning,) = short_run(tmp_path / "out", config, controller="platoon")["warnings"]
    assert "middle of their lane" in warning


def test_automated_drivers_act_in_every_step(tmp_path):
    sluggish = '<vType id="sluggish" actionStepLength="1"/>' + BOTH.replace("mix", "sluggish")
    config = crossroads().scenario(tmp_path / "in", sluggish)
    summary = short_run(tmp_path / "out", config, drivers="automated")
    assert summary["collisions"] == summary["emergency_brakings"] == 0
    assert summary["warnings"] == []  # SUMO warns of an action step above tau


def test_a_bicycles_free_flow_is_at_its_own_speed(tmp_path):
    rider = flow("west-centre", "centre-east", 20, type="DEFAULT_BIKETYPE", departSpeed="desired")
    short_run(tmp_path / "out", crossroads().scenario(tmp_path / "in", rider), controller="platoon")
    assert abs(float(read_csv(tmp_path / "out" / "vehicles.csv")[0]["delay"])) < 1


def test_a_rebuilt_signal_changes_no_route(tmp_path):
    """Through the junction is shorter, but loses to the way round while it has to give way."""
    plan = crossroads("priority", reach=100).node("in", 0, -200).node("out", 0, 200)
    plan.edges["west-centre"]["priority"] = plan.edges["centre-east"]["priority"] = 9
    plan.road("in", "south").road("north", "out").road(
        "south", "north", both_ways=False, length=190
    )
    routes, found = (
        flow("in-south", "north-out", duration=30)
        + flow("west-centre", "centre-east", duration=30),
        [],
    )
    config = plan.scenario(
        tmp_path / "in", routes, "--no-turnarounds", sumo={"vehroute-output": "v.xml"}
    )
    for controller in ("platoon", "actuated"):
        short_run(
            tmp_path / controller,
            config,
            controller=controller,
            junctions="centre",
            signal=SignalPlan(),
        )
        driven = ET.parse(tmp_path / controller / "outputs" / "v.xml").iter("vehicle")
        found.append({one.get("id"): [*one.iter("route")][-1].get("edges") for one in driven})
    assert found[0] == found[1]
    assert "replacedAtTime" in (tmp_path / "actuated" / "outputs" / "v.xml").read_text()
