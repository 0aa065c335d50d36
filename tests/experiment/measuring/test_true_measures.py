"""Measures of runs that are cut short, nearly empty, or have somebody who stops by choice."""

import gzip
from types import SimpleNamespace

import pytest
from scenarios import crossroads
from short_runs import short_run

import sumo_platoon
from sumo_platoon.experiment.measuring.outputs import cut_short

WEST, SOUTH = 'from="west-centre" to="centre-east"', 'from="south-centre" to="centre-north"'
WALKWAYS = "--sidewalks.guess", "--crossings.guess"


def test_a_queue_reaches_back_from_the_line(tmp_path):
    routes = f'<flow id="a" type="car" end="9" number="3" {WEST}/>'
    summary = short_run(tmp_path / "out", crossroads().scenario(tmp_path, routes))
    assert summary["max_queue_length"] == pytest.approx(1 + 3 * 5 + 2 * 2.5, abs=0.2)


def test_a_stop_is_no_queue_and_no_saturation(tmp_path):
    stop = '<stop lane="south-centre_0" endPos="60" duration="5000"/>'
    routes = f'<trip id="a" type="bus" depart="0" {SOUTH}>{stop}</trip>'
    summary = short_run(tmp_path / "out", crossroads().scenario(tmp_path, routes))
    assert (summary["unfinished"], summary["saturated"]) == (1, False)
    assert summary["max_queue_length"] == summary["max_queue"] == 0


@pytest.mark.parametrize(
    ("hourly", "duration", "saturated"), [(2000, 250, False), (2000, 290, False), (5000, 290, True)]
)
def test_saturated_means_that_a_queue_stays(tmp_path, hourly, duration, saturated):
    entry = f'vehsPerHour="{hourly}" departLane="free" departSpeed="max" type="car"'
    routes = f'<flow id="a" {entry} {WEST}/><flow id="b" {entry} {SOUTH}/>'
    plan = crossroads(reach=400, numLanes=3)
    scenario = plan.scenario(tmp_path, routes, "--tls.cycle.time", "140", "--no-turnarounds")
    summary = short_run(tmp_path / "out", scenario, duration=duration, step_length=1)
    assert summary["saturated"] is saturated


def test_a_car_without_its_driver_is_no_part_of_the_run(tmp_path):
    routes = "".join(
        f'<trip id="car{time}" depart="triggered" departPos="20" {SOUTH}/>' for time in (5, 500)
    ) + "".join(
        f'<person id="p{time}" depart="{time}" departPos="20"><ride {SOUTH} lines="car{time}"/>'
        "</person>"
        for time in (5, 500)
    )
    summary = short_run(tmp_path / "out", crossroads().scenario(tmp_path, routes, *WALKWAYS))
    assert (summary["vehicles"], summary["finished"]) == (1, 1)


def test_an_unfinished_walk_counts_with_its_wait(tmp_path, capsys):
    routes = f"""<trip id="a" depart="0" {SOUTH}/>
        <person id="p" depart="0" departPos="-5"><walk {WEST} arrivalPos="150"/></person>"""
    scenario = crossroads().scenario(tmp_path, routes, *WALKWAYS)
    summary = sumo_platoon.run(
        scenario, "as-is", out=tmp_path / "out", duration=10, sumo_options="--end 70"
    ).summary
    assert summary["unfinished_persons"] == summary["persons"] == 1
    assert summary["mean_person_delay"] == pytest.approx(summary["max_person_wait"], abs=0.5)
    assert summary["mean_person_delay"] > 30
    said = capsys.readouterr().err
    assert "still walking" in said
    assert "too few to judge" in said


def test_outputs_that_end_in_mid_air_are_found(tmp_path):
    xml = b'<?xml version="1.0"?>\n<a>\n' + b"    <b>\n    </b>\n" * 50 + b"</a>\n"
    whole = {"a.xml": xml, "b.xml.gz": gzip.compress(xml), "c.csv": b"a;b\n1;2\n"}
    (folder := tmp_path / "outputs").mkdir()
    for name, content in whole.items():
        (folder / name).write_bytes(content)
        (folder / f"cut-{name}").write_bytes(content[:-5])
    found = cut_short(SimpleNamespace(options={}, folder=tmp_path))
    assert [path.name for path in found] == [f"cut-{name}" for name in whole]
