"""A user's arrivals: a table with the columns lane and arrival, and optionally type and id."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from sumo_platoon.experiment.inputs.clock_times import UNIX, from_clock, from_unix
from sumo_platoon.experiment.inputs.limits import check_count
from sumo_platoon.experiment.inputs.numbers import NumberError
from sumo_platoon.experiment.inputs.tables import Table, read_table
from sumo_platoon.experiment.inputs.vehicle_types import find_type, unknown_type
from sumo_platoon.model.arrivals import Arrival, keep_headways
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import CAR, FULL_SPEED, TRUCK, VehicleType

_DAYS = 36526, 73051  # the years 2000 to 2100, as a spreadsheet numbers days
_AS_DAYS = (
    "The arrivals look like a spreadsheet's day numbers, but were read as seconds. "
    "If they are dates, format them as such and save the file again."
)
_ALIASES = {"arrival_time": "arrival", "vehicle_type": "type", "vehicle_id": "id"}
_ALIASES |= dict.fromkeys(("timestamp", "datetime", "time"), "arrival")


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
    file = read_table(Path(path), ("lane", "arrival"), ("type", "id", "date"), _ALIASES)
    times, lanes = _times(file), _lane_names(file)
    check_count("lanes", len(set(lanes.values())), str(path), "Check the column lane.")
    _fill_in_types(file)
    kinds = {name: find_type(name, types) for name in {row["type"] for row in file.rows.values()}}
    counts: Counter[str] = Counter()
    lines: dict[str, int] = {}
    arrivals = []
    for line in sorted(times, key=lambda line: (times[line], lanes[line])):
        row, lane = file.rows[line], lanes[line]
        if (kind := kinds[row["type"]]) is None:
            raise file.error(line, unknown_type(row["type"], types))
        if not 0 <= times[line] <= UNIX:  # beyond it, floats no longer resolve ties
            raise file.error(
                line,
                f"the arrival {row['arrival']} is not between 0 and {UNIX:,.0f}. "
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


def _times(file: Table) -> dict[int, float]:
    cells = {line: row["arrival"] for line, row in file.rows.items()}
    try:
        if ":" in next(iter(cells.values())):
            for line, row in file.rows.items():
                if row["date"] and re.match(r"\d+:", cells[line]):  # a workbook's has a time too
                    cells[line] = f"{row['date'].removesuffix(' 00:00:00')} {cells[line]}"
            times, remarks = from_clock(cells)
        elif median((times := file.numbers("arrival")).values()) > UNIX:
            times, remarks = from_unix(times)
        else:
            first, last = min(times.values()), max(times.values())
            as_days = _DAYS[0] < first < last < min(_DAYS[1], first + len(times) / 20)
            remarks = [_AS_DAYS] * as_days
    except NumberError as error:
        raise file.error(error.line, f"in column arrival, {error}") from None
    file.warnings.extend(remarks)
    return times


def _fill_in_types(file: Table) -> None:
    """Without that column all are cars. A misspelt heading must not make them so unseen."""
    unread = ", ".join(sorted(set(file.header) - {"lane", "arrival", "id", "date", ""}))
    if unread and "type" not in file.header:
        file.warnings.append(f"No column is named type, so all are cars. Not read: {unread}.")
    for line, row in file.rows.items():
        if "type" not in file.header:
            row["type"] = CAR.name
        elif not row["type"]:
            raise file.error(line, "column type is empty. Fill it, or remove the line.")


def _lane_names(file: Table) -> dict[int, str]:
    """Each line's lane. Names that differ only in case or spacing are one lane, spelt as most."""
    names = {line: " ".join(row["lane"].split()) for line, row in file.rows.items()}
    counts = Counter(names.values())
    usual = {name.casefold(): name for name in sorted(counts, key=lambda n: (counts[n], n))}
    for name in sorted(counts.keys() - usual.values()):
        file.warnings.append(f"Lane {name!r} was taken to be lane {usual[name.casefold()]!r}.")
    return {line: usual[name.casefold()] for line, name in names.items()}
