"""Position and speed diagrams of a saved plan, with a panel for each lane."""

import json
import textwrap
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.report.style import save, styled, type_colours

WINDOW = 240.0  # s; lines merge into a smear in a longer view
MOST_PANELS = 8
_POINTS = 17  # along a segment that bends

Row = dict[str, str]
Track = NDArray[np.float64]  # rows of time, position and speed


@styled()
def draw_plan(folder: Path, window: tuple[float, float] | None = None) -> None:
    """Draw `window` (s). By default that is everything, or the time around the longest delay."""
    settings = json.loads((folder / "summary.json").read_text(encoding="utf-8"))["settings"]
    region, speed = settings["region"], settings["speed"]
    vehicles = read_csv(folder / "vehicles.csv")
    segments: dict[str, list[Row]] = defaultdict(list)
    for row in read_csv(folder / "segments.csv"):
        segments[row["id"]].append(row)
    spans = {name: (float(s[0]["start"]), float(s[-1]["end"])) for name, s in segments.items()}
    start, end = window or _default_window(vehicles, list(spans.values()))
    firsts = [
        segments[name][0] for name, span in spans.items() if span[0] < end and span[1] > start
    ]
    reach = 1.04 * max([region, *(-float(first["position"]) for first in firsts)])
    latest = end + reach / speed  # the last arrival that comes into view
    shown = [v for v in vehicles if float(v["arrival"]) < latest and float(v["crossing"]) > start]
    tracks = {v["id"]: _track(segments[v["id"]], reach) for v in shown}
    counts = Counter(vehicle["lane"] for vehicle in vehicles)
    lanes = sorted(lane for lane, _ in counts.most_common(MOST_PANELS))
    colours = type_colours([vehicle["type"] for vehicle in vehicles])
    for name, column, label, limits in (
        ("positions", 1, "Position (m); 0 is the stop line", (-reach, 0.02 * reach)),
        ("speeds", 2, "Speed (m/s)", (-0.04 * speed, 1.04 * speed)),
    ):
        figure = Figure(figsize=(10, 0.9 + 2.7 * len(lanes)))
        panels = figure.subplots(len(lanes), sharex=True, squeeze=False)[:, 0]
        keys = [Line2D([], [], color=colour, label=kind) for kind, colour in colours.items()]
        for lane, axes in zip(lanes, panels, strict=True):
            for kind, colour in reversed(colours.items()):
                own = [v["id"] for v in shown if (v["lane"], v["type"]) == (lane, kind)]
                # A car often has exactly the speed of the truck ahead, and would hide its line.
                width = 2.1 if name == "speeds" and kind != next(iter(colours)) else 0.9
                lines = [tracks[vehicle][:, [0, column]] for vehicle in own]
                axes.add_collection(LineCollection(lines, colors=colour, linewidths=width))
            title = textwrap.shorten(f"Lane {lane}", 90, placeholder="…")
            axes.set(title=title, ylabel=label, xlim=(start, end), ylim=limits)
            axes.ticklabel_format(axis="x", style="plain", useOffset=False)
        if name == "positions":
            marks = [_mark_region(axes, region) for axes in panels]
            keys.append(marks[0])
        panels[-1].set_xlabel(_caption(len(shown), len(vehicles), len(lanes), len(counts)))
        figure.legend(keys, [str(k.get_label()) for k in keys], loc="outside upper right", ncols=6)
        save(figure, folder / name)


def _mark_region(axes: Axes, region: float) -> Line2D:
    return axes.axhline(-region, color="0.3", lw=0.8, ls="--", label="start of the region")


def _caption(shown: int, vehicles: int, panels: int, lanes: int) -> str:
    notes = [f"{shown:,} of {vehicles:,} vehicles are in this period"] if shown < vehicles else []
    if panels < lanes:
        notes.append(f"the {panels} busiest of {lanes} lanes are drawn")
    return "; ".join(["Time (s)", *notes])


def _default_window(vehicles: list[Row], spans: list[tuple[float, float]]) -> tuple[float, float]:
    first, last = min(start for start, _ in spans), max(end for _, end in spans) + 1
    worst = max(vehicles, key=lambda vehicle: float(vehicle["delay"]))
    length = max(WINDOW, 2 * float(worst["delay"]))
    middle = (float(worst["arrival"]) + float(worst["crossing"])) / 2
    start = max(first, min(middle - length / 2, last - length))
    return start, min(start + length, last)


def _track(segments: list[Row], reach: float) -> Track:
    """From `reach` m before the line. Until its first segment, a vehicle is at full speed."""
    start, position, speed = (float(segments[0][key]) for key in ("start", "position", "speed"))
    parts = [np.array([[start - (reach + position) / speed, -reach, speed]])]
    for row in segments:
        start, end, position, speed, accel = (
            float(row[key]) for key in ("start", "end", "position", "speed", "accel")
        )
        span = np.linspace(0, end - start, _POINTS if accel else 2)
        driven = (speed + accel * span / 2) * span
        parts.append(np.column_stack([start + span, position + driven, speed + accel * span]))
    return np.concatenate(parts)
