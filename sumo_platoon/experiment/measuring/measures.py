"""The traffic measures of one run. `docs/reference/results.md` defines them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from statistics import fmean, median
from typing import Any

import numpy as np

from sumo_platoon.experiment.measuring.jams import Jam
from sumo_platoon.experiment.measuring.people import Kerbs, walkers
from sumo_platoon.experiment.measuring.vehicle_rows import Row
from sumo_platoon.experiment.scenario import HOUR, Scenario

# A queue that stays above both of these as demand ends is taken to be growing.
SATURATED_QUEUE = 30  # vehicles
SATURATED_SHARE = 0.05  # of the demand
_CYCLE = 180.0  # s within which any signal lets a queue go that is not growing
_BUSY = 0.9  # of a junction's mean flow
_LULL = 120.0  # s; demand that stops this long before the duration ends has ended sooner
_ON_TIME = 0.5  # s; a vehicle with less delay never counts as queued


def traffic_measures(
    scenario: Scenario, rows: Sequence[Row], end: float, jams: Sequence[Jam], kerbs: Kerbs
) -> dict[str, Any]:
    people = walkers(scenario.folder, scenario.begin + scenario.settings.warm_up, kerbs)
    walked = {name: one.delay for name, one in people.items()}
    modes = {trip.id: trip.kind.mode for trip in scenario.trips}
    on_foot = {"walking": _delays(list(walked.values()))} if walked else {}
    measured = [row for row in rows if row.measured]
    statuses = Counter(row.status for row in measured)
    inserted = [row for row in measured if row.status != "never inserted"]
    flow, backlog = _flow(scenario, rows, end)
    cut_short = end < scenario.end or "end" in scenario.options  # so the drain says nothing
    drained = cut_short or all(row.status == "finished" or row.resting for row in measured)
    behind = not drained or backlog > max(SATURATED_QUEUE, SATURATED_SHARE * len(rows))
    return {
        **_delays([row.trip_delay for row in measured]),
        "finished": statuses["finished"],
        "unfinished": statuses["unfinished"],
        "never_inserted": statuses["never inserted"],
        **flow,
        "saturated": behind and all(drained and _kept_busy(scenario, rows, jam) for jam in jams),
        "mean_stops": _mean(row.stops for row in inserted),
        "mean_fuel": _mean(row.fuel for row in inserted),
        "mean_co2": _mean(row.co2 for row in inserted),
        "p95_braking": _p95(row.braking for row in inserted),
        "p95_jerk": _p95(row.jerk for row in inserted),
        "by_approach": _grouped(measured, lambda row: scenario.naming.approach(row.approach)),
        "by_type": _grouped(measured, lambda row: row.type),
        "by_driver": _grouped(measured, lambda row: "automated" if row.automated else "human"),
        "by_mode": _grouped(measured, lambda row: modes.get(row.id, "motor")) | on_foot,
        "persons": len(walked),
        "unfinished_persons": sum(not one.arrived for one in people.values()),
        "mean_person_delay": _mean(walked.values()),
        "max_person_wait": max((round(kerbs.longest.get(x, 0.0), 3) for x in walked), default=None),
    }


def _kept_busy(scenario: Scenario, rows: Sequence[Row], jam: Jam) -> bool:
    """Whether others used the junction meanwhile. If not, the jam says nothing about the demand."""
    edges = {edge.getID() for edge in scenario.net.getNode(jam.junction).getIncoming()}
    times = [row.crossing for row in rows if row.approach in edges and row.crossing is not None]
    during = sum(jam.time <= time <= jam.time + jam.seconds for time in times)
    return during > 1 and during / jam.seconds >= _BUSY * len(times) / (max(times) - min(times))


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _p95(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return float(np.percentile(known, 95)) if known else None


def _delays(delays: Sequence[float]) -> dict[str, float | None]:
    return {
        "vehicles": len(delays),
        "mean_delay": _mean(delays),
        "p95_delay": _p95(delays),
        "max_delay": max(delays, default=None),
    }


def _grouped(rows: Sequence[Row], key: Callable[[Row], str | None]) -> dict[str, Any]:
    groups = defaultdict(list)
    for row in rows:
        if (name := key(row)) is not None:
            groups[name].append(row.trip_delay)
    return {name: _delays(groups[name]) for name in sorted(groups)}


def _flow(scenario: Scenario, rows: Sequence[Row], end: float) -> tuple[dict[str, Any], int]:
    """Throughput and queues while demand reaches the stop lines, and the queue that stays."""
    due = {trip.id: trip.due for trip in scenario.trips}
    leads = [row.arrival - due[row.id] for row in rows if row.arrival is not None]
    lead = median(leads) if leads else 0.0
    first = scenario.begin + scenario.settings.warm_up + lead
    span = scenario.trips[-1].due - scenario.begin
    span = span if span < scenario.duration - _LULL else scenario.duration
    last = min(end, scenario.begin + span + lead)
    if not leads or last <= first:
        return dict.fromkeys(("throughput", "mean_queue", "max_queue")), 0
    waits = defaultdict(list)
    for row in rows:
        if row.arrival is not None and (row.crossing is not None or row.status != "finished"):
            left = end if row.crossing is None else row.crossing
            came = max(row.arrival, left - row.trip_delay)  # the rest was spent at a stop
            if left - came > _ON_TIME and came < last and left > first:
                waits[row.approach].append((max(first, came), min(last, left)))
    every = [wait for each in waits.values() for wait in each]
    crossed = sum(row.crossing is not None and first <= row.crossing < last for row in rows)
    measures = {
        "throughput": crossed * HOUR / (last - first),
        "mean_queue": sum(stop - start for start, stop in every) / (last - first),
        "max_queue": max(_queue(every, first, last)),
    }
    lately = last - min(_CYCLE, (last - first) / 2)
    return measures, sum(min(_queue(each, lately, last)) for each in waits.values())


def _queue(waits: Sequence[tuple[float, float]], since: float, until: float) -> Iterator[int]:
    """How many wait at `since`, and after each change before `until`."""
    changes = sorted([(start, 1) for start, _ in waits] + [(stop, -1) for _, stop in waits])
    before = sum(change for time, change in changes if time <= since)
    return accumulate((x for time, x in changes if since < time < until), initial=before)
