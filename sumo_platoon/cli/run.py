"""`sumo-platoon run`."""

import signal
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_platoon.cli import FAILED, INTERRUPTED, options
from sumo_platoon.cli.options import option
from sumo_platoon.cli.progress import progress_bar
from sumo_platoon.errors import InputError

Parser = options.Parser
Controller = Annotated[
    str,
    option("--controller", "NAME", "platoon-smooth (recommended), platoon (the paper's method), "
           "platoon-tight, a tuned signal (fixed, actuated, delay-based, max-pressure), or as-is "
           "(the scenario's own control)."),
]  # fmt: skip
Gui = Annotated[bool, option("--gui", "", "Watch in sumo-gui.", "headless")]
Colour = Annotated[str, option("--colour", "BY", "Colour vehicles in the GUI by speed or platoon.")]


@options.with_settings()
def command(
    context: typer.Context,
    scenario: options.Scenario = "crossing",
    controller: Controller = "platoon",
    gui: Gui = False,
    colour: Colour = "speed",
    out: options.Out = None,
    **given: Any,
) -> None:
    """Simulate one scenario under one controller. Options after -- go to SUMO."""
    from sumo_platoon.report.drawer import drawer

    if colour not in ("speed", "platoon"):
        raise InputError(f"There is no colouring {colour!r}. Give speed or platoon.")
    with drawer() as draw:
        from sumo_platoon.experiment.settings import Settings

        values = options.settings(context, given)
        settings = Settings.create(scenario=scenario, controller=controller, **values)
        summary, folder = _run(settings, out, gui, colour)
        draw(folder)
    if summary["controlled_collisions"]:
        raise typer.Exit(FAILED)
    if summary["interrupted"]:
        raise typer.Exit(INTERRUPTED)


def _run(settings: Any, out: Path | None, gui: bool, colour: str) -> tuple[dict[str, Any], Path]:
    from sumo_platoon.cli.run_summary import print_summary
    from sumo_platoon.experiment.folders import fresh_folder
    from sumo_platoon.experiment.run import run

    existed = out is not None and out.exists()
    folder = fresh_folder(out, f"{Path(settings.scenario).stem}-{settings.controller}")
    # A batch system's SIGTERM keeps the results, as Ctrl-C does.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress_bar() as progress:
            summary = run(settings, folder, progress, gui=gui, colour=colour)
    finally:
        signal.signal(signal.SIGTERM, previous)
        with suppress(OSError):  # which it raises unless the folder is empty
            if not existed:
                folder.rmdir()
    print_summary(summary, folder)
    return summary, folder
