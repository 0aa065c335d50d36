import json
from pathlib import Path

import pytest
from pytest import approx

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.arrivals_file import read_arrivals
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.model.closed_form import CASES

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "every-case.csv"


def test_the_example_shows_every_case(tmp_path, capsys):
    assert main(["plan", str(EXAMPLE), "--region", "265", "--out", str(tmp_path)]) == 0
    assert "290 m fits every vehicle" in capsys.readouterr().out
    vehicles = {row["id"]: row for row in read_csv(tmp_path / "vehicles.csv")}
    assert {row["case"] for row in vehicles.values()} == set(CASES)
    misfits = [name for name, row in vehicles.items() if row["fits"] == "false"]
    assert misfits == ["west.1", "west.2", "west.4"]
    keys = ("crossing", "delay", "braking_time", "braking_distance", "lowest_speed")
    assert [float(vehicles["west.5"][key]) for key in keys] == approx(
        [120.75, 3, 104.513, 264.74, 7.35], abs=0.005
    )
    assert "west.0,100.0,109.0,-50.0,0.0,0.0" in (tmp_path / "segments.csv").read_text()
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["format_version"], summary["unsuitable"]) == (1, 3)
    assert read_arrivals(tmp_path / "vehicles.csv") == read_arrivals(EXAMPLE)
    for name in ("positions", "speeds"):
        assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")


def test_own_types_tables_and_awkward_names(tmp_path, capsys):
    arrivals, table, out = tmp_path / "a.csv", tmp_path / "t.csv", tmp_path / "out"
    arrivals.write_text("lane,arrival,type\n=1+1,50,Bus\n$\\x$,51,bus\n$\\x$,51,car\n")
    table.write_text("leader,follower,lanes,seconds\nbus,bus,crossing,9\nbus,car,same,0.5\n")
    options = ["--vehicle-type", "bus:length=12,accel=1.2,decel=3", "--separation", str(table)]
    assert main(["plan", str(arrivals), *options, "--solver", "lp", "--out", str(out)]) == 0
    assert [float(row["crossing"]) for row in read_csv(out / "vehicles.csv")] == [50, 59, 59.5]
    assert "\n'=1+1.0,'=1+1,bus," in (out / "vehicles.csv").read_text()
    warnings = capsys.readouterr().err
    assert "1 arrival was closer" in warnings
    assert "from bus to car, vehicles can overlap" in warnings


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--solver", "lp", "--region", "200"], "--region 290"),
        (["--window", "5"], "--window"),
        (["--region", "nan"], "region is nan"),
        (["--separation", "missing.csv"], "Cannot read missing.csv"),
    ],
)
def test_bad_input_leaves_nothing_behind(tmp_path, capsys, options, message):
    assert main(["plan", str(EXAMPLE), *options, "--out", str(tmp_path / "out")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_results_are_not_overwritten(tmp_path):
    (tmp_path / "vehicles.csv").write_text("mine")
    assert main(["plan", str(EXAMPLE), "--out", str(tmp_path)]) == 2
    assert (tmp_path / "vehicles.csv").read_text() == "mine"
