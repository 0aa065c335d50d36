"""The few lines that `run` prints when it is done."""

import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from sumo_platoon.experiment.measuring import FEW_VEHICLES


def print_summary(summary: Mapping[str, Any], folder: Path) -> None:
    settings = summary["settings"]
    share = settings["automated_share"]
    fleet = f"drivers {settings['drivers']}" if share is None else f"automated share {share:g}"
    print(
        f"{summary['controller']} on {summary['scenario']}: duration {settings['duration']:g} s, "
        f"seed {summary['seed']}, {fleet}"
    )
    for label, text in (*_lines(summary), ("Results", folder)):
        print(f"  {label:<10}{text}")
    sys.stdout.flush()
    for warning in (*summary["warnings"], *_cautions(summary)):
        print(f"Warning: {warning}", file=sys.stderr)
    if crashes := summary["controlled_collisions"]:
        print(
            f"Error: {crashes} of the collisions involved a controlled vehicle. "
            f"See {folder / 'collisions.xml'}.",
            file=sys.stderr,
        )


def _lines(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    left = ", {unfinished:,} unfinished, {never_inserted:,} never inserted"
    lines = {
        "Vehicles": "{finished:,} of {vehicles:,} finished"
        + (left if summary["finished"] < summary["vehicles"] else "")
    }
    if summary["mean_delay"] is not None:
        lines["Delay"] = (
            "mean {mean_delay:.1f} s, 95th percentile {p95_delay:.1f} s, worst {max_delay:.1f} s"
        )
    lines["Safety"] = (
        "collisions {collisions}, teleports {teleports}, emergency brakings {emergency_brakings}"
    )
    if summary["least_pet"] is not None:
        lines["Margins"] = (
            "near misses {near_misses:,}, least post-encroachment time {least_pet:.1f} s"
        )
    if summary["p95_braking"] is not None:
        lines["Ride"] = (
            "95% brake within {p95_braking:.1f} m/s², and jerk within {p95_jerk:.1f} m/s³"
        )
    if summary["mean_platoon_size"] is not None:
        lines["Platoons"] = (
            "mean size {mean_platoon_size:.1f}, largest {max_platoon_size}, "
            "overflow {overflow_share:.1%}"
        )
    if summary["guard_interventions"] is not None:
        lines["Control"] = (
            "guard interventions {guard_interventions}, locks broken {wait_cycles}, "
            "fallbacks {fallbacks}, largest tracking error {max_tracking_error:.2f} m"
        )
    if summary["messages_lost"]:
        lines["Radio"] = "{messages_lost:.1%} of messages lost"
    for label, text in lines.items():
        yield label, text.format_map(summary)
        if label == "Delay":
            yield from _groups(summary)


def _groups(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for label, key in (("By driver", "by_driver"), ("By mode", "by_mode")):
        if len(groups := summary[key]) > 1:
            yield label, ", ".join(f"{name} {x['mean_delay']:.1f} s" for name, x in groups.items())
    if summary["persons"]:
        people = "{persons:,}, longest wait {max_person_wait:.0f} s, collisions {person_collisions}"
        yield "People", people.format_map(summary)


def _cautions(summary: Mapping[str, Any]) -> Iterator[str]:
    if summary["partial"]:
        yield "The run was stopped early. Its results are kept, and marked as partial."
    if summary["vehicles"] < FEW_VEHICLES:
        yield (
            f"These figures rest on {summary['vehicles']} vehicles, too few to judge a controller "
            "by. Lengthen --duration, or raise the demand."
        )
    if left := summary["unfinished_persons"]:
        yield f"{left} people were still walking, and count only with their waits at crossings."
    if summary["saturated"]:
        yield "Demand is above what this controller serves, so delay grows with --duration."
    if others := summary["collisions"] - summary["controlled_collisions"]:
        yield (
            f"{others} of the collisions involved only vehicles that SUMO was driving. "
            "They come from its driver model, and say little about real signals."
        )
