"""A user's separations: one row for each pair of vehicle types, in seconds.

    leader,follower,lanes,seconds        lanes is "same" or "crossing"
    leader,follower,leader_lane,follower_lane,seconds

One file may have the columns of both forms, and use either on each row.
"""

from collections.abc import Collection, Sequence
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.tables import Table, fold, read_table
from sumo_platoon.experiment.inputs.vehicle_types import find_type, unknown_type
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import CAR, TRUCK, VehicleType

_ALIASES = {"separation": "seconds", "leader_type": "leader", "follower_type": "follower"}
_SAME = ("same", "same_lane")
_CROSSING = ("crossing", "crossing_lanes", "different", "different_lanes")


def read_separations(path: Path, types: Sequence[VehicleType] | None = None) -> SeparationTable:
    """Read a table. If `types` are given, the file may name only those, in any letter case."""
    file = read_table(
        path,
        ("leader", "follower", "seconds"),
        ("lanes", "leader_lane", "follower_lane"),
        _ALIASES,
    )
    same: dict[tuple[str, str], float] = {}
    crossing: dict[tuple[str, str], float] = {}
    by_lane: dict[tuple[str, str, str, str], float] = {}
    for line, seconds in file.numbers("seconds").items():
        row = file.rows[line]
        if seconds <= 0:
            raise file.error(line, f"the separation is {seconds:g}. Give seconds above 0.")
        pair = _name(file, line, "leader", types), _name(file, line, "follower", types)
        lanes, relation = (row["leader_lane"], row["follower_lane"]), fold(row["lanes"])
        if all(lanes) and relation in ("", *(_SAME if lanes[0] == lanes[1] else _CROSSING)):
            kept = by_lane.setdefault((*lanes, *pair), seconds)
        elif not any(lanes) and relation in _SAME + _CROSSING:
            kept = (same if relation in _SAME else crossing).setdefault(pair, seconds)
        else:
            raise file.error(
                line,
                "it is unclear which lanes this is for. Write same or crossing in the column "
                "lanes, or fill in both leader_lane and follower_lane.",
            )
        if kept != seconds:
            raise file.error(line, f"an earlier line gives this pair {kept:g} s. Keep one.")
    return SeparationTable(same, crossing, by_lane)


def check_lanes(table: SeparationTable, lanes: Collection[str]) -> None:
    """Refuse a table that names other lanes, whose entries would silently go unused."""
    for name in sorted({lane for key in table.by_lane for lane in key[:2]} - set(lanes)):
        raise InputError(
            f"The separation table names the lane {name!r}. Use one of: {', '.join(lanes)}."
        )


def _name(file: Table, line: int, column: str, types: Sequence[VehicleType] | None) -> str:
    name = file.rows[line][column]
    kind = find_type(name, types or (CAR, TRUCK))
    if types and not kind:
        raise file.error(line, unknown_type(name, types))
    return kind.name if kind else name
