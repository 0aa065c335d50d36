"""The drawings of `inspect`: a map of the network, and each junction's regions and conflicts."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from sumo_platoon.control.network.reading import connections_through, is_road
from sumo_platoon.control.site.layout import Layout, turn
from sumo_platoon.control.site.movements import Movement
from sumo_platoon.control.site.sites import Site
from sumo_platoon.control.site.survey import Finding
from sumo_platoon.report.style import PALETTE, styled

Points = NDArray[np.float64]
MOST_LABELS = 25  # junction ids on the map
_ROAD, _INK = "#E0E0E0", "#222222"
_AROUND = 14.0  # m of road shown around the junction
_LONGEST_LABEL = 24  # characters
_BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}
_KINDS: dict[str, dict[str, Any]] = {
    "cross": {"marker": "x", "color": _INK, "label": "cross"},
    "merge": {"marker": "o", "color": _INK, "markerfacecolor": "white", "label": "merge"},
    "diverge": {"marker": ".", "color": "#888888", "label": "diverge"},
    "sweep": {"marker": "^", "color": PALETTE[4], "label": "sweep (buses touch, cars do not)"},
}


@styled()
def network_figure(net: Any, findings: Sequence[Finding], layouts: Sequence[Layout]) -> Figure:
    figure = Figure(figsize=(11, 9.5) if len(findings) > MOST_LABELS else (8, 7))
    axes = figure.subplots()
    _draw_roads(axes, net.getEdges(withInternal=False), 1.0)
    regions = [shape for layout in layouts for shape in _region(layout.site)]
    axes.add_collection(LineCollection(regions, colors=PALETTE[5], label="control region"))
    chosen = {node for layout in layouts for node in layout.site.nodes}
    groups = {
        "controlled": ("o", 4, PALETTE[0], [f for f in findings if f.id in chosen]),
        "cannot be controlled": ("X", 7, PALETTE[1], [f for f in findings if f.refusal]),
        "can be, with --junction": (
            *("o", 1.5 if len(findings) > MOST_LABELS else 3, PALETTE[6]),
            [f for f in findings if f.id not in chosen and not f.refusal],
        ),
    }
    for label, (marker, size, colour, members) in groups.items():
        if members:
            x, y = np.array([net.getNode(found.id).getCoord() for found in members]).T
            axes.plot(x, y, marker, markersize=size, color=colour, label=label)
    for number, layout in enumerate(layouts, 1):
        _draw_site(axes, number, layout.site)
    # The busiest of those that could be added, as far as their names do not overlap.
    spacing = max(np.ptp(np.reshape(net.getBoundary(), (2, 2)), axis=0)) / 9
    labelled = [net.getNode(node).getCoord() for node in chosen if len(findings) > MOST_LABELS]
    others = [net.getNode(f.id) for f in findings if f.id not in chosen and not f.refusal]
    most = len(labelled) + MOST_LABELS
    for node in sorted(others, key=lambda one: -len(connections_through(one))):
        x, y = node.getCoord()
        clear = all(abs(x - a) > spacing or abs(y - b) > spacing / 4 for a, b in labelled)
        if clear and len(labelled) < most and len(connections_through(node)) > 2:
            labelled.append((x, y))
            axes.annotate(
                _short(node.getID()),
                (x, y),
                (4, -9),
                textcoords="offset points",
                size=7,
                bbox=_BACKING,
            )
    _frame(axes, "Sites, by number, and their control regions")
    figure.legend(loc="outside lower center", ncols=4)
    return figure


@styled()
def junction_figure(layout: Layout, names: Mapping[str, str]) -> Figure:
    """Placed by hand and without ticks, which take most of the time that a drawing needs."""
    side = min(max(5.5, 0.22 * len(layout.site.interior.movements) + 1.5), 14)
    figure = Figure(figsize=(2.1 * side, side + 0.5))
    figure.set_layout_engine("none")
    width, height = figure.get_size_inches()
    plan, table = (
        figure.add_axes(
            (
                left / width,
                below / height,
                (side - 0.3 - below) / width,
                (side - 0.3 - below) / height,
            ),
            xticks=[],
            yticks=[],
        )
        for left, below in ((0.3, 0.45), (side + 1.1, 1.1))
    )
    roads = dict.fromkeys(_edge(layout.site, lane) for lane in layout.site.approaches)
    by_road = {road: PALETTE[index % len(PALETTE)] for index, road in enumerate(roads)}
    colours = {lane: by_road[_edge(layout.site, lane)] for lane in layout.site.approaches}
    _draw_plan(plan, layout, colours)
    _draw_table(table, layout, colours)
    figure.text(0.3 / width, 1 - 0.3 / height, f"The site of {_short(layout.title, 90)}", size=11)
    streets = [Line2D([], [], color=x, lw=4, label=names.get(k, k)) for k, x in by_road.items()]
    plan.legend(handles=streets, loc="lower left", frameon=True, edgecolor="none", fontsize=8)
    present = {meeting.kind for meeting in layout.meetings}
    keys = [Line2D([], [], linestyle="", **look) for k, look in _KINDS.items() if k in present]
    if keys:
        figure.legend(handles=keys, loc="lower center", ncols=len(keys))
    return figure


def _draw_site(axes: Axes, number: int, site: Site) -> None:
    inside = [_shape(site, lane) for lane in site.interior.lanes]
    axes.add_collection(LineCollection(inside, colors=PALETTE[0], linewidths=2.5))
    x, y = np.vstack(inside).max(axis=0)
    badge = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": PALETTE[0]}
    axes.annotate(str(number), (x, y), (4, 4), textcoords="offset points", size=8, bbox=badge)


def _draw_plan(axes: Axes, layout: Layout, colours: dict[str, str]) -> None:
    site = layout.site
    paths = {movement: _path(site, movement) for movement in site.interior.movements}
    shapes, inks = [_shape(site, lane) for lane in colours], list(colours.values())
    axes.add_collection(LineCollection(shapes, colors=inks, linewidths=5, alpha=0.6))
    inks = [colours[movement.source] for movement in paths]
    axes.add_collection(LineCollection(list(paths.values()), colors=inks, linewidths=1.3))
    for (lane, colour), shape in zip(colours.items(), shapes, strict=True):
        back = shape[-2] - shape[-1]
        x, y = shape[-1] + (4 + 5 * (layout.number(lane) % 2)) * back / max(
            float(np.hypot(*back)), 1e-9
        )
        badge = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": colour}
        axes.text(x, y, str(layout.number(lane)), ha="center", va="center", size=7, bbox=badge)
    for kind in ("cross", "merge"):
        spots = [
            paths[first][-1]
            if kind == "merge" and first.target == second.target
            else _nearest(paths[first], paths[second])
            for first, second, found in layout.meetings
            if found == kind
        ]
        axes.plot(*np.reshape(spots, (-1, 2)).T, linestyle="", markersize=5, **_KINDS[kind])
    points = np.vstack(list(paths.values()))
    low, high = points.min(axis=0), points.max(axis=0)
    (x, y), reach = (low + high) / 2, (high - low).max() / 2 + _AROUND
    near = [edge for node in site.nodes for edge in _edges_near(site.net.getNode(node))]
    _draw_roads(axes, dict.fromkeys(near), 5.0)
    axes.set_title(
        f"Approach lanes, by number, and their movements. {2 * reach:.0f} m across.", y=1
    )
    axes.set(xlim=(x - reach, x + reach), ylim=(y - reach, y + reach))
    axes.spines[:].set(visible=True, color=_ROAD)


def _draw_table(axes: Axes, layout: Layout, colours: dict[str, str]) -> None:
    movements = layout.site.interior.movements
    places = {movement: place for place, movement in enumerate(movements)}
    for kind, look in _KINDS.items():
        pairs = [(places[a], places[b]) for a, b, found in layout.meetings if found == kind]
        cells = np.reshape([*pairs, *(pair[::-1] for pair in pairs)], (-1, 2))
        axes.plot(*cells.T, linestyle="", markersize=5, **look)
    names = [f"{layout.number(movement.source)} {turn(movement)}" for movement in movements]
    last = len(names) - 0.5
    for place, (name, movement) in enumerate(zip(names, movements, strict=True)):
        look = {"size": 8, "color": colours[movement.source]}
        axes.text(-0.5, place, f"{name}  ", look, ha="right", va="center")
        axes.text(place, last, f"{name}  ", look, ha="center", va="top", rotation=90)
    rules: list[list[tuple[float, float]]] = [[(-0.5, n), (last, n)] for n in range(len(names))]
    rules += [[point[::-1] for point in rule] for rule in rules]
    axes.add_collection(LineCollection(rules, colors=_ROAD, linewidths=0.6, zorder=1))
    axes.set(xlim=(-0.5, last), ylim=(last, -0.5))
    axes.set_title("Conflicts. Unmarked pairs may go at the same time.", y=1)


def _edges_near(node: Any, hops: int = 2) -> Iterator[Any]:
    for edge in (*node.getIncoming(), *node.getOutgoing()):
        yield edge
        for other in {edge.getFromNode(), edge.getToNode()} - {node} if hops else ():
            yield from _edges_near(other, hops - 1) if edge.getLength() < 4 * _AROUND else ()


def _draw_roads(axes: Axes, edges: Iterable[Any], width: float) -> None:
    lanes = (lane for edge in edges for lane in edge.getLanes())
    shapes = [lane.getShape() for lane in lanes if is_road(lane)]
    axes.add_collection(LineCollection(shapes, colors=_ROAD, linewidths=width, zorder=1))


def _frame(axes: Axes, title: str) -> None:
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(title=title, xlabel="x (m)", ylabel="y (m)")
    axes.ticklabel_format(useOffset=False)
    axes.grid(False)


def _region(site: Site) -> list[Points]:
    """The part of each lane that lies in the region."""
    return [
        _sampled(_shape(site, lane), start / max(site.roads.length(lane), 1e-9))
        for lane, start in site.entries.items()
    ]


def _edge(site: Site, lane: str) -> str:
    return str(site.net.getLane(lane).getEdge().getID())


def _shape(site: Site, lane: str) -> Points:
    return np.array(site.net.getLane(lane).getShape(), dtype=float)


def _path(site: Site, movement: Movement) -> Points:
    ends = _shape(site, movement.source)[-1], _shape(site, movement.target)[0]
    changed = {change.lane for change in movement.changes}
    inside = [_shape(site, lane) for lane, _ in movement.pieces[1:-1] if lane not in changed]
    return _sampled([ends[0], *(point for shape in inside for point in shape), ends[1]])


def _sampled(shape: Iterable[Any], start: float = 0.0, count: int = 80) -> Points:
    """Evenly spaced points, from the share `start` of the shape's length to its end."""
    points = np.array(list(shape), dtype=float)
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    wanted = np.linspace(start * along[-1], along[-1], count)
    return np.column_stack([np.interp(wanted, along, column) for column in points.T])


def _nearest(first: Points, second: Points) -> Points:
    distances = np.linalg.norm(first[:, None] - second, axis=2)
    i, j = np.unravel_index(distances.argmin(), distances.shape)
    return np.array((first[i] + second[j]) / 2)


def _short(name: str, longest: int = _LONGEST_LABEL) -> str:
    return name if len(name) <= longest else name[: longest - 1] + "…"
