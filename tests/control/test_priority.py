"""Priority is a weight in the one schedule."""

import pytest
from scenarios import crossroads
from short_runs import short_run

from sumo_platoon import InputError
from sumo_platoon.control.demand.priority import weights
from sumo_platoon.experiment.inputs.tables import read_csv


def bus_across_a_stream(folder):
    routes = (
        '<flow id="car" type="car" end="40" period="2" departSpeed="max" '
        'from="west-centre" to="centre-east"/>'
        '<trip id="bus" type="bus" depart="10" departSpeed="max" '
        'from="north-centre" to="centre-south"/>'
    )
    return crossroads().scenario(folder, routes, "--no-turnarounds")


@pytest.mark.parametrize("share", [1, 0.2])
def test_a_bus_with_priority_does_not_wait_for_a_stream_of_cars(tmp_path, share):
    config, delays = bus_across_a_stream(tmp_path), []
    for priority in (None, "bus"):
        out = tmp_path / str(priority)
        settings = {"priority": priority, "automated_share": share, "duration": 40}
        assert short_run(out, config, "platoon-smooth", **settings)["collisions"] == 0
        delays += [
            float(x["trip_delay"]) for x in read_csv(out / "vehicles.csv") if x["id"] == "bus"
        ]
    assert delays[1] < delays[0] / 2


def test_a_discipline_that_ignores_weights_draws_a_warning(tmp_path):
    config = bus_across_a_stream(tmp_path)
    summary = short_run(tmp_path / "out", config, "platoon", priority="bus", duration=5)
    assert any("does not weigh delays" in text for text in summary["warnings"])


def test_weights_are_read():
    assert weights("bus, emergency=7") == weights({"bus": 10, "emergency": 7})
    assert weights("bus, emergency=7") == {"bus": 10, "emergency": 7}


@pytest.mark.parametrize(
    ("text", "message"), [("buss", "no vehicle class 'buss'"), ("bus=0", "weight of bus is '0'")]
)
def test_a_bad_priority_is_named(text, message):
    with pytest.raises(InputError, match=message):
        weights(text)
