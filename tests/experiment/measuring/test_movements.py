"""movements.csv, in real SUMO."""

import pytest
from scenarios import crossroads, flow, two_junctions
from short_runs import short_run, vehicles

from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.measuring import level_of_service

CAR = '<vType id="exact" sigma="0" speedDev="0"/>'


def movements(folder):
    return {
        (x["junction"], x["approach"], x["turn"]): x for x in read_csv(folder / "movements.csv")
    }


def signal(folder, name, *phases):
    """The same light for every link."""
    net = (folder / "test.net.xml").read_text()
    links = net.count(f' tl="{name}"')
    steps = "".join(f'<phase duration="{time}" state="{light * links}"/>' for light, time in phases)
    return f'<tlLogic id="{name}" programID="own" type="static">{steps}</tlLogic>'


@pytest.mark.parametrize(("red", "green"), [("centre", "next"), ("next", "centre")])
def test_delay_counts_at_the_junction_that_caused_it(tmp_path, red, green):
    plan = two_junctions(200)
    trip = (
        '<trip id="v" type="exact" depart="0" departSpeed="max" from="west-centre" to="next-east"/>'
    )
    plan.scenario(tmp_path, CAR + trip)
    lights = signal(tmp_path, red, ("r", 70), ("G", 99)) + signal(tmp_path, green, ("G", 999))
    short_run(
        tmp_path / "out",
        plan.scenario(tmp_path, CAR + trip, additional=lights),
        "as-is",
        duration=80,
    )
    found, (row,) = movements(tmp_path / "out"), vehicles(tmp_path / "out")
    held, free = found[red, "EB", "T"], found[green, "EB", "T"]
    assert float(held["delay"]) == pytest.approx(float(row["trip_delay"]), abs=0.2)
    assert float(free["delay"]) < 0.2 < 20 < float(held["delay"])
    assert (held["stops"], free["stops"], free["level_of_service"]) == ("1.0", "0.0", "A")
    assert (float(held["queue_p95"]), float(free["queue_p95"])) == (pytest.approx(6, abs=0.1), 0)


def test_those_still_in_the_queue_count_when_a_run_is_cut_short(tmp_path):
    plan, routes = (
        crossroads(),
        CAR + flow("south-centre", "centre-west", 5, duration=20, type="exact"),
    )
    plan.scenario(tmp_path, routes)
    config = plan.scenario(tmp_path, routes, additional=signal(tmp_path, "centre", ("r", 999)))
    summary = short_run(tmp_path / "out", config, "as-is", sumo_options=["--end", "150"])
    (row,) = movements(tmp_path / "out").values()
    assert (row["approach"], row["turn"], row["level_of_service"]) == ("NB", "L", "F")
    assert int(row["vehicles"]) == summary["unfinished"] > 0
    assert float(row["delay"]) == pytest.approx(summary["mean_delay"], abs=0.01)


def test_an_approach_has_its_streets_name(tmp_path):
    config = crossroads().scenario(tmp_path, flow("east-centre", "centre-north", 5, duration=10))
    net = tmp_path / "test.net.xml"
    net.write_text(
        net.read_text().replace('<edge id="east-centre"', '<edge id="east-centre" name="=Mill Rd"')
    )
    short_run(tmp_path / "out", config, "platoon-smooth")
    assert [*movements(tmp_path / "out")] == [("centre", "=Mill Rd WB", "R")]


def test_levels_of_service_end_at_their_bounds():
    assert "".join(map(level_of_service, (10, 10.1, 35, 55, 80, 80.1))) == "ABCDEF"
    assert "".join(level_of_service(x, stop_signs=True) for x in (15, 15.1, 50.1)) == "BCF"
