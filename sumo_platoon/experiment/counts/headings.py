"""What a heading or a row's label in a count sheet means."""

import re
from dataclasses import dataclass

_POINTS = {"north": "N", "east": "E", "south": "S", "west": "W"}
_OPPOSITE = dict(zip("NESW", "SWNE", strict=True))
_TURNS = {
    "L": ("l", "lt", "left", "lefts"),
    "T": ("t", "th", "thr", "thru", "through", "straight", "ahead"),
    "R": ("r", "rt", "right", "rights", "rtor"),
    "U": ("u", "ut", "uturn", "uturns", "utrn"),
}
_KINDS = {
    "other": ("total", "totals", "sum", "unassigned", "unknown", "phf"),
    "people": ("ped", "peds", "pedestrian", "pedestrians"),
    "bicycles": ("bike", "bikes", "bicycle", "bicycles", "cyclists"),
    "heavy": ("heavy", "heavies", "hv", "hgv", "hgvs", "truck", "trucks", "bus", "buses"),
    "light": ("car", "cars", "light", "lights"),
}
_ROLES = {
    "end": r"(?:\w+ )?(?:end|ending)(?: time)?|to",
    "time": r"(?:\w+ )?(?:time|start|starting|begin|beginning)(?: \w+)?|interval|period|timestamp"
    r"|datetime|from|hour",
    "date": r"(?:\w+ )?date|day",
    "junction": r"(?:int|intersection|junction|site|location|node|signal) ?(?:id|no|number|name)?",
    "volume": r"volume|vol|count|vehicles|flow",
}
_ODD = re.compile(r"\b(?:[ns][ew]b?[ltru]?|(?:north|south) ?(?:east|west)\w*|hard|bear|slight)\b")
_SHARED = re.compile(r"\b(?:[nesw]b ?)?(?:lt?r|tr|l t|t r|l t r|left thru|thru right)\b")


@dataclass(frozen=True)
class Meaning:
    """Each part is empty where the text does not say."""

    approach: str = ""
    turn: str = ""
    kind: str = ""  # a key of _KINDS
    percent: bool = False
    point: str = ""  # of the compass, with no word on whether traffic comes or goes there
    odd: bool = False  # traffic that a junction of four legs has no place for
    part: str = ""  # what tells it from other columns of the same movement, which add up


def words_of(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+|%", text.casefold()))


def role_of(text: str) -> str:
    """Of a column that says which count a row holds."""
    words = words_of(re.sub(r"[(\[].*", "", text))
    return next((role for role, form in _ROLES.items() if re.fullmatch(form, words)), "")


def meaning_of(text: str) -> Meaning:
    words = re.sub(r"\b([nesw]b)(l|t|r|u|lt|th|rt|ut)\b", r"\1 \2", words_of(text))
    odd = bool(_ODD.search(words) or _SHARED.search(words))
    for name, letter in _POINTS.items():
        words = re.sub(rf"\b(?:{name} ?bound|{letter.lower()} (?:b|bound))\b", name[0] + "b", words)
        words = re.sub(rf"\b{name}\b", letter.lower(), words)
    approach, point = "", ""
    if found := re.search(r"\b[nesw]b\b", words):
        approach = found[0].upper()
    elif found := re.search(r"\bfrom (?:the )?([nesw])\b|\b([nesw]) (?:leg|arm|appr)", words):
        approach = _OPPOSITE[(found[1] or found[2]).upper()] + "B"
    elif found := re.search(r"\b[nesw]\b", words):
        point = found[0].upper()
    split = words.split()
    turn = next((turn for turn, names in _TURNS.items() if not {*names}.isdisjoint(split)), "")
    kind = next((kind for kind, names in _KINDS.items() if not {*names}.isdisjoint(split)), "")
    parts = [x for x in split if x in ("rtor", "red", "cw", "ccw", *_KINDS.get(kind, ()))]
    percent = not {"%", "percent", "pct"}.isdisjoint(split)
    return Meaning(approach, turn, kind, percent, point, odd, " ".join(parts))


def either_way(text: str, point: str) -> str:
    """The message for a bare point of the compass."""
    name = next(name for name, letter in _POINTS.items() if letter == point)
    return (
        f"{text!r} could mean traffic that heads {name}, or traffic from the {name}. "
        f"Write {name.title()}bound or From {name.title()}, and the others likewise."
    )
