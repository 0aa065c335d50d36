"""The plugin and the functions inside a user's own program."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import traci
from scenarios import crossroads, flow

import sumo_platoon
from sumo_platoon.experiment.running.simulator import simulation

CHECKED = ["--step-length", "0.2", "--collision.check-junctions", "--no-step-log"]
TRAFFIC = flow("west-centre", "centre-east", 3, duration=30) + flow(
    "south-centre", "centre-north", 3, duration=30
)


def drain(sumo, each_step=lambda: None):
    while sumo.simulation.getMinExpectedNumber():
        assert sumo.simulation.getTime() < 300
        sumo.simulationStep()
        assert not sumo.simulation.getCollisions()
        each_step()


@pytest.mark.parametrize("caller", ["an earlier listener", "a later listener", "on_record"])
def test_detaching_within_a_step_hands_the_junction_back(tmp_path, caller):
    class Stop(traci.StepListener):
        def step(self, t=0):
            if not (early := sumo.simulation.getTime() < 20):
                control.detach()
            return early

    records = []

    def on_record(record):
        records.append(record.id)
        if caller == "on_record":
            control.detach()

    with simulation(["-c", str(crossroads().scenario(tmp_path, TRAFFIC)), *CHECKED]) as sumo:
        if caller == "an earlier listener":
            sumo.addStepListener(Stop())
        control = sumo_platoon.attach(sumo, "platoon-tight", on_record=on_record)
        if caller == "a later listener":
            sumo.addStepListener(Stop())
        drain(sumo)
        assert sumo.trafficlight.getProgram("centre") == "0"
    assert len(records) == len(set(records)) > 1


def test_a_driver_who_takes_over_follows_lights_until_it_hands_back(tmp_path):
    device = {"has.toc.device": "true", "device.toc.responseTime": 2}
    device |= {"device.toc.manualType": "car", "device.toc.automatedType": "own"}
    params = "".join(f'<param key="{key}" value="{value}"/>' for key, value in device.items())
    routes = f'<vType id="own">{params}</vType>' + "".join(
        f'<trip id="{name}" type="own" depart="{time}" from="west-centre" to="centre-east"/>'
        for name, time in (("back", 0), ("manual", 40))
    )
    requests = {2: "back", 14: "back", 42: "manual"}
    scenario = crossroads(reach=400).scenario(tmp_path, routes)
    with simulation(["-c", str(scenario), *CHECKED]) as sumo:
        control = sumo_platoon.attach(sumo, "platoon-smooth")

        def request():
            if name := requests.get(sumo.simulation.getTime()):
                sumo.vehicle.setParameter(name, "device.toc.requestToC", "10")

        drain(sumo, request)
        crossed = {one.id: one for one in control.records() if one.crossing}
    assert crossed["back"].commanded
    assert not crossed["manual"].commanded


def test_two_threads_run_in_turn(tmp_path):
    def one(name):
        result = sumo_platoon.run(duration=20, step_length=0.5, out=tmp_path / name, quiet=True)
        return result.summary["mean_delay"]

    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(one, "ab")
    assert first == second > 0
