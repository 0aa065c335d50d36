"""The controller goes by what SUMO does now, not by what it was once told."""

import pytest
from driving import ACROSS, NO_U_TURNS, SUMO, from_west
from scenarios import crossroads

import sumo_platoon
from sumo_platoon.experiment.running.simulator import simulation

CHANGES = {
    "limits": lambda sumo, name: (sumo.vehicle.setAccel(name, 1), sumo.vehicle.setDecel(name, 2)),
    "length": lambda sumo, name: sumo.vehicle.setLength(name, 16),
    "type": lambda sumo, name: sumo.vehicle.setType(name, "bus"),
    "shared type": lambda sumo, name: sumo.vehicletype.setDecel("car", 2),
    "speed factor": lambda sumo, name: sumo.vehicle.setSpeedFactor(name, 0.6),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_vehicle_that_is_changed_inside_the_region(drive, change):
    changed = set()

    def alter(sumo, time):
        for name in set(sumo.edge.getLastStepVehicleIDs("west-centre")) - changed:
            if sumo.vehicle.getLanePosition(name) > 40:
                CHANGES[change](sumo, name)
                changed.add(name)
        for name in sumo.lane.getLastStepVehicleIDs(":centre_10_0"):
            assert sumo.vehicle.getSpeed(name) <= sumo.vehicle.getAllowedSpeed(name) + 0.1

    steady = '<flow id="west" type="car" from="west-centre" to="centre-east" end="60" period="5"/>'
    routes = steady + ACROSS.replace("mix", "car")
    outcome = drive(crossroads(), routes, NO_U_TURNS, each_step=alter, excused=["speed", "braking"])
    assert changed == outcome.named("west") and not outcome.causes & {"deviation", "conflict"}


@pytest.mark.parametrize(
    ("options", "vtype"),
    [
        *((["--step-method.ballistic", word], "") for word in ("True", "1", "on", "x", "False")),
        (["--default.action-step-length", "2"], ""),
        ([], '<vType id="sluggish" actionStepLength="2"/>'),
    ],
)
def test_the_integration_method_however_it_came_about(tmp_path, options, vtype):
    config = crossroads().scenario(tmp_path, vtype + from_west(period=4) + ACROSS, NO_U_TURNS)
    arguments = ["-c", str(config), "-W", "--collision.check-junctions", "1", *options]
    with simulation(arguments) as sumo, sumo_platoon.attach(sumo, "platoon-tight") as control:
        while sumo.simulation.getMinExpectedNumber():
            sumo.simulationStep()
    assert "deviation" not in {one.cause for one in control.interventions()}
    assert 0 < max(record.tracking_error for record in control.records()) < 1.5


@pytest.mark.parametrize("detaching", ["before", "after", "never"])
def test_episodes_from_one_saved_state(tmp_path, detaching):
    config = crossroads().scenario(tmp_path, from_west(period=3) + ACROSS, NO_U_TURNS)
    state, control, passed = str(tmp_path / "state.xml"), None, []
    with simulation(["-c", str(config), *SUMO]) as sumo:
        sumo.simulationStep(10)
        sumo.simulation.saveState(state)
        for _ in range(3):
            if detaching != "never" or control is None:
                control = sumo_platoon.attach(sumo, "platoon-tight")
            passed.append(0)
            for _ in range(150):
                sumo.simulationStep()
                passed[-1] += sumo.simulation.getArrivedNumber()
                assert not sumo.simulation.getCollisions()
            assert set(sumo.trafficlight.getRedYellowGreenState("centre")) == {"r"}
            if detaching == "before":
                control.detach()
            sumo.simulation.loadState(state)
            if detaching == "after":
                control.detach()
        control.detach()
        sumo.simulationStep()
        assert sumo.trafficlight.getProgram("centre") == "0"
    assert min(passed) >= 2


@pytest.mark.parametrize("model", ["IDM", "EIDM", "ACC", "W99", "Wiedemann"])
def test_nobody_brakes_beyond_the_limit_on_being_handed_back(tmp_path, model):
    plan, vtype = crossroads(reach=300), f'<vType id="own" carFollowModel="{model}"/>'
    plan.edges["centre-east"]["speed"] = 9
    config = plan.scenario(
        tmp_path, vtype + (from_west(period=3) + ACROSS).replace("mix", "own"), NO_U_TURNS
    )
    handed_back = []
    with simulation(["-c", str(config), *SUMO]) as sumo, sumo_platoon.attach(sumo, "platoon-tight"):
        while sumo.simulation.getMinExpectedNumber():
            sumo.simulationStep()
            for name in sumo.edge.getLastStepVehicleIDs("centre-east"):
                if sumo.vehicle.getLanePosition(name) < 30:
                    handed_back.append(sumo.vehicle.getAcceleration(name))
    assert handed_back and min(handed_back) >= -4.51


def test_vehicles_get_their_own_driver_back_after_a_jump_in_time(tmp_path):
    config = crossroads().scenario(tmp_path, from_west(period=3) + ACROSS, NO_U_TURNS)
    with simulation(["-c", str(config), *SUMO]) as sumo:
        with pytest.raises(sumo_platoon.RunError), sumo_platoon.attach(sumo):
            for _ in range(150):
                sumo.simulationStep()
            assert set(map(sumo.vehicle.getSpeedMode, sumo.vehicle.getIDList())) != {31}
            sumo.simulationStep(31)
        assert set(map(sumo.vehicle.getSpeedMode, sumo.vehicle.getIDList())) == {31}
        assert sumo.trafficlight.getProgram("centre") == "0"
