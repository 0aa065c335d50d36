import os
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest
from scenarios import crossroads, flow, write
from short_runs import short_run, vehicles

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
    # pip can give sumo-gui another version than libsumo.
    assert watched | {"versions": None} == run(settings, tmp_path / "headless") | {"versions": None}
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


def test_a_scenarios_own_settings_join_the_one_view(tmp_path):
    write(tmp_path / "own.xml", "viewsettings", '<scheme name="real world"/><decal file="a.png"/>')
    routes, own = flow("west-centre", "centre-east"), {"gui-settings-file": "own.xml"}
    short_run(tmp_path / "out", crossroads().scenario(tmp_path, routes, sumo=own))
    given = ET.parse(tmp_path / "out/run.sumocfg").find("gui-settings-file").get("value")
    view = [one.attrib for one in ET.parse(tmp_path / "out" / given).getroot()]
    assert view == [{"name": "real world"}, {"file": str(tmp_path / "a.png")}]
