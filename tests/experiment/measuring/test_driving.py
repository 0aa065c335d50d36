"""Near misses and the ride, against motions whose values are known."""

import pytest
from scenarios import crossroads
from short_runs import short_run

from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.measuring.encroachment import Encroachments, Pose
from sumo_platoon.experiment.measuring.ride import Rides


def pets(step, lag, second_road=1, angle=0, origin=0):
    """One body goes east over the origin, and one north `lag` seconds later, both at 10 m/s."""
    found, last = Encroachments(), {}
    for tick in range(round(8 / step)):
        time = tick * step
        along = 10 * (time - lag) - 20
        place = (0, along) if angle == 0 else (along, 0)
        for pose in (
            Pose(time, 10 * time - 20, 0, 90, 0, 0, 5, 2),
            Pose(time, *place, angle, 1, second_road, 5, 2),
        ):
            pose = pose._replace(x=pose.x + origin, y=pose.y - origin)
            found.add(pose, last.get(pose.vehicle))
            last[pose.vehicle] = pose
        found.digest(force=tick % 7 == 0)
    found.digest(force=True)
    return found.by_pair


@pytest.mark.parametrize(("step", "error"), [(0.01, 0.03), (0.1, 0.21), (1, 0.41)])
def test_the_time_between_two_crossing_bodies(step, error):
    # The first leaves the shared square 6 m past its centre, and the second enters it 1 m before.
    assert 2 - 0.7 - 1e-6 <= pets(step, 2)[0, 1] <= 2 - 0.7 + error


def test_a_map_far_from_its_origin_gives_the_same_time():
    assert pets(0.1, 2.02, origin=2e7) == pets(0.1, 2.02) != {}


def test_following_is_no_encroachment():
    assert pets(0.1, 1, angle=90) == pets(0.1, 2, second_road=0) == {}


def test_braking_and_jerk_across_batches():
    rides, names = Rides(0.1), ("steady", "braking")
    for sample in range(1200):
        rides.add(names, [10, max(0.0, min(12, 12 - 3 * (sample - 498) * 0.2))])
    assert rides.by_vehicle() == {"steady": (0, 0), "braking": pytest.approx((3, 6))}


def test_a_run_measures_a_near_miss_that_sumo_drives(tmp_path):
    ends = {"first": ("west", "east", 0), "second": ("north", "south", 1.2)}
    trips = "".join(
        f'<trip id="{name}" type="car" from="{a}-centre" to="centre-{b}" depart="{time}" '
        'departSpeed="desired"/>'
        for name, (a, b, time) in ends.items()
    )
    phase = f'<phase duration="99" state="{"G" * 12}"/>'
    green = f'<tlLogic id="centre" type="static" programID="x">{phase}</tlLogic>'
    config = crossroads().scenario(tmp_path / "in", trips, "--no-turnarounds", additional=green)
    summary = short_run(tmp_path / "out", config, controller="as-is")
    assert summary["near_misses"] == 1 and 0.9 < summary["least_pet"] < 1.5
    assert read_csv(tmp_path / "out" / "vehicles.csv")[0]["braking"] == "0.0"
