import codecs
import re
from pathlib import Path

import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.study.experiment_file import read_experiment
from sumo_platoon.experiment.study.preflight import check

ROOT = Path(__file__).parents[3]
STUDY = """title = "Café"
controllers = ["platoon", "fixed"]
seeds = 2
trucks = 0.1

[grid]
rate = [0.1, "1.34,0.06"]
region = [300, 600]
vehicle_types.truck.accel = [1.5, 2]
"""


def read(tmp_path, content):
    path = tmp_path / "study.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_experiment(path)


def test_the_grid_is_multiplied_out_but_signals_run_once_for_all_regions(tmp_path):
    runs = [point.settings for point in read(tmp_path, STUDY).points]
    found = [
        (run.controller, run.region, run.rate, run.vehicle_types["truck"].accel, run.seed)
        for run in runs
    ]
    assert sorted(found, key=repr) == sorted(
        (
            (*control, rate, accel, seed)
            for control in (("platoon", 300.0), ("platoon", 600.0), ("fixed", None))
            for rate in ((0.1,), (1.34, 0.06))
            for accel in (1.5, 2.0)
            for seed in (1, 2)
        ),
        key=repr,
    )
    assert {run.trucks for run in runs} == {0.1}


def test_a_case_overrides_the_top_level(tmp_path):
    text = (
        'controllers = "fixed"\nseeds = [7]\nrate = 0.1\n[[case]]\n[[case]]\nname="b"\nrate = 0.3'
    )
    found = [(p.traffic, p.settings.rate, p.settings.seed) for p in read(tmp_path, text).points]
    assert found == [({"case": "case 1"}, (0.1,), 7), ({"case": "b"}, (0.3,), 7)]


def test_default_controllers_and_paths_beside_the_file(tmp_path):
    def controllers(text):
        return [point.settings.controller for point in read(tmp_path, f"seeds = 1\n{text}").points]

    signals = ["fixed", "actuated", "delay-based", "max-pressure"]
    assert controllers("") == ["platoon-smooth", "platoon", "platoon-tight", *signals]
    assert controllers('scenario = "a.sumocfg"') == [*controllers(""), "as-is"]
    settings = read(tmp_path, 'scenario = "a.sumocfg"').points[0].settings
    assert settings.scenario == str(tmp_path / "a.sumocfg")


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + STUDY.encode(),
        STUDY.replace("\n", "\r\n").encode(),
        STUDY.encode("utf-16"),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, content):
    assert read(tmp_path, content) == read(tmp_path, STUDY)


def test_a_code_page_is_not_guessed_and_no_break_spaces_are_spaces(tmp_path):
    with pytest.raises(InputError, match="Line 1 is not UTF-8"):
        read(tmp_path, STUDY.encode("cp1252"))
    assert read(tmp_path, STUDY.replace(" ", "\xa0")).points == read(tmp_path, STUDY).points


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("duraton = 60", "no key 'duraton'. The nearest valid key is 'duration'"),
        ("seed = 3", "nearest valid key is 'seeds'"),
        ("[grid]\nrates = [0.1]", "no key 'rates' in [grid]. The nearest valid key is 'rate'"),
        ("[gird]\nrate = [0.1]", "nearest valid key is 'grid'"),
        ("vehicle_types.bus.acel = 1", "'vehicle_types.bus.accel'"),
        ("[grid]\nrate = [0.1]\nseeds = 3", "Put 'seeds' above the first table"),
        ('controllers = ["platon"]', "The nearest is 'platoon'"),
        ("rate = [0.1, 0.2]", "move it under [grid]"),
        ("rate = 0,25", "decimal point"),
        ("trucks = 40", "trucks is 40"),
        ("trucks = true", "cannot be true or false"),
        ("duration = nan", "duration is nan"),
        ("seeds = 0", "number of seeds is 0"),
        ("seeds = [1, 1]", "has 1 twice"),
        ("[grid]\nrate = []", "rate is empty"),
        ("rate = 0.1\n[grid]\nrate = [0.2]", "both in [grid] and outside"),
        ('controllers = ["fixed"]\n[grid]\nregion = [1, 2]', "Only platoon controllers read"),
        (f"[grid]\nscale = {[*range(1, 100)]}\nregion = {[*range(1, 999)]}", "limit is 10,000"),
        ('[grid]\ndiscipline = ["gated", "gatd"]', "no discipline 'gatd'"),
        ('separation = "braking_safe"', "nearest rule is 'braking-safe'"),
        ("vehicle_types.bus.length = 12", "'bus' has no accel"),
        ('duration = 30\nrate = "0.1,0.2,0.3"', "3 rates for 2 roads"),
        ("duration = 30\n[grid]\nregion = [600, 2500]", "2500 m is longer than the road"),
        ('duration = 30\njunctions = ["nowhere"]', "nowhere"),
        ('scenario = "gone.sumocfg"', "gone.sumocfg"),
        ('sumo_options = ["--fcd-output", "/tmp/all.xml"]', "Every run would overwrite"),
    ],
    ids=lambda value: value[:24],
)
def test_mistakes_are_named_before_anything_runs(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check([point.settings for point in read(tmp_path, text).points])


def test_the_ready_files_are_valid():
    files = sorted((ROOT / "runs").glob("*.toml"))
    assert len(files) >= 7
    runs = [point.settings for file in files for point in read_experiment(file).points]
    check([run.replace(duration=30, warm_up=0) for run in runs])


def test_the_manual_names_every_key_and_its_example_is_valid(tmp_path):
    from sumo_platoon.experiment.settings import Settings

    manual = (ROOT / "docs" / "guides" / "studies.md").read_text(encoding="utf-8")
    keys = Settings.model_fields.keys() - {"controller", "seed", "label", "code"}
    assert {key for key in keys if f"`{key}" not in manual} == set()
    examples = re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)
    assert examples
    assert all(read(tmp_path, example).points for example in examples)
