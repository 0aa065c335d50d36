"""`sumo-platoon compare`."""

import shlex
from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_platoon.cli import options
from sumo_platoon.cli.options import option
from sumo_platoon.cli.study import Jobs, conduct
from sumo_platoon.errors import InputError

Parser = options.Parser
Controllers = Annotated[
    str | None,
    option("--controllers", "A,B,…", "Any of platoon-smooth, platoon, platoon-tight, fixed, "
           "actuated, delay-based, max-pressure and as-is.", "all; as-is only for a .sumocfg"),
]  # fmt: skip
Seeds = Annotated[int, option("--seeds", "N", "How many seeds each controller runs.")]
FirstSeed = Annotated[int, option("--seed", "N", "The first seed. The others count up from it.")]
Scales = Annotated[
    str,
    option("--scale", "F[,F…]", "Multiply the demand. Several factors give delay against demand.",
           panel=options.DEMAND),
]  # fmt: skip


@options.with_settings()
def command(
    context: typer.Context,
    scenario: options.Scenario = "crossing",
    controllers: Controllers = None,
    seeds: Seeds = 5,
    seed: FirstSeed = 1,
    jobs: Jobs = None,
    out: options.Out = None,
    scale: Scales = "1",
    **given: Any,
) -> None:
    """Compare platoons with tuned signals on the same demand. Options after -- go to SUMO."""
    from sumo_platoon.experiment.folders import fresh_folder
    from sumo_platoon.experiment.study.experiment_file import (
        Experiment,
        controller_names,
        seed_range,
    )
    from sumo_platoon.experiment.study.grid import Grid
    from sumo_platoon.experiment.study.pool import LocalPool

    fixed = {"scenario": scenario, **options.settings(context, given)}
    scales = _factors(scale)
    axes = {"scale": scales} if len(scales) > 1 else {}
    grid = Grid(
        seed_range(seeds, seed), controller_names(controllers), fixed | {"scale": scales[0]}, axes
    )
    name = Path(scenario).stem
    experiment = Experiment(f"Comparison on {name}", grid.points(Path()), _repeat(context))
    conduct(experiment, LocalPool(jobs), lambda: fresh_folder(out, f"{name}-compare"))


def _factors(text: str) -> list[float]:
    try:
        factors = [float(part) for part in text.split(",")]
    except ValueError:
        factors = []
    if not factors or not all(factor > 0 for factor in factors):
        raise InputError(
            f"The scale is {text!r}. Give factors above 0, with decimal points, as in 0.5,1,1.5."
        )
    return factors


def _repeat(context: Any) -> str:
    """The command, without what has no bearing on the result."""
    words = ["sumo-platoon", "compare", context.params["scenario"]]
    for parameter in context.command.params:
        value = context.params.get(parameter.name)
        if parameter.name not in ("scenario", "jobs", "out") and value != parameter.default:
            for part in value if isinstance(value, list | tuple) else [value]:
                words += [parameter.opts[0], f"{part:.15g}" if type(part) is float else str(part)]
    added = context.meta[options.SUMO_OPTIONS]
    return shlex.join([*words, "--", *added] if added else words)
