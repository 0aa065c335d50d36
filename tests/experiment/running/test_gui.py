import os
import shutil
import subprocess
from pathlib import Path

import pytest
from short_runs import vehicles

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.running.run import run
from sumo_platoon.experiment.settings import Settings

QUICK = {"step_length": 0.4, "sumo_options": ("--delay", "0", "--window-size", "300,300")}


@pytest.fixture
def display(monkeypatch):
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        monkeypatch.setenv("DISPLAY", f":{server.stdout.readline().strip()}")
        yield
        server.terminate()


def open_windows():
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    return [pid for pid in children if Path(f"/proc/{pid}/comm").read_text() == "sumo-gui\n"]


@pytest.mark.parametrize("controller", ["actuated", "platoon"])
def test_the_gui_gives_the_headless_results(tmp_path, display, controller):
    settings = Settings.create(controller=controller, duration=30, rate=0.35, signal={}, **QUICK)
    watched = run(settings, tmp_path / "gui", gui=True, colour="platoon")
    assert watched == run(settings, tmp_path / "headless")
    assert vehicles(tmp_path / "gui") == vehicles(tmp_path / "headless")
    assert watched["finished"] > 10


@pytest.mark.skipif(not shutil.which("xdotool"), reason="needs xdotool")
def test_closing_the_window_keeps_the_results(tmp_path, display):
    closed = []

    def close(stage, share):
        if stage == "Simulating" and share > 0.04 and not closed:
            assert open_windows()
            keys = ["xdotool", "mousemove", "250", "250", "key", "ctrl+q"]
            closed.append(subprocess.run(keys, check=True))

    options = (*QUICK["sumo_options"], "--window-pos", "50,50")
    summary = run(Settings(step_length=0.4, sumo_options=options), tmp_path, close, gui=True)
    assert summary["partial"] and not summary["interrupted"]
    assert summary["vehicles"] == len(vehicles(tmp_path)) > summary["finished"] > 0
    assert not open_windows()


def test_without_a_display_it_says_so(tmp_path, monkeypatch):
    monkeypatch.delenv("DISPLAY", raising=False)
    with pytest.raises(InputError, match="no display"):
        run(Settings(), tmp_path / "out", gui=True)
    assert not (tmp_path / "out").exists()
