"""`sumo-platoon compare`."""

from typing import Annotated, Any

import typer

from sumo_platoon.cli import FAILED, options
from sumo_platoon.cli.options import option

Parser = options.Parser
Controllers = Annotated[
    str | None,
    option("--controllers", "A,B,…", "Any of platoon-smooth, platoon, platoon-tight, fixed, "
           "actuated, delay-based, max-pressure, coordinated, all-way-stop, as-is and your "
           "own FILE.py:NAME.",
           "all but all-way-stop; coordinated for several signals, as-is for a .sumocfg"),
]  # fmt: skip
Seeds = Annotated[int | None, option("--seeds", "N", "How many seeds each controller runs.", "5")]
Quick = Annotated[
    bool,
    typer.Option("--quick", help="A first look: by default 3 seeds of 300 s, and platoon-smooth "
                 "alone against the baselines."),
]  # fmt: skip
FirstSeed = Annotated[int, option("--seed", "N", "The first seed. The others count up from it.")]
Scales = Annotated[
    str | None,
    option("--scale", "F,…", "Multiply the demand. Several factors give delay against demand.",
           "1", options.DEMAND),
]  # fmt: skip
Shares = Annotated[
    str | None,
    option("--automated-share", "SHARE,…", "The share of automated vehicles, from 0 to 1. Several "
           "give delay against the share, from 0 on.", "all but those marked as human",
           options.DEMAND),
]  # fmt: skip


@options.with_settings()
def command(
    context: typer.Context,
    scenario: options.Scenario = "crossing",
    controllers: Controllers = None,
    quick: Quick = False,
    seeds: Seeds = None,
    seed: FirstSeed = 1,
    jobs: options.Jobs = None,
    out: options.Out = None,
    scale: Scales = None,
    automated_share: Shares = None,
    **given: Any,
) -> None:
    """Compare platoons with tuned signals on the same demand. Options after -- go to SUMO."""
    from sumo_platoon.api.studying import compare

    values = {
        "scale": scale,
        "automated_share": automated_share,
        **options.keywords(context, given),
    }
    values |= {"seeds": seeds, "seed": seed, "jobs": jobs, "out": out, "quick": quick}
    if not compare(scenario, controllers, **values).ok:
        raise typer.Exit(FAILED)
