"""A user's arrivals: a table with the columns lane, arrival and type, and optionally id."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from sumo_platoon.experiment.tables import Table, read_table
from sumo_platoon.experiment.vehicle_types import find_type, unknown_type
from sumo_platoon.model.arrivals import Arrival, keep_headways
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import CAR, FULL_SPEED, TRUCK, VehicleType

LATEST = 1e9  # s; beyond this, floats no longer resolve the microseconds that decide ties
_ALIASES = {"arrival_time": "arrival", "vehicle_type": "type", "vehicle_id": "id"}


def read_arrivals(
    path: str | Path,
    types: Sequence[VehicleType] = (CAR, TRUCK),
    separation: SeparationTable | None = None,
    speed: float = FULL_SPEED,
) -> tuple[list[Arrival], list[str]]:
    """The arrivals in time order, pushed back to safe headways, and warnings for the user.

    Vehicles without an id are named LANE.NUMBER in time order. Ties between lanes go by lane name,
    so the order of the rows does not matter.
    """
    file = read_table(Path(path), ("lane", "arrival", "type"), ("id",), _ALIASES)
    times = file.numbers("arrival")
    lanes = _lane_names(file)
    kinds = {name: find_type(name, types) for name in {row["type"] for row in file.rows.values()}}
    counts: Counter[str] = Counter()
    lines: dict[str, int] = {}
    arrivals = []
    for line in sorted(times, key=lambda line: (times[line], lanes[line])):
        row, lane = file.rows[line], lanes[line]
        if (kind := kinds[row["type"]]) is None:
            raise file.error(line, unknown_type(row["type"], types))
        if not 0 <= times[line] <= LATEST:
            raise file.error(
                line,
                f"the arrival {row['arrival']} is not between 0 and {LATEST:,.0f}. "
                "Give seconds since the start of your data.",
            )
        name = row["id"] or f"{lane}.{counts[lane]}"
        counts[lane] += 1
        if lines.setdefault(name, line) != line:
            raise file.error(line, f"line {lines[name]} has the id {name!r} too. Rename one.")
        arrivals.append(Arrival(name, lane, kind, times[line]))
    spaced, pushes = keep_headways(arrivals, separation or SeparationTable(), speed)
    return spaced, file.warnings + ([pushed_back(pushes)] if pushes else [])


def pushed_back(pushes: Sequence[float]) -> str:
    """The warning for arrivals that were moved by `pushes` seconds."""
    count = "1 arrival was" if len(pushes) == 1 else f"{len(pushes)} arrivals were"
    return (
        f"{count} closer than the safe headway and pushed back, by up to {max(pushes):.3g} s. "
        "Delays count from the new times."
    )


def _lane_names(file: Table) -> dict[int, str]:
    """Each line's lane. Names that differ only in case or spacing are one lane, spelt as most."""
    names = {line: " ".join(row["lane"].split()) for line, row in file.rows.items()}
    counts = Counter(names.values())
    usual = {name.casefold(): name for name in sorted(counts, key=lambda n: (counts[n], n))}
    for name in sorted(counts.keys() - usual.values()):
        file.warnings.append(f"Lane {name!r} was taken to be lane {usual[name.casefold()]!r}.")
    return {line: usual[name.casefold()] for line, name in names.items()}
