"""The controller against the paper's offline method, judged from SUMO's own positions."""

import xml.etree.ElementTree as ET
from collections import defaultdict

import numpy as np
import pytest
from short_runs import short_run

from sumo_platoon import CAR, TRUCK, Arrival, plan
from sumo_platoon.experiment.scenario.built_in import APPROACH
from sumo_platoon.model.vehicles import FULL_SPEED

TYPES = {kind.name: kind for kind in (CAR, TRUCK)}
LINE = -5.6  # m; each road runs along an axis, and this is where its stop line is

both_updates = pytest.mark.parametrize("ballistic", ["true", "false"], ids=["ballistic", "Euler"])


class Driven:
    """A run on the crossing. `tracks` has each vehicle's times, positions and speeds."""

    def __init__(self, folder, ballistic, controller="platoon", **settings):
        fcd = folder / "fcd.xml"
        options = ["--step-method.ballistic", ballistic, "--fcd-output", str(fcd)]
        options += ["--fcd-output.attributes", "x,y,speed", "--precision", "4"]
        out = folder / "run"
        self.summary = short_run(out, controller=controller, sumo_options=options, **settings)
        (routes,) = out.glob("routes*.rou.xml")
        self.arrivals = [
            Arrival(
                v.get("id"),
                v.get("route"),
                TYPES[v.get("type")],
                float(v.get("depart")) + APPROACH / FULL_SPEED,
            )
            for v in ET.parse(routes).iter("vehicle")
        ]
        self.tracks = _tracks(fcd, self.arrivals)
        # Only Euler's update moves a vehicle at its new speed for the whole step.
        errors = (np.diff(x) - v[1:] * np.diff(t) for t, x, v in self.tracks.values())
        assert (max(np.abs(error).max() for error in errors) > 0.002) == (ballistic == "true")


def _tracks(fcd, arrivals):
    axis = {arrival.id: "x" if arrival.lane == "west" else "y" for arrival in arrivals}
    states = defaultdict(list)
    for step in ET.parse(fcd).iter("timestep"):
        for seen in step:
            position = float(seen.get(axis[seen.get("id")])) - LINE
            state = float(step.get("time")), position, float(seen.get("speed"))
            states[seen.get("id")].append(state)
    return {name: np.array(track).T for name, track in states.items()}


def assert_safe(run):
    assert run.summary["collisions"] == 0
    assert run.summary["finished"] == len(run.arrivals) > 20
    for arrival in run.arrivals:
        times, _, speeds = run.tracks[arrival.id]
        accel = np.diff(speeds) / np.diff(times)
        assert -arrival.type.decel - 0.01 <= accel.min(), arrival.id
        assert accel.max() <= arrival.type.accel + 0.01, arrival.id


@both_updates
def test_it_drives_algorithm_1_and_the_closed_forms(tmp_path, ballistic):
    run = Driven(tmp_path, ballistic, rate=0.2, region=1500, duration=240, step_length=0.1)
    planned = plan(run.arrivals)
    assert all(vehicle.fits(1500) for vehicle in planned)
    assert len({vehicle.case for vehicle in planned}) >= 4
    for vehicle in planned:
        times, positions, _ = run.tracks[vehicle.id]
        near = np.abs(positions) < 10
        crossing = np.interp(0, positions[near], times[near])
        before = positions <= 0
        expected = [vehicle.trajectory.state(time)[0] for time in times[before]]
        assert crossing == pytest.approx(vehicle.crossing, abs=0.02), vehicle.id
        assert np.abs(positions[before] - expected).max() < 0.1, vehicle.id
    assert run.summary["guard_interventions"] == 0
    assert_safe(run)


@both_updates
def test_queues_that_overflow_the_region_are_safe(tmp_path, ballistic):
    run = Driven(tmp_path, ballistic, rate=0.5, region=300, duration=150, step_length=0.2)
    assert not all(vehicle.fits(300) for vehicle in plan(run.arrivals))
    assert run.summary["overflow_share"] > 0
    assert_safe(run)


@both_updates
@pytest.mark.parametrize("step", [0.5, 1.0])
@pytest.mark.parametrize("controller", ["platoon", "platoon-tight"])
def test_long_steps_are_safe(tmp_path, ballistic, step, controller):
    assert_safe(Driven(tmp_path, ballistic, controller, rate=0.3, duration=150, step_length=step))
