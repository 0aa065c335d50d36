"""Traffic volumes on a map: each turn of one junction, or the total at each of several."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from sumo_platoon.control.network.reading import is_driven, is_road
from sumo_platoon.control.site.movements import TURNS
from sumo_platoon.experiment.scenario.turns import TURN_NAMES, Turn, heading
from sumo_platoon.report.style import PALETTE, styled

_ROAD, _INK = "#5F6873", "#1C2530"
_SIDE, _AROUND = 4.6, 42.0  # inches, and m shown beyond the stop lines
_ARROWS = {"T": (0, 2.2), "L": (0, -1, -0.2 + 0.8j), "R": (0, -1, -0.2 - 0.8j)}  # along the lane
_CARD = {"boxstyle": "round,pad=0.3", "facecolor": "white", "edgecolor": "#C8CED6"}
_MOST_LABELS = 30


@styled()
def volume_map(net: Any, volumes: Mapping[Turn, float], names: Mapping[str, str]) -> Figure:
    """`volumes` are vehicles an hour, and `names` those of the approaches."""
    figure = Figure(figsize=(_SIDE, _SIDE))
    figure.set_layout_engine("none")
    axes = figure.add_axes((0, 0, 1, 1), facecolor="#EEF2EC", xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    totals = Counter[str]()
    for turn, volume in volumes.items():
        totals[turn.junction] += round(volume)
    if len(totals) == 1:
        _close_up(axes, net, volumes, names)
    else:
        _overview(axes, net, totals)
    for x, text, side in ((0.02, "Vehicles an hour", "left"), (0.98, "N ↑", "right")):
        axes.text(x, 0.02, text, transform=axes.transAxes, ha=side, color=_INK)
    return figure


def _frame(axes: Axes, points: list[complex], around: float) -> tuple[complex, float]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    reach = max(max(xs) - min(xs), max(ys) - min(ys)) / 2 + around
    axes.set_xlim(middle.real - reach, middle.real + reach)
    axes.set_ylim(middle.imag - reach, middle.imag + reach)
    return middle, reach


def _end(lane: Any) -> complex:
    return complex(*lane.getShape()[-1][:2])


def _close_up(
    axes: Axes, net: Any, volumes: Mapping[Turn, float], names: Mapping[str, str]
) -> None:
    by_edge: dict[Any, dict[str, float]] = defaultdict(dict)
    for turn, volume in volumes.items():
        by_edge[net.getEdge(turn.edge)][turn.letter] = volume
    middle, reach = _frame(axes, [_end(x) for edge in by_edge for x in edge.getLanes()], _AROUND)
    points = 72 * _SIDE / (2 * reach)  # to a metre
    lanes = [x for edge in net.getEdges(withInternal=False) for x in edge.getLanes()]
    shapes, widths = [x.getShape() for x in lanes], [x.getWidth() * points for x in lanes]
    colours = [_ROAD if is_driven(lane) else "#C8CED6" for lane in lanes]
    axes.add_collection(LineCollection(shapes, colors="white", linewidths=widths))
    axes.add_collection(
        LineCollection(shapes, colors=colours, linewidths=[x - 0.7 for x in widths])
    )
    outlines = [node.getShape() for node in net.getNodes() if len(node.getShape()) > 2]
    axes.add_collection(PolyCollection(outlines, facecolors=_ROAD, zorder=2))
    for edge, turns in by_edge.items():
        along = heading(edge)
        for lane in filter(is_driven, edge.getLanes()):
            _arrows(axes, lane, along)
        kerb = along * (1j if net.lefthand else -1j)
        spot = _end(edge.getLanes()[0]) - 0.42 * reach * along + 0.33 * reach * kerb - middle
        spot = middle + complex(
            *(max(-0.68 * reach, min(x, 0.68 * reach)) for x in (spot.real, spot.imag))
        )
        rows = [f"{name:<8}{turns[x]:>5,.0f}" for x, name in TURN_NAMES.items() if x in turns]
        text = "\n".join([names[edge.getID()][-22:], *rows])
        axes.text(spot.real, spot.imag, text, ha="center", va="center", ma="left", size=10.5,
                  family="monospace", color=_INK, bbox=_CARD)  # fmt: skip
        start = _end(edge.getLanes()[0]) - 0.42 * reach * along
        axes.plot([start.real, spot.real], [start.imag, spot.imag], color=_ROAD, linewidth=0.7)


def _arrows(axes: Axes, lane: Any, along: complex) -> None:
    """As they would be painted on the lane."""
    start = _end(lane) - 7.5 * along
    for turn in {TURNS.get(link.getDirection().lower()) for link in lane.getOutgoing()}:
        if turn in _ARROWS:
            path = [start, *(start + along * complex(3 + x) for x in _ARROWS[turn][1:])]
            axes.plot([x.real for x in path], [x.imag for x in path], color="white", linewidth=1.1)
            angle = math.degrees(cmath.phase(path[-1] - path[-2])) - 90
            axes.plot(path[-1].real, path[-1].imag, marker=(3, 0, angle), color="white", ms=4)


def _overview(axes: Axes, net: Any, totals: Counter[str]) -> None:
    spots = {name: complex(*net.getNode(name).getCoord()[:2]) for name in totals}
    _, reach = _frame(axes, list(spots.values()), 0.0)
    _, reach = _frame(axes, list(spots.values()), 0.2 * reach + _AROUND)
    shapes = [x.getShape() for edge in net.getEdges() for x in edge.getLanes() if is_road(x)]
    axes.add_collection(LineCollection(shapes, colors="#A9B1BB", linewidths=1.2))
    labelled: list[complex] = []
    for name, total in totals.most_common():
        spot, size = spots[name], 5 + 12 * math.sqrt(total / max(1, *totals.values()))
        axes.plot(spot.real, spot.imag, "o", ms=size, color=PALETTE[0], mec="white")
        if len(labelled) < _MOST_LABELS and all(abs(spot - x) > reach / 5 for x in labelled):
            labelled.append(spot)
            axes.annotate(f"{total:,}", (spot.real, spot.imag), (0, size / 2 + 5), ha="center",
                          textcoords="offset points", color=_INK, bbox=_CARD)  # fmt: skip
