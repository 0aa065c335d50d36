"""The paper's capacity figure: unsuitable trajectories against the control region's length."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.report.style import PALETTE, save, styled

_REGIMES = (
    ("realistic", "unsuitable", "p_queue_over_n1", "P(Q > N₁), share of time"),
    ("infinite", "unsuitable_infinite", "p_queue_over_n2", "P(Q > N₂), share of time"),
)
_VISIBLE = 0.001  # the tail below this share is left off


@styled()
def draw_capacity(folder: Path) -> Path:
    """A row for each lane that had traffic, from a folder that `capacity` wrote."""
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    points = read_csv(folder / "curves.csv")
    lanes = [lane for lane in summary["lanes"] if lane["vehicles"]]
    figure = Figure(figsize=(10, 3.2 * len(lanes)))
    rows = figure.subplots(len(lanes), 2, sharex="row", sharey=True, squeeze=False)
    for lane, row in zip(lanes, rows, strict=True):
        own = [point for point in points if point["lane"] == lane["lane"]]
        _draw_lane(row, lane, own, summary["settings"]["fit"])
    return save(figure, folder / "capacity")


def _draw_lane(
    row: Sequence[Axes], lane: dict[str, Any], points: list[dict[str, str]], fit: float
) -> None:
    curves = {key: [float(point[key]) for point in points] for key in points[0]}
    lengths, enough = curves["region"], lane["recommended_region"]
    end = next(
        x for x, share in zip(lengths, curves["unsuitable"], strict=True) if share < _VISIBLE
    )
    demand = f"Lane {lane['lane']}, rate {lane['rate']:.4g}/s, load {lane['load']:.4f}"
    for axes, (regime, share, chance, label) in zip(row, _REGIMES, strict=True):
        axes.plot(lengths, curves[share], label="Unsuitable trajectories", zorder=3)
        axes.plot(lengths, curves[chance], label=label, color=PALETTE[4], linewidth=1)
        axes.set(
            title=f"{demand}: {regime} acceleration",
            xlabel="Length of the control region (m)",
            xlim=(0, max(end, 1.1 * enough)),
            ylim=(0, 1.02),
        )
    advice = f"{enough} m fits {100 * fit:g}%"
    row[0].plot(
        [enough], [1 - fit], "o", color="black", ms=4, label=advice, zorder=4, clip_on=False
    )
    row[0].set_ylabel("Share")
    for axes in row:
        axes.legend(loc="upper right", frameon=True, framealpha=1)
