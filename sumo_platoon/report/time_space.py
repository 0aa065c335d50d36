"""Time-space diagrams, from a run folder's trajectories.json."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sumo_platoon.report.style import save, styled, type_colours

Trajectories = Mapping[str, Any]  # the content of trajectories.json
MOST_LANES = 4
MOST_TYPES = 6  # in the legend
_LIGHTS = {"green": "#2E9E4F", "yellow": "#F2C200", "red": "#CC2222"}
_PLANNED = "#C9C9C9"
_SLOWED = 0.75  # of a vehicle's top speed
_NEAREST, _FURTHEST, _PAST_LINE = 300.0, 1000.0, 40.0  # m shown


def read_trajectories(folder: Path) -> Trajectories:
    document: Trajectories = json.loads((folder / "trajectories.json").read_bytes())
    return document


def save_diagram(folder: Path) -> Path:
    """Write time-space.png and .pdf into a run's folder."""
    return save(diagram([read_trajectories(folder)]), folder / "time-space")


@styled()
def diagram(
    runs: Sequence[Trajectories], titles: Sequence[str] | None = None, names: Mapping[str, str] = {}
) -> Figure:
    """A column for each run and a row for each of the busiest lanes, all on the same scales.

    `names` are those of the approaches, by edge.
    """
    vehicles = [vehicle for run in runs for vehicle in run["vehicles"] if vehicle["lane"]]
    busiest = Counter(vehicle["lane"] for vehicle in vehicles).most_common(MOST_LANES)
    lanes = sorted(lane for lane, _ in busiest) or [""]
    shown = [vehicle for vehicle in vehicles if vehicle["lane"] in lanes]
    colours = type_colours([vehicle["type"] for vehicle in shown])
    figure = Figure(figsize=(max(9.0, 5.0 * len(runs)), 0.9 + 2.3 * len(lanes)))
    grid = figure.subplots(len(lanes), len(runs), sharex=True, sharey=True, squeeze=False)
    for column, run in enumerate(runs):
        title = titles[column] if titles else run["controller"]
        for row, lane in enumerate(lanes):
            _draw_lane(grid[row, column], run, lane, colours)
            edge, _, index = lane.rpartition("_")
            place = f"{names[edge]}, lane {index}" if edge in names else f"lane {lane}"
            grid[row, column].set_title(
                f"{title}, {place}" if lane else "No vehicle neared the junction"
            )
        grid[-1, column].set_xlabel("Time (s)")
    starts, ends = zip(*(run["window"] for run in runs), strict=True)
    grid[0, 0].set(xlim=(min(starts), max(ends)), ylim=(-_reach(shown), _PAST_LINE))
    figure.supylabel("Position from the stop line (m)", fontsize="medium")
    _legend(figure, colours, any(vehicle["planned"] for vehicle in shown))
    return figure


def _draw_lane(axes: Axes, run: Trajectories, lane: str, colours: Mapping[str, str]) -> None:
    vehicles = [vehicle for vehicle in run["vehicles"] if vehicle["lane"] == lane]
    planned = [_points(vehicle, "planned") for vehicle in vehicles if vehicle["planned"]]
    axes.add_collection(LineCollection([p for p in planned if p], colors=_PLANNED, linewidths=2.8))
    driven = [_points(vehicle, "driven") for vehicle in vehicles]
    by_type = [colours[vehicle["type"]] for vehicle in vehicles]
    axes.add_collection(LineCollection(driven, colors=by_type, linewidths=1.0))
    axes.axhline(0, color="black", linewidth=0.8)
    changes = run["lights"].get(lane, [])
    ends = [*(time for time, _ in changes[1:]), run["window"][1]]
    for (start, light), end in zip(changes, ends, strict=False):
        axes.hlines(0, start, end, colors=_LIGHTS[light], linewidth=3, zorder=3)


def _points(vehicle: Mapping[str, Any], key: str) -> list[tuple[float, float]]:
    return [(t, x) for t, x in zip(vehicle["time"], vehicle[key], strict=True) if x is not None]


def _reach(vehicles: Sequence[Mapping[str, Any]]) -> float:
    """Far enough back to show where vehicles slow down, if the road is that long."""
    road = slowed = 0.0
    for vehicle in vehicles:
        places = vehicle["driven"]
        moves = [after - before for before, after in pairwise(places)]
        limit = _SLOWED * max(moves, default=0.0)
        slow = (place for place, move in zip(places, moves, strict=False) if move < limit)
        road, slowed = max(road, -places[0]), max(slowed, -next(slow, 0.0))
    return min(road or _NEAREST, _FURTHEST, max(_NEAREST, 1.25 * slowed))


def _legend(figure: Figure, colours: Mapping[str, str], planned: bool) -> None:
    entries = {name: Line2D([], [], color=colour) for name, colour in colours.items()}
    if len(entries) > MOST_TYPES:
        entries = {"driven, coloured by type": Line2D([], [], color="black")}
    if planned:
        entries["as planned"] = Line2D([], [], color=_PLANNED, linewidth=2.8)
    if entries:
        figure.legend(entries.values(), entries, loc="outside upper right", ncols=len(entries))
