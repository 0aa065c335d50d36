"""What `plan` and `capacity`, the two commands that need no SUMO, have in common."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Annotated

from sumo_platoon.cli.options import option
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import fresh_folder
from sumo_platoon.experiment.inputs.separation_file import check_lanes, read_separations
from sumo_platoon.experiment.inputs.vehicle_types import HELP
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import JUNCTION_WIDTH, VehicleType

Region = Annotated[float, option("--region", "METRES", "Length of the control region, in m.")]
Speed = Annotated[float, option("--speed", "M/S", "Full speed, in m/s.")]
Separation = Annotated[str, option("--separation", "RULE", "paper, or a file with a table in s.")]
Types = Annotated[list[str] | None, option("--vehicle-type", "SPEC", HELP, "car and truck")]


def separation_table(rule: str, types: Sequence[VehicleType], speed: float) -> SeparationTable:
    """Every pair's separation under --separation."""
    from sumo_platoon.model.planning import at_speed

    if rule == "braking-safe":
        raise InputError("braking-safe needs a junction's geometry. Give paper, or a table file.")
    return at_speed(None if rule == "paper" else read_separations(Path(rule), types), types, speed)


def check_setup(table: SeparationTable, lanes: Collection[str], out: Path | None) -> None:
    """Refuse before a long calculation what would be refused after it."""
    check_lanes(table, lanes)
    if out and out.exists():
        fresh_folder(out, "")


def overlaps(table: SeparationTable, types: Sequence[VehicleType], speed: float) -> list[str]:
    """A warning if a user's table lets vehicles touch. The plans still follow it."""
    lengths = {kind.name: kind.length for kind in types}
    entries = [(*pair, True, seconds) for pair, seconds in table.same_lane.items()]
    entries += [(*pair, False, seconds) for pair, seconds in table.crossing_lanes.items()]
    entries += [(*key[2:], key[0] == key[1], seconds) for key, seconds in table.by_lane.items()]
    for leader, follower, same, seconds in entries:
        least = (lengths[leader] + (0 if same else JUNCTION_WIDTH)) / speed
        if seconds < least:
            where = "on one lane" if same else "in the junction"
            return [
                f"With {seconds:g} s from {leader} to {follower}, vehicles can overlap {where}. "
                f"The {leader} needs {least:.3g} s to get out of the way."
            ]
    return []


def numbers(flag: str, text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(
            f"{flag} is {text!r}. Give numbers with decimal points, separated by commas."
        ) from None
