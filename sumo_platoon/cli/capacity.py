"""`sumo-platoon capacity`."""

import sys
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated, Any

from sumo_platoon.api.progress import progress_bar
from sumo_platoon.cli import offline
from sumo_platoon.cli.options import Out, option
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.folders import fresh_folder
from sumo_platoon.experiment.inputs.limits import check_count
from sumo_platoon.experiment.inputs.vehicle_types import parse_shares
from sumo_platoon.model.vehicles import FULL_SPEED, REGION, TRUCK_SHARE

if TYPE_CHECKING:
    from sumo_platoon.model.capacity import Capacity, LaneCapacity

RATE = "0.25"
Rate = Annotated[
    str | None,
    option("--rate", "R,…", "Arrival rate λ of each lane, in 1/s. One means two lanes.", RATE),
]
Load = Annotated[
    str | None,
    option("--load", "L,…", "Find the rates that give each lane this load.", "use --rate"),
]
Trucks = Annotated[float, option("--trucks", "SHARE", "Share of trucks, from 0 to 1.")]
Fit = Annotated[
    float, option("--fit", "SHARE", "Recommend a region that fits this share, up to 1.")
]
Duration = Annotated[float, option("--duration", "S", "Time to simulate, in s.")]
Seed = Annotated[int, option("--seed", "N", "Seed of the arrivals.")]


def command(
    rate: Rate = None,
    load: Load = None,
    trucks: Trucks = TRUCK_SHARE,
    duration: Duration = 1_000_000,
    seed: Seed = 1,
    out: Out = None,
    region: offline.Region = REGION,
    fit: Fit = 0.99,
    speed: offline.Speed = FULL_SPEED,
    vehicle_types: offline.Types = None,
    separation: offline.Separation = "paper",
) -> None:
    """Find loads, delays and the region length that a demand needs, without SUMO."""
    from sumo_platoon.experiment.offline import save_capacity
    from sumo_platoon.model.capacity import capacity, lane_names, rates_for_loads

    if rate is not None and load is not None:
        raise InputError("--rate and --load both set the demand. Give one of them.")
    shares = parse_shares(vehicle_types or (), trucks)
    table = offline.separation_table(separation, list(shares), speed)
    if load is None:
        rates = _per_lane("--rate", RATE if rate is None else rate)
    else:
        rates = rates_for_loads(_per_lane("--load", load), shares=shares, separation=table)
    offline.check_setup(table, lane_names(len(rates)), out)
    choices: dict[str, Any] = {"speed": speed, "region": region, "fit": fit}
    choices |= {"duration": duration, "seed": seed}
    with progress_bar("Simulating the schedule"):
        result = capacity(rates, shares=shares, separation=table, **choices)
    folder = fresh_folder(out, "capacity")
    types = [{**asdict(kind), "share": share} for kind, share in shares.items()]
    warnings = offline.overlaps(table, list(shares), speed) + _warnings(result, duration)
    save_capacity(folder, result, {"rate": rates, **choices, "types": types}, table, warnings)
    _show(result, region, fit)
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    if result.recommended_region:
        from sumo_platoon.report.capacity_figure import draw_capacity

        draw_capacity(folder)
    print(f"Results are in {folder}")


def _per_lane(flag: str, text: str) -> list[float]:
    values = offline.numbers(flag, text)
    check_count("lanes", len(values), flag)
    return values * 2 if len(values) == 1 else values


def _warnings(result: "Capacity", duration: float) -> list[str]:
    if not result.recommended_duration or duration >= result.recommended_duration:
        return []
    return [
        f"At a load of {result.total_load:.4f}, {duration:,.0f} s is short: the means may be well "
        "off, and their intervals too narrow. "
        f"Use a --duration of {result.recommended_duration:.0f} or more."
    ]


def _show(result: "Capacity", region: float, fit: float) -> None:
    columns = [_cells(lane, region, fit) for lane in result.lanes]
    rows = {
        label: [column[label] or "-" for column in columns]
        for label in columns[0]
        if any(column[label] for column in columns)
    }
    margin = max(map(len, rows))
    width = 3 + max(len(cell) for cells in rows.values() for cell in cells)
    for label, cells in rows.items():
        print(label.ljust(margin) + "".join(cell.rjust(width) for cell in cells))
    print(f"\nTotal load {result.total_load:.4f}: {'stable' if result.stable else 'unstable'}.")
    if not result.stable:
        print(
            "At 1 or more, queues grow without bound: there is no mean delay, and no region fits."
        )
        return
    print(f"Capacity estimate for {region:g} m: {result.capacity_estimate:.1f} vehicles held.")
    if result.recommended_region:
        print(
            f"A region of {result.recommended_region} m fits {100 * fit:g}% of the vehicles on "
            "every lane. ± is a 95% interval."
        )


def _cells(lane: "LaneCapacity", region: float, fit: float) -> dict[str, str]:
    """One lane's column. What was not measured is empty."""
    return {
        "Lane": lane.lane,
        "Rate (1/s)": f"{lane.rate:.5g}",
        "Flow (vehicles/h)": f"{lane.flow:.0f}",
        "Load": f"{lane.load:.4f}",
        "Vehicles simulated": f"{lane.vehicles:,}" if lane.vehicles else "",
        "Mean delay (s)": _interval(lane.mean_delay, lane.mean_delay_margin),
        "Mean queue (vehicles)": _interval(lane.mean_queue, lane.mean_queue_margin),
        f"Unsuitable at {region:g} m": "" if lane.unsuitable is None else f"{lane.unsuitable:.1%}",
        f"Region for {100 * fit:g}% (m)": str(lane.recommended_region or ""),
    }


def _interval(mean: float | None, margin: float | None) -> str:
    return " ± ".join(f"{value:.2f}" for value in (mean, margin) if value is not None)
