"""Runs and studies from Python."""

import csv
import io
import json
import re
import shutil
import tomllib
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient
from short_runs import contents
from studies import own_scenario

import sumo_platoon
from sumo_platoon.api import studying
from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.study.experiment_file import experiment_named

ROOT = Path(__file__).parents[2]
QUICK = {"duration": 30, "step_length": 0.4}


def test_runs_repeat_in_one_process_and_load_again(tmp_path):
    first, second = (
        sumo_platoon.run("four-way", "platoon-smooth", seed=np.int64(5), out=tmp_path / x, **QUICK)
        for x in "ab"
    )
    loaded = sumo_platoon.load(tmp_path / "a")
    assert first.summary == second.summary == loaded.summary
    assert first.vehicles.equals(loaded.vehicles)
    assert first.vehicles["trip_delay"].mean() == pytest.approx(first.summary["mean_delay"], 1e-2)


@pytest.mark.parametrize("function", [sumo_platoon.run, sumo_platoon.compare])
@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"duratoin": 5}, "nearest is 'duration'"),
        ({"automated_share": 30}, "from 0 to 1"),
        ({"scenario": "fourway", "rate": 0.1}, "Did you mean four-way"),
        ({"scenario": "four-way", "rate": 100, "scale": 100}, "the limit is 1,000,000"),
        ({"rate": 100, "duration": 1e6}, "the limit is 1,000,000"),
    ],
)
def test_bad_input_raises_and_writes_nothing(function, keywords, message, tmp_path):
    with pytest.raises(sumo_platoon.InputError, match=message):
        function(**keywords, out=tmp_path / "out")
    assert not list(tmp_path.iterdir())


def test_python_and_the_command_line_give_the_same_results(tmp_path):
    config, names = own_scenario(tmp_path), ["platoon-smooth", "as-is"]
    study = sumo_platoon.compare(
        config, names, seeds=1, automated_share=[0.5, 1], duration=30, out=tmp_path / "a"
    )
    flags = ["--controllers", ",".join(names), "--seeds", "1", "--automated-share", "0.5,1"]
    assert main(["compare", str(config), *flags, "--duration", "30", f"--out={tmp_path}/b"]) == 0
    assert (tmp_path / "a/results.csv").read_bytes() == (tmp_path / "b/results.csv").read_bytes()
    assert list(study.results["automated_share"].unique()) == [0, 0.5, 1]
    assert list(study.results) == list(read_csv(tmp_path / "a/results.csv")[0])
    assert (tmp_path / "a/figures/delay-by-driver.png").exists()


def test_a_stopped_comparison_resumes_and_a_damaged_run_is_done_again(
    tmp_path, monkeypatch, capsys
):
    config = own_scenario(tmp_path)
    monkeypatch.chdir(tmp_path)
    keywords, so_far = {"controllers": "as-is", "seeds": 2, "jobs": 1, **QUICK}, studying._so_far

    def stop(tally):
        if tally.runs_ended:
            raise KeyboardInterrupt
        return so_far(tally)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(studying, "_so_far", stop)
        sumo_platoon.compare(config, **keywords)
    study = sumo_platoon.compare(config, **keywords)
    assert list(Path("results").iterdir()) == [Path("results", study.folder.name)]
    assert "Runs 2/2 (1 reused)" in capsys.readouterr().err
    whole = (study.folder / "results.csv").read_bytes()

    for name in ("vehicles.csv", "trajectories.json", "summary.json"):
        damaged = study.folder / study.results["folder"][0] / name
        damaged.write_bytes(damaged.read_bytes()[:-20])
        assert main(["report", str(study.folder)]) == 1
        assert str(damaged) in capsys.readouterr().err
        assert list(sumo_platoon.load(study.folder).results["status"]) == ["failed", "done"]
        assert sumo_platoon.compare(config, **keywords, out=study.folder).ok
        assert (study.folder / "results.csv").read_bytes() == whole


def test_a_study_of_format_1_opens_whole(tmp_path, capsys):
    """Commit 854e69a stored it. SUMO's own outputs and the figures were left out."""
    with zipfile.ZipFile(Path(__file__).with_name("format-1-study.zip")) as archive:
        archive.extractall(tmp_path)
    tables = {name: read_csv(tmp_path / name) for name in ("results.csv", "comparison.csv")}
    runs = contents(tmp_path / "runs")

    assert main(["report", str(tmp_path)]) == 0
    study = sumo_platoon.load(tmp_path)

    assert contents(tmp_path / "runs") == runs
    for name, rows in tables.items():
        assert len(rows) > 1
        for old, new in zip(rows, read_csv(tmp_path / name), strict=True):
            assert old.items() <= new.items()
    loaded = csv.DictReader(io.StringIO(study.results.to_csv(index=False)))
    for old, new in zip(tables["results.csv"], loaded, strict=True):
        for name, cell in old.items():
            assert cell.lower() == new[name].lower() or float(cell) == float(new[name])
    drawn = {path.stem for path in tmp_path.glob("figures/*.png")}
    assert drawn == {"mean-delay", "delay-distribution", "time-space-1"}
    one = sumo_platoon.load(tmp_path / study.results["folder"][0])
    assert len(one.vehicles) == one.summary["vehicles"] > 0
    assert main(["replay", str(tmp_path)]) == 2
    assert "made before replays" in capsys.readouterr().err


def test_a_full_disk_is_called_one(tmp_path, monkeypatch):
    """As SUMO leaves them then, its outputs are cut short."""
    from sumo_platoon.experiment.measuring import outputs

    usage = shutil.disk_usage(tmp_path)._replace(free=0)

    def cut_short(folder):
        (folder / outputs.STOP_LINES).write_text("<instantE1><insta")
        monkeypatch.setattr(shutil, "disk_usage", lambda place: usage)
        return read(folder)

    read = outputs.first_crossings
    monkeypatch.setattr(outputs, "first_crossings", cut_short)
    with pytest.raises(sumo_platoon.RunError, match="disk is full"):
        sumo_platoon.run(controller="as-is", out=tmp_path / "out", **QUICK)


def test_the_notebook_runs_and_shows_progress(tmp_path):
    notebook = nbformat.read(ROOT / "docs/examples/study.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = json.dumps([cell.get("outputs") for cell in notebook.cells])
    assert re.search(r"\\rRuns \d/4", shown) and "\\rSaving" in shown and "best_baseline" in shown


def test_the_ready_studies_go_by_name_and_are_in_the_wheel():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    included = project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    for path in ROOT.glob("runs/*.toml"):
        assert experiment_named(path.stem) == path
        assert f"runs/{path.name}" in included
    with pytest.raises(sumo_platoon.InputError, match="a ready one: animation"):
        sumo_platoon.sweep("demnad")
    assert f"\nversion: {sumo_platoon.__version__}\n" in (ROOT / "CITATION.cff").read_text()
