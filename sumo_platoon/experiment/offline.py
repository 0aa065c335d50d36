"""Saving the results of `plan` and `capacity`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from importlib.metadata import version
from pathlib import Path
from statistics import fmean
from typing import Any

from sumo_platoon.experiment.folders import write_json
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.settings import FORMAT_VERSION
from sumo_platoon.model.capacity import Capacity, CurvePoint
from sumo_platoon.model.planning import PlannedVehicle, round_up
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.trajectory import Segment

_DIGITS = 9  # enough to read the arrivals back without breaking a tie
_VEHICLE_COLUMNS = (
    *("id", "lane", "type", "arrival", "crossing", "delay", "platoon", "case"),
    *("braking_time", "braking_distance", "lowest_speed", "fits"),
)
_SEGMENT_COLUMNS = ("id", "start", "end", "position", "speed", "accel")


def save_plan(
    folder: Path,
    vehicles: Sequence[PlannedVehicle],
    settings: Mapping[str, Any],
    table: SeparationTable,
    warnings: Sequence[str],
) -> dict[str, Any]:
    """Write vehicles.csv, segments.csv and summary.json, and return the summary."""
    region, speed = settings["region"], settings["speed"]
    write_csv(folder / "vehicles.csv", _VEHICLE_COLUMNS, (_row(v, region) for v in vehicles))
    segments = (row for vehicle in vehicles for row in _segments(vehicle, region, speed))
    write_csv(folder / "segments.csv", _SEGMENT_COLUMNS, segments)
    summary = {
        **_heading(settings, table, warnings),
        "vehicles": len(vehicles),
        "platoons": len({vehicle.platoon for vehicle in vehicles}),
        "mean_delay": fmean(vehicle.delay for vehicle in vehicles),
        "max_delay": max(vehicle.delay for vehicle in vehicles),
        "objective": sum(vehicle.objective(region) for vehicle in vehicles),
        "unsuitable": sum(not vehicle.fits(region) for vehicle in vehicles),
        "region_for_all": round_up(max(vehicle.braking_distance for vehicle in vehicles)),
    }
    write_json(folder / "summary.json", summary)
    return summary


def save_capacity(
    folder: Path,
    result: Capacity,
    settings: Mapping[str, Any],
    table: SeparationTable,
    warnings: Sequence[str],
) -> None:
    """Write summary.json, and curves.csv if the demand is stable."""
    figures = asdict(replace(result, lanes=[replace(lane, curve=()) for lane in result.lanes]))
    for lane in figures["lanes"]:
        del lane["curve"]
    if rows := [(lane.lane, *point) for lane in result.lanes for point in lane.curve]:
        write_csv(folder / "curves.csv", ("lane", *CurvePoint._fields), rows)
    write_json(folder / "summary.json", {**_heading(settings, table, warnings), **figures})


def _heading(
    settings: Mapping[str, Any], table: SeparationTable, warnings: Sequence[str]
) -> dict[str, Any]:
    """Everything needed to repeat the calculation."""
    separations = {
        name: [[*key, round(seconds, _DIGITS)] for key, seconds in sorted(entries.items())]
        for name, entries in asdict(table).items()
    }
    return {
        "format_version": FORMAT_VERSION,
        "versions": {name: version(name) for name in ("sumo-platoon", "numpy", "scipy")},
        "settings": {**settings, "separations": separations},
        "warnings": list(warnings),
    }


def _tidy(*numbers: float | None) -> Iterator[float | None]:
    """Without rounding noise, and without -0.0."""
    return (None if number is None else round(number, _DIGITS) + 0.0 for number in numbers)


def _row(vehicle: PlannedVehicle, region: float) -> tuple[object, ...]:
    braking = vehicle.trajectory.first_braking
    return (
        *(vehicle.id, vehicle.lane, vehicle.type.name),
        *_tidy(vehicle.arrival, vehicle.crossing, vehicle.delay),
        *(vehicle.platoon, vehicle.case),
        *_tidy(*((braking.start, -braking.position) if braking else (None, None))),
        *_tidy(vehicle.trajectory.lowest_speed),
        vehicle.fits(region),
    )


def _segments(vehicle: PlannedVehicle, region: float, speed: float) -> Iterator[tuple[object, ...]]:
    """From the region's start, or from the braking point if that is further out, to the line."""
    entry = Segment(vehicle.arrival - region / speed, -region, speed, 0.0)
    segments = [entry, *vehicle.trajectory.segments]
    ends = [*(segment.start for segment in segments[1:]), vehicle.crossing]
    for (start, *state), end in zip(segments, ends, strict=True):
        if round(end - start, _DIGITS) > 0:
            yield vehicle.id, *_tidy(start, end, *state)
