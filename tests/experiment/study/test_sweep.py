"""Real processes are killed here, and each is one that the test started."""

import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest
from distributed import LocalCluster
from studies import experiment_file, results, sweep, wait_for

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.study import cluster
from sumo_platoon.experiment.study.experiment_file import read_experiment
from sumo_platoon.experiment.study.store import open_store

LOOPBACK = "127.0.0.1"


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """The experiment file, and the rows of a sweep that nothing disturbed."""
    folder = tmp_path_factory.mktemp("unbroken")
    file = experiment_file(folder, 'controllers = ["platoon-tight", "actuated"]\nseeds = 2')
    tally = sweep(file, folder / "out")
    assert (tally.runs, tally.tunings, tally.failed) == (4, 1, 0)
    rows = results(folder / "out")
    assert len({row["mean_delay"] for row in rows}) == 4
    return file, rows


def jobs(pid, mark):
    """The job processes below `pid` that work in a folder with `mark` in its path."""
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            line = " ".join(child.cmdline())
            found += [child] if "study.job" in line and mark in child.cwd() else []
    return found


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_a_sweep_killed_half_way_goes_on_to_the_same_results(unbroken, tmp_path):
    file, expected = unbroken
    out = tmp_path / "out"
    command = [sys.executable, "-m", "sumo_platoon", "sweep", file, "--out", out, "--jobs", "1"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(lambda: len(list(out.glob("runs/*"))) >= 2)
            (orphan,) = wait_for(lambda: jobs(process.pid, ".unfinished"))
        finally:
            process.kill()
    wait_for(lambda: ended(orphan))
    kept = {path: path.stat().st_mtime_ns for path in out.glob("runs/*/summary.json")}
    assert [row["status"] for row in results(out)].count("not run") == 4 - len(kept) > 0

    tally = sweep(file, out)

    assert (tally.reused, tally.tunings) == (len(kept), 0)
    assert {path: path.stat().st_mtime_ns for path in kept} == kept
    assert results(out) == expected
    assert not (out / ".unfinished").exists()


def test_a_cluster_that_loses_a_worker_gives_the_same_results(unbroken, tmp_path):
    file, expected = unbroken
    local = {"host": LOOPBACK, "dashboard_address": f"{LOOPBACK}:0"}
    with LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **local) as scheduler:
        command = [sys.executable, "-m", "dask", "worker", scheduler.scheduler_address]
        command += ["--host", LOOPBACK, "--dashboard-address", f"{LOOPBACK}:0", "--no-dashboard"]
        command += ["--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        with ThreadPoolExecutor(1) as thread:
            try:
                scheduler.wait_for_workers(2, timeout=120)
                pool = cluster.ClusterPool(scheduler.scheduler_address)
                running = thread.submit(sweep, file, tmp_path / "out", pool)
                busy = wait_for(lambda: [one for one in workers if jobs(one.pid, "sumo-platoon-")])
                busy[0].kill()
                assert running.result(timeout=300).failed == 0
                assert len(scheduler.scheduler.workers) == 1
            finally:
                for worker in workers:
                    worker.kill()
                    worker.wait()
                scheduler.close()  # ends a sweep that is still waiting
    assert results(tmp_path / "out") == expected


def test_a_crash_stops_nothing_else_and_changed_input_is_run_again(tmp_path):
    file, out = experiment_file(tmp_path, 'controllers = ["as-is"]\nseeds = 2'), tmp_path / "out"

    killed = []

    def crash_the_first(tally):
        if not killed:
            killed.extend(wait_for(lambda: jobs(None, str(out))))
            killed[0].kill()

    assert sweep(file, out, progress=crash_the_first).failed == 1
    crashed, done = results(out)
    assert (crashed["status"], crashed["mean_delay"], done["status"]) == ("failed", "", "done")
    assert "crashed (signal 9" in crashed["error"]

    assert sweep(file, out).reused == 1
    before = results(out)
    assert [row["status"] for row in before] == ["done", "done"]
    assert not list((out / "failed").iterdir())

    file.write_text(file.read_text().replace("seeds = 2", "seeds = 1"))
    assert sweep(file, out).reused == 1
    (routes,) = tmp_path.glob("*/demand.rou.xml")
    routes.write_text(routes.read_text().replace("exp(0.2)", "exp(0.4)"))
    assert sweep(file, out).reused == 0
    (after,) = results(out)
    assert int(after["vehicles"]) > int(before[0]["vehicles"])


def test_a_run_whose_input_changed_under_it_is_not_kept(tmp_path):
    file, out = experiment_file(tmp_path, 'controllers = ["as-is"]\nseeds = 1'), tmp_path / "out"
    (routes,) = tmp_path.glob("*/demand.rou.xml")
    sweep(file, out, progress=lambda _: routes.write_text(routes.read_text() + "\n"))
    assert "changed while the study was running" in results(out)[0]["error"]
    assert not (out / "runs").exists()


def test_a_folder_in_use_or_of_another_study_is_left_alone(tmp_path):
    experiment, out = read_experiment(experiment_file(tmp_path, "")), tmp_path / "out"

    def refused(folder, message):
        with pytest.raises(InputError, match=message), open_store(folder, experiment):
            pass

    refused(tmp_path, "already in use")
    with open_store(out, experiment):
        refused(out, "Another study is running")
    (out / "study.json").write_text(json.dumps({"format_version": 1, "file_name": "other.toml"}))
    refused(out, "holds another study")


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_TIMEOUT", 0.2)
    with socket.socket() as ours:
        ours.bind((LOOPBACK, 0))  # and never listens
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            cluster.ClusterPool(f"tcp://{LOOPBACK}:{ours.getsockname()[1]}")
