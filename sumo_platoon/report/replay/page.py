"""The replay as one HTML file that opens offline."""

import json
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined

from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.report.replay.reels import COLOURS, GROUND, LIGHTS, VIEW, Reel, legend

PAGE = "replay.html"
_LARGEST = 4_800_000  # bytes of data


def write_page(folder: Path, title: str, reels: list[Reel]) -> Path:
    looks = {"view": VIEW, "ground": GROUND, "lights": LIGHTS, "colours": COLOURS}
    while len(data := json.dumps({**looks, "reels": reels}, separators=(",", ":"))) > _LARGEST:
        if min(len(reel["times"]) for reel in reels) < 4:
            break
        reels = list(map(_first_half, reels))
    assets = {
        name: files(__package__).joinpath(f"player.{name}").read_text("utf-8")
        for name in ("html", "js")
    }
    page = (
        Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
        .from_string(assets["html"])
        .render(
            title=title,
            reels=reels,
            legend=legend(reels),
            script=assets["js"],
            data=data.replace("<", "\\u003c"),  # no name can end the script
        )
    )
    write_atomically(folder / PAGE, page)
    return folder / PAGE


def _first_half(reel: Reel) -> Reel:
    frames = len(reel["times"]) // 2
    bodies = [
        body | {"poses": body["poses"][: 3 * (frames - body["first"])]}
        for body in reel["bodies"]
        if body["first"] < frames
    ]
    return reel | {"times": reel["times"][:frames], "bodies": bodies}
