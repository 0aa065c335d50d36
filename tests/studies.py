"""Small studies for tests: one that SUMO runs, and saved ones with chosen figures."""

import json
import shutil
import time
from contextlib import closing

from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.experiment.scenario.config import networks
from sumo_platoon.experiment.study.experiment_file import read_experiment
from sumo_platoon.experiment.study.pool import LocalPool
from sumo_platoon.experiment.study.store import open_store
from sumo_platoon.experiment.study.sweep import Sweep
from sumo_platoon.report.study.saved import read_study
from sumo_platoon.report.study.spreadsheets import write_results

_FLOW = (
    '<flow id="{0}" from="{0}" to="{1}" end="40" period="exp(0.2)" departPos="1500" '
    'departSpeed="desired" arrivalPos="60"/>'
)


def own_scenario(folder):
    """A user's scenario with a space and an accent in its path, and one absolute link."""
    home = folder / "mon scénario"
    home.mkdir(parents=True)
    shutil.copy(networks() / "crossing" / "crossing.net.xml", folder / "roads.net.xml")
    flows = _FLOW.format("west", "east") + _FLOW.format("south", "north")
    (home / "demand.rou.xml").write_text(f"<routes>{flows}</routes>")
    (home / "own.sumocfg").write_text(
        f'<configuration><net-file value="{folder / "roads.net.xml"}"/>'
        '<route-files value="demand.rou.xml"/><step-length value="0.5"/></configuration>',
        encoding="utf-8",
    )
    return home / "own.sumocfg"


def experiment_file(folder, text):
    """On `own_scenario`."""
    scenario = own_scenario(folder).relative_to(folder)
    path = folder / "study.toml"
    path.write_text(f"scenario = '{scenario}'\nduration = 40\n{text}", encoding="utf-8")
    return path


def sweep(file, out, pool=None, progress=lambda tally: None):
    experiment = read_experiment(file)
    with closing(pool or LocalPool(1)) as pool, open_store(out, experiment) as store:
        return Sweep(experiment).complete(store, pool, progress)


def results(out):
    write_results(read_study(out), out / "results.csv")
    return read_csv(out / "results.csv")


def wait_for(find, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


def saved_study(folder, text, figures):
    """Save runs as a sweep would. `figures(settings)` gives each one's summary, or None."""
    file = folder / "study.toml"
    file.write_text(text, encoding="utf-8")
    experiment, out = read_experiment(file), folder / "out"
    entries = [f"runs/{index}" for index in range(len(experiment.points))]
    with open_store(out, experiment) as store:
        store.describe(experiment, entries)
    for entry, point in zip(entries, experiment.points, strict=True):
        if (chosen := figures(point.settings)) is not None:
            (out / entry).mkdir(parents=True)
            summary = _summary(point.settings, chosen["mean_delay"]) | chosen
            (out / entry / "summary.json").write_text(json.dumps(summary))
    return out


def _summary(settings, delay):
    counts = ("collisions", "controlled_collisions", "teleports", "emergency_brakings")
    return dict.fromkeys((*counts, "unfinished", "never_inserted"), 0) | {
        **settings.model_dump(include={"scenario", "controller", "seed"}),
        "vehicles": 100,
        "p95_delay": 2 * delay,
        "max_delay": 3 * delay,
        "saturated": False,
        "by_approach": {},
        "by_type": {},
        "warnings": [],
        "settings": settings.model_dump(mode="json"),
    }
