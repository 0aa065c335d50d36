"""One row for every vehicle of the demand, from SUMO's outputs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sumo_platoon.control.demand.drivers import type_name
from sumo_platoon.experiment.inputs.tables import write_csv
from sumo_platoon.experiment.measuring import outputs
from sumo_platoon.experiment.measuring.ledger import Ledger
from sumo_platoon.experiment.measuring.leftovers import Leftovers
from sumo_platoon.experiment.measuring.passages import Passage
from sumo_platoon.experiment.scenario import Scenario
from sumo_platoon.experiment.scenario.built_in import Naming

COLUMNS = (
    *("id", "lane", "type", "arrival", "crossing", "delay", "platoon", "case"),
    *("approach", "trip_delay", "stops", "status", "measured", "braking", "jerk", "automated"),
)
_MILLIGRAM = 0.001  # g


@dataclass(slots=True)
class Row:
    """Times are SUMO's. `docs/reference/results.md` explains the columns."""

    id: str
    type: str
    status: str
    measured: bool
    trip_delay: float
    stops: int = 0
    fuel: float | None = None
    co2: float | None = None
    approach: str | None = None
    lane: str | None = None
    arrival: float | None = None
    crossing: float | None = None
    platoon: int | None = None
    case: str | None = None
    braking: float | None = None
    jerk: float | None = None
    automated: bool = True
    resting: bool = False  # as the run ends


def vehicle_rows(
    scenario: Scenario, passages: Mapping[str, Passage], ledger: Ledger, end: float, left: Leftovers
) -> list[Row]:
    """In order of arrival. `end` is when the simulation stopped."""
    crossings, rows = outputs.first_crossings(scenario.folder), []
    for row, start in _trips(scenario, end, left.waiting):
        row.resting = row.id in left.resting
        passage, crossing = passages.get(row.id), crossings.get(row.id)
        row.automated = scenario.fleet.chosen.get(row.id, True)
        if passage:
            row.approach, row.arrival = passage.approach, passage.arrival(start)
            lanes = scenario.net.getEdge(passage.approach).getLanes()
            row.lane = lanes[0].getID() if len(lanes) == 1 else None
        if crossing:
            row.crossing, row.lane = crossing
            edge = scenario.net.getLane(crossing.lane).getEdge().getID()
            if edge != row.approach:  # it was rerouted, or teleported past its first junction
                row.approach, row.arrival = edge, None
        for record in ledger.records.get(row.id, ()):
            if record.lane == row.lane and row.case is None:
                row.platoon, row.case = record.platoon, record.case
        rows.append(row)
    return sorted(rows, key=lambda row: (row.arrival is None, row.arrival, row.id))


def _trips(scenario: Scenario, end: float, waiting: frozenset[str]) -> Iterator[tuple[Row, float]]:
    """Each vehicle's row so far, and where on its first edge it departed."""
    since = scenario.begin + scenario.settings.warm_up
    missing = {trip.id: trip for trip in scenario.trips}
    for info in outputs.trip_infos(scenario.folder):
        missing.pop(info["id"], None)
        depart, waited = float(info["depart"]), float(info["departDelay"])
        if depart < 0 and info["id"] not in waiting:
            continue  # it was to be set off by somebody who has not come
        due = round((depart if depart >= 0 else end) - waited, 3)
        delay = float(info["timeLoss"]) + waited
        kind, always = type_name(info["vType"], info["id"]), not scenario.settings.warm_up
        row = Row(info["id"], kind, "never inserted", always or due >= since, delay)
        if depart >= 0:
            finished = float(info["arrival"]) >= 0 and not info.get("vaporized")
            row.status = "finished" if finished else "unfinished"
            row.stops = int(info["waitingCount"])
        if depart >= 0 and "fuel_abs" in info:  # one from a saved state has no such device
            row.fuel, row.co2 = (float(info[key]) * _MILLIGRAM for key in ("fuel_abs", "CO2_abs"))
        yield row, max(0.0, float(info["departPos"]))
    if not scenario.options.get("max-depart-delay", "-1").startswith("-"):
        # SUMO discards vehicles that wait longer than this, and writes nothing about them.
        for trip in missing.values():
            if trip.due < end:
                row = Row(
                    trip.id, trip.kind.name, "never inserted", trip.due >= since, end - trip.due
                )
                yield row, 0.0


def write_rows(rows: Sequence[Row], naming: Naming, path: Path) -> None:
    """With the user's own names and clock, if they replay a file."""

    def cells(row: Row) -> dict[str, object]:
        arrival, crossing = (
            None if time is None else round(time - naming.clock, 3)
            for time in (row.arrival, row.crossing)
        )
        known = arrival is not None and crossing is not None
        return {name: getattr(row, name, None) for name in COLUMNS} | {
            "id": naming.vehicles.get(row.id, row.id),
            "lane": naming.lane(row.lane),
            "approach": naming.approach(row.approach),
            "arrival": arrival,
            "crossing": crossing,
            "delay": round((crossing or 0) - (arrival or 0), 3) if known else None,
            "trip_delay": round(row.trip_delay, 3),
            "measured": int(row.measured),
            "automated": int(row.automated),
            "braking": row.braking and round(row.braking, 2),
            "jerk": row.jerk and round(row.jerk, 2),
        }

    write_csv(path, COLUMNS, map(cells, rows))
