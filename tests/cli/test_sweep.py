from studies import experiment_file

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv


def test_a_failed_run_is_named_and_gives_status_1(tmp_path, monkeypatch, capsys):
    file = experiment_file(tmp_path, 'controllers = "platoon"\nseeds = 1\nseparation = "gaps.csv"')
    (tmp_path / "gaps.csv").write_text("leader,follower,lanes,seconds\ntram,tram,same,2\n")
    monkeypatch.chdir(tmp_path)
    assert main(["sweep", file.name]) == 1
    (row,) = read_csv(tmp_path / "results" / "study" / "results.csv")
    assert row["status"] == "failed"
    assert "'tram' is unknown" in row["error"]
    assert row["error"] in capsys.readouterr().err


def test_jobs_and_a_cluster_do_not_go_together(tmp_path, capsys):
    file = experiment_file(tmp_path, "")
    assert main(["sweep", str(file), "--jobs", "2", "--cluster", ""]) == 2
    assert "Leave out --jobs" in capsys.readouterr().err
