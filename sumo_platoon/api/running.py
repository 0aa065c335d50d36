"""One run."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from sumo_platoon.api.keywords import settings_of
from sumo_platoon.api.progress import progress_bar
from sumo_platoon.api.results import Place, RunResult
from sumo_platoon.api.run_summary import print_summary
from sumo_platoon.experiment.folders import fresh_folder, room_in
from sumo_platoon.experiment.running.simulator import ONE_AT_A_TIME
from sumo_platoon.report.drawer import drawer


def run(
    scenario: Place = "crossing",
    controller: Any = "platoon",
    *,
    out: Place | None = None,
    gui: bool = False,
    colour: str | None = None,
    quiet: bool = False,
    **settings: Any,
) -> RunResult:
    """Simulate one scenario under one controller, and save the results in a new folder.

    The `settings` are the options of `sumo-platoon run`, as in `automated_share=0.5`.
    """
    # The drawer comes first, so that its process starts while the rest is imported.
    with ONE_AT_A_TIME, drawer() as draw:
        from sumo_platoon.experiment.entrants import entrant
        from sumo_platoon.experiment.running.run import run as simulate
        from sumo_platoon.experiment.settings import Settings

        values = settings_of({**settings, "scenario": scenario}) | entrant(controller, Path())
        checked, given = Settings.create(**values), None if out is None else Path(out)
        existed = given is not None and given.exists()
        folder = fresh_folder(given, f"{Path(checked.scenario).stem}-{checked.name}")
        try:
            with progress_bar(quiet=quiet) as progress:
                summary = simulate(checked, folder, progress, gui=gui, colour=colour)
        finally:
            with suppress(OSError):  # which it raises unless the folder is empty
                if not existed:
                    folder.rmdir()
        if not quiet:
            print_summary(summary, folder)
        with room_in(folder):
            draw(folder)
    if summary["interrupted"] and not summary["controlled_collisions"]:
        raise KeyboardInterrupt  # so that a loop of runs stops too
    return RunResult(folder.absolute(), json.loads(json.dumps(summary)))
