"""`sumo-platoon plan`."""

import math
import sys
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any
from warnings import catch_warnings

import typer

from sumo_platoon.api.progress import progress_bar
from sumo_platoon.cli import offline
from sumo_platoon.cli.options import DISCIPLINES, Out, option
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import fresh_folder, room_in
from sumo_platoon.experiment.inputs.arrivals_file import read_arrivals
from sumo_platoon.experiment.inputs.vehicle_types import parse_types
from sumo_platoon.model.vehicles import FULL_SPEED, REGION

File = Annotated[
    Path,
    typer.Argument(
        metavar="ARRIVALS", help="A CSV or .xlsx table with columns lane, arrival and type."
    ),
]
Solver = Annotated[
    str,
    option("--solver", "NAME", "closed-form, lp (the joint linear programme) or lp-sequential."),
]
Grid = Annotated[float, option("--grid", "S", "Time step of the linear programme, in s.")]
Discipline = Annotated[
    str,
    option("--discipline", "NAME", DISCIPLINES),
]
Window = Annotated[
    str | None,
    option("--window", "FROM,TO", "The period to draw, in s.", "240 s around the longest delay"),
]


def command(
    file: File,
    out: Out = None,
    region: offline.Region = REGION,
    speed: offline.Speed = FULL_SPEED,
    vehicle_types: offline.Types = None,
    separation: offline.Separation = "paper",
    discipline: Discipline = "exhaustive",
    solver: Solver = "closed-form",
    grid: Grid = 0.1,
    window: Window = None,
) -> None:
    """Plan crossing times and trajectories for your own arrivals, without SUMO."""
    from sumo_platoon.experiment.offline import save_plan
    from sumo_platoon.model.planning import plan
    from sumo_platoon.model.scheduling import UnprovenWarning
    from sumo_platoon.report.plan_figures import draw_plan

    period = _period(window)
    types = parse_types(vehicle_types or ())
    table = offline.separation_table(separation, types, speed)
    with progress_bar("Reading"):
        arrivals, warnings = read_arrivals(file, types, table)
    lanes = Counter(sorted(arrival.lane for arrival in arrivals))
    offline.check_setup(table, lanes, out)
    warnings += offline.overlaps(table, types, speed)
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    choices: dict[str, Any] = {"region": region, "speed": speed, "discipline": discipline}
    choices |= {"solver": solver, "grid": grid}
    print(
        "Lanes        " + ", ".join(f"{lane} ({count:,})" for lane, count in lanes.items()),
        flush=True,
    )
    settings = {"arrivals": str(file), **choices, "types": [asdict(kind) for kind in types]}
    with progress_bar("Planning") as progress:
        with catch_warnings(record=True, action="always", category=UnprovenWarning) as doubts:
            vehicles = plan(arrivals, separation=table, **choices)
        warnings += (unproven := [str(x.message) for x in doubts if x.category is UnprovenWarning])
        folder = fresh_folder(out, f"plan-{file.stem}")
        with room_in(folder):
            progress("Saving", None)
            summary = save_plan(folder, vehicles, settings, table, warnings)
            draw_plan(folder, period)
    print(_describe(summary, region))
    if discipline == "optimal":
        print(f"Optimum      {unproven[0] if unproven else 'proven: no order has less delay'}")
    print(f"Tables and diagrams are in {folder}")


def _period(window: str | None) -> tuple[float, float] | None:
    if window is None:
        return None
    times = offline.numbers("--window", window)
    if len(times) != 2 or not -math.inf < times[0] < times[1] < math.inf:
        raise InputError(f"--window is {window!r}. Give a start and a later end in s, as in 0,120.")
    return times[0], times[1]


def _describe(summary: dict[str, Any], region: float) -> str:
    misfits, count = summary["unsuitable"], summary["vehicles"]
    return (
        f"Vehicles     {count:,}\n"
        f"Platoons     {summary['platoons']:,}\n"
        f"Delay        {summary['mean_delay']:.2f} s on average, "
        f"{summary['max_delay']:.2f} s at most\n"
        f"Objective    {summary['objective']:,.0f} m s\n"
        f"Unsuitable   {misfits:,} ({misfits / count:.1%}) brake outside the {region:g} m region\n"
        f"Region       {summary['region_for_all']} m fits every vehicle"
    )
