"""The replay, in real Chromium."""

import json
import shutil

import pytest
from PIL import Image
from playwright.sync_api import sync_playwright
from scenarios import crossroads, flow
from short_runs import short_run

import sumo_platoon
from sumo_platoon.cli import main
from sumo_platoon.report.replay import page as replay
from sumo_platoon.report.replay.reels import run_reel

TITLE = "</script><b>East & west"
pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs chromium")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    file = tmp_path_factory.mktemp("replay") / "study.toml"
    file.write_text(
        f'title = "{TITLE}"\nscenario = "four-way"\ncontrollers = ["platoon-smooth", "as-is"]\n'
        "seeds = 1\nduration = 40\nstep_length = 0.25\npedestrians = 900\nautomated_share = 0.5"
    )
    return sumo_platoon.sweep(file, out=file.parent / "out", jobs=1)


@pytest.mark.parametrize("width", [1280, 375])
def test_it_plays_pauses_and_seeks(study, width):
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page, errors = browser.new_page(viewport={"width": width, "height": 800}), []
        page.on("pageerror", errors.append)
        page.goto((study.folder / "report.html").as_uri())
        page.get_by_text("Watch the replay").click()
        assert page.inner_text("h1") == TITLE
        assert page.locator("h2").all_inner_texts() == ["platoon-smooth", "as-is"]
        assert "Pedestrians" in page.inner_text("ul") and "Human drivers" in page.inner_text("ul")
        assert page.evaluate("document.documentElement.scrollWidth") <= width

        def picture():
            return page.evaluate("document.querySelector('canvas').toDataURL()")

        page.select_option("#speed", "8")
        start = page.inner_text("#clock")
        page.locator("#clock").filter(has_not_text=start).wait_for()
        page.get_by_role("button", name="Pause").click()
        page.locator("#slider").fill("40")
        before = picture()
        page.wait_for_timeout(200)
        assert (picture(), page.inner_text("#clock")) == (before, "0:40")
        page.locator("#slider").press("End")
        assert picture() != before
        shown = [
            int(x.split()[1].replace(",", "")) for x in page.locator(".delay").all_inner_texts()
        ]
        assert not errors
    totals = study.results["mean_delay"] * study.results["vehicles"]
    assert shown == pytest.approx(list(totals), rel=0.2)


def test_the_command_saves_a_gif_and_the_page_stays_small(study, monkeypatch, tmp_path):
    folder = study.folder / study.results["folder"][0]
    assert main(["replay", str(folder)]) == 0
    with Image.open(folder / "replay.gif") as gif:
        assert gif.n_frames > 100
    reel = run_reel(folder)
    monkeypatch.setattr(replay, "_LARGEST", most := len(json.dumps(reel)) // 2)
    assert replay.write_page(tmp_path, "", [reel]).stat().st_size < most + 10_000


def test_the_track_over_a_level_crossing_has_no_light(tmp_path):
    plan = crossroads().split("west", "centre", "rails", -40, 0, type="rail_crossing")
    plan.node("up", -40, 100).node("down", -40, -100).road("up", "rails", "down", allow="rail")
    short_run(tmp_path / "out", plan.scenario(tmp_path, flow("west-rails", "centre-east")))
    reel = run_reel(tmp_path / "out")
    lines = [(signal, link) for signal, link, _ in reel["scenery"]["lines"]]
    assert "rails" in dict(lines)
    assert all(0 <= link < len(reel["lights"][signal][0][1]) for signal, link in lines)
