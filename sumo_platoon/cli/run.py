"""`sumo-platoon run`."""

from typing import Annotated, Any

import typer

from sumo_platoon.cli import FAILED, options
from sumo_platoon.cli.options import option

Parser = options.Parser
Controller = Annotated[
    str,
    option("--controller", "NAME", "platoon-smooth (recommended), platoon (the paper's method), "
           "platoon-tight, a tuned signal (fixed, actuated, delay-based, max-pressure, "
           "coordinated), all-way-stop, as-is (the scenario's own control), or your own "
           "FILE.py:NAME.",
           choices=options.CONTROLLERS),
]  # fmt: skip
Gui = Annotated[bool, typer.Option("--gui", help="Watch in sumo-gui.", show_default=False)]
Colour = Annotated[
    str | None,
    option("--colour", "BY", "Colour vehicles in the GUI by speed, platoon or driver.",
           "driver in mixed traffic, else speed"),
]  # fmt: skip


@options.with_settings()
def command(
    context: typer.Context,
    scenario: options.Scenario = "crossing",
    controller: Controller = "platoon",
    gui: Gui = False,
    colour: Colour = None,
    out: options.Out = None,
    **given: Any,
) -> None:
    """Simulate one scenario under one controller. Options after -- go to SUMO."""
    from sumo_platoon.api.running import run

    values = options.keywords(context, given)
    result = run(scenario, controller, out=out, gui=gui, colour=colour, **values)
    if result.summary["controlled_collisions"]:
        raise typer.Exit(FAILED)
