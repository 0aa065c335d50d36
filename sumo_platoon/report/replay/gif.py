"""The middle of a replay as a GIF, for slides and READMEs."""

import io
import math
from bisect import bisect_right
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont

from sumo_platoon.experiment.folders import write_atomically
from sumo_platoon.report.replay.reels import COLOURS, GROUND, LIGHTS, VIEW, Reel, legend

GIF = "replay.gif"
_LENGTH, _STEP, _PACE = 48.0, 0.2, 4  # s in all, s to a frame, and times real time
_SIDE, _BAND, _GAP = 420, 30, 10  # px
_FINE = 2  # pixels drawn to one that is shown, which smooths edges
_INK = "#1c2530"


def write_gif(folder: Path, reels: list[Reel]) -> Path:
    first, last = max(x["times"][0] for x in reels), min(x["times"][-1] for x in reels)
    start = max(first, (first + last - _LENGTH) / 2)
    count = max(1, int((min(last, start + _LENGTH) - start) / _STEP))
    grounds = list(map(_ground, reels))
    frames = (_frame(reels, grounds, start, start + n * _STEP) for n in range(count))
    palette = _palette()
    head, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    data = io.BytesIO()
    head.save(data, "GIF", save_all=True, append_images=rest, duration=1000 * _STEP / _PACE, loop=0)
    write_atomically(folder / GIF, data.getvalue())
    return folder / GIF


def still(reel: Reel) -> Image.Image:
    """Its first frame."""
    return _scene(reel, _ground(reel), 0, 0.0).reduce(_FINE)


def _palette() -> Image.Image:
    """Every colour, and its blends with those that it can lie on."""
    colours = [*GROUND.values(), *LIGHTS.values(), *COLOURS.values(), _INK]
    pairs = [(one, under) for one in colours for under in (*GROUND.values(), "#ffffff")]
    values = [
        round(a + (b - a) * share)
        for one, under in pairs
        for share in (0, 0.33, 0.67)
        for a, b in zip(bytes.fromhex(one[1:]), bytes.fromhex(under[1:]), strict=True)
    ]
    image = Image.new("P", (1, 1))
    image.putpalette(values)
    return image


def _trace(pen: ImageDraw.ImageDraw, colour: str, width: float, points: Iterable[Any]) -> None:
    scale = _FINE * _SIDE / (2 * VIEW)
    pixels = [((VIEW + x) * scale, (VIEW - y) * scale) for x, y in points]
    if width:
        pen.line(pixels, colour, round(width * scale), joint="curve")
    else:
        pen.polygon(pixels, colour)


def _ground(reel: Reel) -> Image.Image:
    image = Image.new("RGB", (_FINE * _SIDE,) * 2, GROUND["grass"])
    for colour, width, points in reel["scenery"]["shapes"]:
        _trace(ImageDraw.Draw(image), GROUND[colour], width, points)
    return image


def _frame(reels: list[Reel], grounds: list[Image.Image], start: float, time: float) -> Image.Image:
    image = Image.new("RGB", (len(reels) * (_SIDE + _GAP) - _GAP, _SIDE + 2 * _BAND), "white")
    pen, font = ImageDraw.Draw(image), ImageFont.truetype(findfont("DejaVu Sans"), 14)
    for index, (reel, ground) in enumerate(zip(reels, grounds, strict=True)):
        left, times = index * (_SIDE + _GAP), reel["times"]
        frame = min(bisect_right(times, time), len(times) - 1) - 1
        share = (time - times[frame]) / (times[frame + 1] - times[frame])
        image.paste(_scene(reel, ground.copy(), frame, share).reduce(_FINE), (left, _BAND))
        delay = reel["delays"][frame] - reel["delays"][bisect_right(times, start) - 1]
        pen.text((left + 2, _BAND / 2), reel["title"], _INK, font, "lm")
        pen.text((left + _SIDE - 2, _BAND / 2), f"Delay {delay:,.0f} s", _INK, font, "rm")
    x, y, small = 2.0, _SIDE + 1.5 * _BAND, font.font_variant(size=12 if reels[1:] else 9)
    for name, colour in legend(reels):
        pen.rectangle((x, y - 4, x + 12, y + 4), colour, _INK)
        pen.text((x + 17, y), name, _INK, small, "lm")
        x += 28 + small.getlength(name)
    return image


def _scene(reel: Reel, image: Image.Image, frame: int, share: float) -> Image.Image:
    pen = ImageDraw.Draw(image)
    states = {
        name: [x for at, x in all_ if at <= frame][-1]
        for name, all_ in reel["lights"].items()
        if all_
    }
    for signal, link, points in reel["scenery"]["lines"]:
        if signal in states and (colour := LIGHTS.get(states[signal][link].lower())):
            _trace(pen, colour, 0.9, points)
    for body in reel["bodies"]:
        if 0 <= (at := 3 * (frame - body["first"])) < len(body["poses"]) - 3:
            _trace(pen, COLOURS[body["kind"]], 0, _outline(body, body["poses"][at : at + 6], share))
    return image


def _outline(body: dict[str, Any], poses: list[int], share: float) -> list[tuple[float, float]]:
    x, y = ((poses[n] + (poses[n + 3] - poses[n]) * share) / 10 for n in (0, 1))
    if body["kind"] == "walking":
        return [
            (x + 0.7 * math.cos(n * math.pi / 4), y + 0.7 * math.sin(n * math.pi / 4))
            for n in range(8)
        ]
    angle = math.radians(poses[2] + ((poses[5] - poses[2] + 180) % 360 - 180) * share)
    (length, width), dx, dy = body["size"], math.sin(angle), math.cos(angle)
    corners = ((0, width / 2), (0, -width / 2), (length, -width / 2), (length, width / 2))
    return [(x - back * dx + side * dy, y - back * dy - side * dx) for back, side in corners]
