import json

import pytest
from pytest import approx

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv


def analyse(folder, *options):
    assert main(["capacity", *options, "--out", str(folder)]) == 0
    return json.loads((folder / "summary.json").read_text())


def test_stable_demand(tmp_path, capsys):
    summary = analyse(tmp_path, "--rate", "0.2", "--duration", "50000", "--fit", "0.95")
    assert [lane["mean_delay"] for lane in summary["lanes"]] == approx([5.4, 5.4], rel=0.1)
    assert summary["warnings"] == []
    region = summary["recommended_region"]
    assert f"A region of {region} m fits 95%" in capsys.readouterr().out
    points = [row for row in read_csv(tmp_path / "curves.csv") if int(row["region"]) == region]
    assert 0.03 < max(float(point["unsuitable"]) for point in points) <= 0.05
    assert (tmp_path / "capacity.png").read_bytes().startswith(b"\x89PNG")


def test_a_short_run_at_high_load_is_flagged(tmp_path, capsys):
    summary = analyse(tmp_path, "--load", "0.8997,0.0895,0", "--duration", "2000")
    assert [lane["rate"] for lane in summary["lanes"]] == approx([1.34, 0.06, 0], abs=1e-4)
    assert "2,000 s is short" in capsys.readouterr().err


def test_unstable_demand(tmp_path, capsys):
    summary = analyse(tmp_path, "--rate", "0.5")
    assert [lane["mean_delay"] for lane in summary["lanes"]] == [None, None]
    assert "unstable" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--rate -1", "rate of lane 1"),
        ("--rate nan", "rate of lane 1"),
        ("--rate 0", "no traffic"),
        ("--rate 0.2;0.3", "separated by commas"),
        ("--rate 0.2 --load 0.3", "one of them"),
        ("--trucks 1.5", "share of trucks"),
        ("--fit 99", "not a percentage"),
        ("--duration 0", "duration"),
        ("--duration 1e9", "shorter duration"),
        ("--seed -1", "seed"),
    ],
)
def test_bad_input(tmp_path, capsys, options, message):
    assert main(["capacity", *options.split(), "--out", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
