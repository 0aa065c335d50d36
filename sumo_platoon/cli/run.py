"""`sumo-platoon run`."""

import signal
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from sumo_platoon.cli import FAILED, INTERRUPTED, options
from sumo_platoon.cli.options import option
from sumo_platoon.cli.progress import progress_bar
from sumo_platoon.errors import InputError

SUMO_OPTIONS = "sumo_platoon.sumo_options"
Controller = Annotated[
    str,
    option("--controller", "NAME", "platoon (the paper's method), platoon-tight, a tuned signal "
           "(fixed, actuated, delay-based), or as-is (the scenario's own control)."),
]  # fmt: skip
Types = Annotated[
    list[str] | None,
    option("--vehicle-type", "SPEC", "Built-in networks: add a type or change one, as in "
           "bus:length=12,accel=1.2,decel=3,share=0.1 (m and m/s²). Repeatable.",
           "car and truck", options.DEMAND),
]  # fmt: skip
Gui = Annotated[bool, option("--gui", "", "Watch in sumo-gui.", "headless")]
Colour = Annotated[str, option("--colour", "BY", "Colour vehicles in the GUI by speed or platoon.")]


class Parser(TyperCommand):
    """Keeps what follows `--` for SUMO, where it would otherwise be taken for the scenario."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        split = args.index("--") if "--" in args else len(args)
        ctx.meta[SUMO_OPTIONS] = args[split + 1 :]
        return super().parse_args(ctx, args[:split])

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return [*super().collect_usage_pieces(ctx), "[-- SUMO OPTIONS]"]


def command(
    context: typer.Context,
    scenario: options.Scenario = "crossing",
    controller: Controller = "platoon",
    gui: Gui = False,
    colour: Colour = "speed",
    out: options.Out = None,
    rate: options.Rate = None,
    trucks: options.Trucks = None,
    vehicle_type: Types = None,
    arrivals: options.Arrivals = None,
    scale: options.Scale = 1.0,
    duration: options.Duration = None,
    warm_up: options.WarmUp = 0.0,
    seed: options.Seed = 1,
    drivers: options.Drivers = "as-is",
    step_length: options.StepLength = None,
    junction: options.Junction = None,
    region: options.Region = None,
    separation: options.Separation = None,
    discipline: options.Discipline = None,
    spacing: options.Spacing = None,
    max_wait: options.MaxWait = None,
    guard: options.Guard = "strict",
) -> None:
    """Simulate one scenario under one controller. Options after -- go to SUMO."""
    from sumo_platoon.experiment.scenario.built_in import type_settings
    from sumo_platoon.experiment.settings import Settings

    if colour not in ("speed", "platoon"):
        raise InputError(f"There is no colouring {colour!r}. Give speed or platoon.")
    settings = Settings.create(
        **{name: value for name, value in context.params.items() if name in Settings.model_fields},
        junctions=junction,
        vehicle_types=type_settings(vehicle_type or ()),
        sumo_options=context.meta[SUMO_OPTIONS],
    )
    summary = _run(settings, out, gui, colour)
    if summary["controlled_collisions"]:
        raise typer.Exit(FAILED)
    if summary["interrupted"]:
        raise typer.Exit(INTERRUPTED)


def _run(settings: Any, out: Path | None, gui: bool, colour: str) -> dict[str, Any]:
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
    from sumo_platoon.report.time_space import save_diagram

    save_diagram(folder)
    return summary
