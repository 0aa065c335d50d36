"""`sumo-platoon drill`."""

import shutil
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from sumo_platoon.cli import FAILED, INTERRUPTED, options
from sumo_platoon.cli.options import option
from sumo_platoon.errors import InputError

FAULTS = "Faults"
Controller = Annotated[
    str, option("--controller", "NAME", "platoon-smooth, platoon or platoon-tight.")
]
Breakdowns = Annotated[
    int | None,
    option("--breakdowns", "N", "Vehicles to brake fully, one at a time, in the last 120 m or the "
           "junction. With 0, one simulation runs to its end.",
           "100, or 0 with outages", FAULTS),
]  # fmt: skip
Hold = Annotated[
    float, option("--hold", "S", "How long a broken-down vehicle stands, in s.", panel=FAULTS)
]
Blackouts = Annotated[
    int, option("--blackouts", "N", "Outages of everybody's messages.", panel=FAULTS)
]
Dropouts = Annotated[
    int, option("--dropouts", "N", "Outages of one vehicle's messages.", panel=FAULTS)
]
Outage = Annotated[float, option("--outage", "S", "How long an outage lasts, in s.", panel=FAULTS)]
SeparationScale = Annotated[
    float,
    option("--separation-scale", "FACTOR", "Multiply the separations between crossing lanes. "
           "Below 1 implies --guard reactive, and is meant to show collisions.", panel=FAULTS),
]  # fmt: skip
LateRed = Annotated[
    float,
    option("--late-red", "S", "Human drivers go on for this long into a red, in s.", panel=FAULTS),
]  # fmt: skip
Jaywalkers = Annotated[
    float,
    option("--jaywalkers", "SHARE", "The share of pedestrians who step out on red.", panel=FAULTS),
]  # fmt: skip


@options.with_settings("vehicle_type", "arrivals", "warm_up")
def command(
    context: typer.Context,
    scenario: options.Scenario = "crossing",
    controller: Controller = "platoon",
    out: options.Out = None,
    breakdowns: Breakdowns = None,
    hold: Hold = 5.0,
    blackouts: Blackouts = 0,
    dropouts: Dropouts = 0,
    outage: Outage = 30.0,
    separation_scale: SeparationScale = 1.0,
    late_red: LateRed = 0.0,
    jaywalkers: Jaywalkers = 0.0,
    **given: Any,
) -> None:
    """Test a platoon controller under breakdowns, outages, lost messages and red-light running."""
    from sumo_platoon.api.keywords import settings_of
    from sumo_platoon.api.progress import progress_bar
    from sumo_platoon.experiment.drill import Faults
    from sumo_platoon.experiment.drill.rounds import run_drill
    from sumo_platoon.experiment.entrants import entrant
    from sumo_platoon.experiment.folders import fresh_folder, room_in
    from sumo_platoon.experiment.settings import Settings

    if breakdowns is None:
        breakdowns = 0 if blackouts or dropouts else Faults.breakdowns
    faults = Faults(
        breakdowns, hold, blackouts, dropouts, outage, separation_scale, late_red, jaywalkers
    )
    values = settings_of(options.keywords(context, given))
    settings = Settings.create(scenario=scenario, **values | entrant(controller, Path()))
    existed = out is not None and out.exists()
    folder = fresh_folder(out, f"{Path(scenario).stem}-drill")
    try:
        with progress_bar() as progress, room_in(folder):
            summary = run_drill(settings, faults, folder, progress)
    except InputError:
        shutil.rmtree(folder / f"seed-{settings.seed}", ignore_errors=True)
        if not (existed or any(folder.iterdir())):
            folder.rmdir()
        raise
    _print_summary(summary, folder)
    if any(summary[key] for key in ("controlled_collisions", "stuck", "crawling", "unfinished")):
        raise typer.Exit(FAILED)
    if summary["partial"]:
        raise typer.Exit(INTERRUPTED)


def _print_summary(summary: Mapping[str, Any], folder: Path) -> None:
    heading = "Drill of {controller} on {scenario}: {guard} guard, first seed {seed}"
    print(heading.format_map(summary["settings"]))
    for label, text in (*_lines(summary), ("Results", folder)):
        print(f"  {label:<12}{text}")
    sys.stdout.flush()
    for message in _messages(summary):
        print(message, file=sys.stderr)


def _lines(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    faults = (
        "latency {latency:g} s, messages lost {messages_lost:.0%}, "
        "position noise {position_noise:g} m, separations scaled by {separation_scale:g}"
    )
    yield "Faults", faults.format_map({**summary, **summary["faults"]})
    yield "Traffic", "{vehicles:,} vehicles, simulations {simulations}".format_map(summary)
    if summary["breakdowns"]:
        hit = (
            "{breakdowns:,}: {long:,} of trucks or buses, {human:,} of human drivers, "
            "{accelerating:,} while accelerating, "
            "{began_in_junction:,} began and {rested_in_junction:,} ended in the junction"
        )
        yield "Breakdowns", hit.format_map(summary)
    if outages := summary["blackouts"] + summary["dropouts"]:
        yield "Outages", "{blackouts:,} for everybody, {dropouts:,} for one".format_map(summary)
    if count := summary["breakdowns"] + outages:
        slowest = ", the slowest in {longest_recovery:.0f} s" if summary["recovered"] else ""
        yield "Recovered", f"{summary['recovered']:,} of {count:,}" + slowest.format_map(summary)
    if summary["faults"]["late_red"] or summary["faults"]["jaywalkers"]:
        yield "On red", "{red_runs:,} drivers, {red_walks:,} pedestrians".format_map(summary)
    safety = (
        "collisions {collisions}, emergency brakings {emergency_brakings}, "
        "guard interventions {guard_interventions:,}"
    )
    yield "Safety", safety.format_map(summary)
    words = {"closest_following": "in a lane", "closest_crossing": "on crossing or merging paths"}
    gaps = [
        f"{summary[key]:.2f} m {text}" for key, text in words.items() if summary[key] is not None
    ]
    yield "Closest", ", ".join(gaps) or "no two vehicles met"


def _messages(summary: Mapping[str, Any]) -> Iterator[str]:
    yield from (f"Warning: {warning}" for warning in summary["warnings"])
    crashes = summary["controlled_collisions"]
    if summary["partial"]:
        yield "Warning: The drill was stopped early. Its results are kept, and marked as partial."
    if summary["unfinished"]:
        yield f"Error: {summary['unfinished']:,} vehicles had not finished when time ran out."
    if summary["crawling"]:
        yield f"Error: {summary['crawling']:,} vehicles crawled for over a minute on a free road."
    if others := summary["collisions"] - crashes:
        yield f"Warning: {others} of the collisions involved only vehicles that SUMO was driving."
    if summary["closest_crossing"] == 0 and not summary["collisions"]:
        yield "Warning: Two bodies touched, taken as rectangles, though SUMO saw no collision."
    if crashes:
        yield f"Error: {crashes} of the collisions involved a controlled vehicle."
    if summary["stuck"]:
        yield f"Error: Traffic did not recover from {summary['stuck']} of the faults."
