"""`sumo-platoon replay`."""

from pathlib import Path
from typing import Annotated

import typer

Folder = Annotated[
    Path, typer.Argument(metavar="DIR", help="A folder that run, compare or sweep wrote.")
]


def command(folder: Folder) -> None:
    """Write a replay of a run or a study: replay.html for the browser, and replay.gif."""
    from sumo_platoon.api.progress import progress_bar
    from sumo_platoon.api.results import RunResult, load
    from sumo_platoon.experiment.folders import room_in
    from sumo_platoon.report.replay.gif import write_gif
    from sumo_platoon.report.replay.page import write_page
    from sumo_platoon.report.replay.reels import run_reel, study_reels
    from sumo_platoon.report.study.saved import read_study
    from sumo_platoon.report.study.wording import scenario_name

    with progress_bar("Drawing"), room_in(folder):
        if isinstance(result := load(folder), RunResult):
            title, reels = scenario_name(result.summary["scenario"]), [run_reel(folder)]
        else:
            study = read_study(folder)
            title, reels = study.manifest["title"], study_reels(study)
        page, gif = write_page(folder, title, reels), write_gif(folder, reels)
    print(f"Replay: {page}\nGIF:    {gif}")
