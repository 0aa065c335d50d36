import json

import pytest

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv


def drill(folder, line):
    status = main(["drill", *line.split(), "--out", str(folder)])
    return status, json.loads((folder / "summary.json").read_text())


@pytest.mark.parametrize(
    ("scenario", "controller"),
    [("crossing", "platoon"), ("crossing", "platoon-tight"), ("four-way", "platoon-tight")],
)
def test_breakdowns_cause_no_collision(tmp_path, scenario, controller):
    line = f"{scenario} --controller {controller} --breakdowns 6 --duration 600"
    status, summary = drill(tmp_path, line)
    assert (status, summary["collisions"]) == (0, 0)
    assert summary["recovered"] == len(read_csv(tmp_path / "breakdowns.csv")) == 6
    assert summary["rested_in_junction"] and summary["guard_interventions"]
    assert min(summary["closest_following"], summary["closest_crossing"]) > 0


def test_separations_well_below_the_rule_cause_collisions(tmp_path, capsys):
    line = "--controller platoon-tight --separation-scale 0.3 --breakdowns 6 --duration 600"
    status, summary = drill(tmp_path, line)
    assert status == 1
    assert summary["settings"]["guard"] == "reactive"
    assert sum(int(row["collisions"]) for row in read_csv(tmp_path / "breakdowns.csv")) > 0
    assert min(summary["closest_following"], summary["closest_crossing"]) == 0
    assert "collisions involved a controlled vehicle" in capsys.readouterr().err


def test_late_commands_and_noise_reach_the_controller(tmp_path):
    outcomes = set()
    for number, fault in enumerate(["", "--latency 0.3", "--position-noise 0.1"]):
        line = f"--controller platoon-tight --breakdowns 2 --duration 200 {fault}"
        status, summary = drill(tmp_path / str(number), line)
        assert status == 0
        rows = (tmp_path / str(number) / "breakdowns.csv").read_text()
        outcomes.add((summary["closest_following"], summary["closest_crossing"], rows))
    assert len(outcomes) == 3


def test_without_breakdowns_one_simulation_runs_to_its_end(tmp_path):
    status, summary = drill(tmp_path, "--breakdowns 0 --duration 40")
    assert (status, summary["breakdowns"], summary["unfinished"]) == (0, 0, 0)
    assert summary["vehicles"] == (tmp_path / "seed-1/routes-1.rou.xml").read_text().count(
        "depart="
    )


def test_short_demand_goes_on_with_the_next_seed_and_repeats(tmp_path):
    for name in "ab":
        drill(tmp_path / name, "--controller platoon-tight --breakdowns 3 --duration 30 --seed 7")
    first, second = (read_csv(tmp_path / name / "breakdowns.csv") for name in "ab")
    assert first == second
    assert first[0]["seed"] == "7" != first[-1]["seed"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--controller actuated", "platoon, platoon-tight"),
        ("--breakdowns -1", "--breakdowns is -1"),
        ("--latency nan", "latency is nan"),
        ("--separation-scale 0", "--separation-scale is 0"),
        ("--junction middle --duration 10", "no junction or signal 'middle'"),
    ],
)
def test_bad_input_leaves_nothing_behind(tmp_path, capsys, line, cause):
    assert main(["drill", *line.split(), "--out", str(tmp_path / "out")]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
