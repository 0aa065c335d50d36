"""What is played: the recordings of one or two runs, each with its roads."""

import gzip
import json
import math
import zlib
from pathlib import Path
from typing import Any

from sumo_platoon.control.network.reading import RAIL, is_lit, is_road, read_network
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.measuring.film import FILM, REACH
from sumo_platoon.experiment.scenario.preparation import NETWORK
from sumo_platoon.own_code import is_named
from sumo_platoon.report.study.comparison import best_baseline
from sumo_platoon.report.study.saved import Contender, Study
from sumo_platoon.report.study.wording import GROUPS, label

Reel = dict[str, Any]  # a run's recording, with its `title`, `note` and `scenery`
VIEW = 70.0  # m from the junction to the picture's edge
GROUND = {"grass": "#eef1eb", "path": "#d5d8dc", "road": "#4b5259", "paint": "#8b939b"}
LIGHTS = {"g": "#2ecc71", "y": "#ffd43b", "r": "#ff4d4d"}
COLOURS = {
    "automated": "#56b4e9",
    "human": "#ffffff",
    "bicycle": "#00c896",
    "tram": "#e69f00",
    "walking": "#e0359b",
}


def run_reel(folder: Path, note: str = "") -> Reel:
    if not (folder / FILM).exists():
        raise InputError(
            f"{folder} has no recording, as it was made before replays. Run it again to get one."
        )
    try:
        reel: Reel = json.loads(gzip.decompress((folder / FILM).read_bytes()))
        summary = json.loads((folder / "summary.json").read_bytes())
    except (OSError, EOFError, ValueError, zlib.error):
        raise InputError(f"The recording in {folder} is damaged. Run it again.") from None
    if len(reel["times"]) < 2:
        raise InputError(f"The run in {folder} ended before its recording began. Let it run on.")
    roads = scenery(read_network(folder / NETWORK), reel["centre"])
    note = ", ".join(filter(None, (note, f"seed {summary['seed']}")))
    return reel | {"title": summary["controller"], "note": note, "scenery": roads}


def study_reels(study: Study) -> list[Reel]:
    """A user's own or the first platoon controller, and the best baseline, on a middle setting."""
    done = [one for one in study.conditions if any(x.summaries for x in one.contenders)]
    if not done:
        raise InputError(f"{study.folder} has no finished run. Run the study's command again.")
    condition = done[len(done) // 2]
    judged = [x for x in condition.contenders if x.challenges and x.summaries]
    platoons = next(filter(_is_users, judged), next(iter(judged), None))
    pair = [one for one in (platoons, best_baseline(condition)) if one]
    seeds = set.intersection(*(set(one.summaries) for one in pair))
    pair, seed = (pair, min(seeds)) if seeds else (pair[:1], min(pair[0].summaries))
    return [
        run_reel(study.folder / run.folder, label({**condition.traffic, **one.control}))
        for one in pair
        for run in one.runs
        if run.seed == seed
    ]


def _is_users(contender: Contender) -> bool:
    return any(
        is_named(contender.runs[0].settings.get(key) or "") for key in ("code", "discipline")
    )


def legend(reels: list[Reel]) -> list[tuple[str, str]]:
    """The name and colour of each kind that appears."""
    kinds = {body["kind"] for reel in reels for body in reel["bodies"]}
    return [(GROUPS[kind], colour) for kind, colour in COLOURS.items() if kind in kinds]


def scenery(net: Any, centre: list[float]) -> dict[str, list[Any]]:
    """Areas and strips in drawing order, and stop lines with their lights, in m from the centre."""

    def local(shape: Any) -> list[tuple[float, float]]:
        return [(round(x - centre[0], 2), round(y - centre[1], 2)) for x, y, *_ in shape]

    def in_view(shape: list[tuple[float, float]]) -> bool:
        return bool(shape) and all(
            min(v) < REACH and max(v) > -REACH for v in zip(*shape, strict=True)
        )

    layers: list[list[Any]] = [[] for _ in range(4)]  # of colour, width and points; 0 is filled
    lines = []
    for node in net.getNodes():
        if in_view(shape := local(node.getShape() or ())) and shape[2:]:
            layers[0].append(("road", 0, shape))
    for lane in (lane for edge in net.getEdges() for lane in edge.getLanes()):
        if not in_view(shape := local(lane.getShape())):
            continue
        function, width = lane.getEdge().getFunction(), lane.getWidth()
        if function == "walkingarea" and shape[2:]:
            layers[3].append(("path", 0, shape))
        elif function == "crossing":
            layers[3].append(("paint", width, shape))
        elif not is_road(lane) and RAIL & lane.getPermissions():
            layers[3].append(("paint", 1.4, shape))
        elif not function:
            layers[1].append(("paint" if is_road(lane) else "path", width, shape))
            layers[2] += [("road", width - 0.2, shape)] * is_road(lane)
        lines += _stop_lines(lane, local)
    return {"shapes": [one for layer in layers for one in layer], "lines": lines}


def _stop_lines(lane: Any, local: Any) -> list[tuple[str, int, list[tuple[float, float]]]]:
    """A lane's links share its width, from right to left. A crossing has one at each end."""
    links = sorted(filter(is_lit, lane.getOutgoing()), key=lambda x: x.getTLLinkIndex())
    found = []
    for number, link in enumerate(links):
        ends, parts, width = [lane.getShape()[-2:]], (number, len(links)), lane.getWidth()
        if link.getTo().getFunction() == "crossing":
            over = link.getToLane()
            ends, parts, width = (
                [over.getShape()[-2:], over.getShape()[1::-1]],
                (0, 1),
                over.getWidth(),
            )
        for before, (x, y) in ends:
            span = max(math.dist(before, (x, y)), 1e-6)
            dx, dy = (before[1] - y) / span, (x - before[0]) / span
            sides = (width * ((parts[0] + side) / parts[1] - 0.5) for side in (0, 1))
            shape = local((x + dx * side, y + dy * side) for side in sides)
            found.append((link.getTLSID(), link.getTLLinkIndex(), shape))
    return found
