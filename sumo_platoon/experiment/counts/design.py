"""The junction to build: its lanes and speeds, as given or as its volumes call for."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.counts import APPROACHES, LETTERS

SPEED = 50.0  # km/h
_MILE = 1.609344  # km
# Vehicles an hour. A lane has green for about a third of the time, and 1,800 an hour of green.
_IN_A_LANE, _IN_A_TURNING_LANE = 450, 300
_ACROSS = 50  # from which those who wait for oncoming traffic get a lane of their own
_MOST_LANES = 8


@dataclass(frozen=True)
class Design:
    lanes: dict[str, list[str]]  # by approach: each lane's turns, from the driver's left
    speeds: dict[str, float]  # km/h, by direction of travel
    left_hand: bool
    chosen: list[str]  # the approaches whose lanes were not given

    @property
    def movements(self) -> list[str]:
        return [at + x for at, lanes in self.lanes.items() for x in LETTERS if x in "".join(lanes)]


def design(
    volumes: Mapping[str, int], lanes: Sequence[str], speeds: Sequence[str], left_hand: bool
) -> Design:
    """`lanes` and `speeds` are the values of those options."""
    given = {at: _lanes(at, text) for at, text in _pairs("--lanes", lanes, "EB=L,T,TR")}
    found = {}
    for at in APPROACHES:
        own = {movement[2]: count for movement, count in volumes.items() if movement[:2] == at}
        if at in given and not own:
            raise InputError(f"The counts have no {at} traffic. Leave out --lanes {at}=….")
        if own:
            found[at] = _completed(at, given.get(at) or _enough(own, left_hand), own, left_hand)
    limits = dict.fromkeys(APPROACHES, SPEED)
    for at, text in sorted(_pairs("--speed", speeds, "EB=60", optional=True)):
        limits |= dict.fromkeys([at] if at else APPROACHES, _speed(text))
    return Design(found, limits, left_hand, [at for at in found if at not in given])


def _pairs(
    flag: str, values: Sequence[str], example: str, optional: bool = False
) -> Iterator[tuple[str, str]]:
    seen = set()
    for value in values:
        at, _, text = value.upper().replace(" ", "").rpartition("=")
        if at in seen or not (at in APPROACHES or (optional and not at)):
            raise InputError(
                f"{flag} is {value!r}. Give it once for NB, EB, SB or WB, like {flag} {example}."
            )
        seen.add(at)
        yield at, text


def _lanes(at: str, text: str) -> list[str]:
    lanes = text.split(",")
    if len(lanes) > _MOST_LANES or not all(re.fullmatch("[ULTR]+", lane) for lane in lanes):
        raise InputError(
            f"--lanes gives {at} {text!r}. List up to {_MOST_LANES} lanes from the driver's left, "
            "each with its turns, like L,T,TR."
        )
    turns = "".join("".join(sorted(x.replace("U", ""), key="LTR".index)) for x in lanes)
    if [*turns] != sorted(turns, key="LTR".index):
        raise InputError(f"The lanes {text} of {at} cross. List them from the left, like L,T,TR.")
    return lanes


def _enough(volumes: Mapping[str, int], left_hand: bool) -> list[str]:
    across, kerb = "RL" if left_hand else "LR"
    turning = volumes.get(across, 0) + volumes.get("U", 0)
    inner = [across] * math.ceil(turning / _IN_A_TURNING_LANE)
    inner *= across in volumes and turning >= _ACROSS
    outer = [kerb] * math.ceil(volumes.get(kerb, 0) / _IN_A_LANE)
    outer *= "T" not in volumes or volumes.get(kerb, 0) > _IN_A_TURNING_LANE
    rest = sum(volumes.values()) - turning * bool(inner) - volumes.get(kerb, 0) * bool(outer)
    lanes = [*inner, *["T"] * ("T" in volumes) * max(1, math.ceil(rest / _IN_A_LANE)), *outer]
    lanes = lanes or [""]
    lanes[0] += across * (across in volumes and not inner)
    lanes[-1] += kerb * (kerb in volumes and not outer)
    if len(lanes) > _MOST_LANES:
        raise InputError(
            f"{sum(volumes.values()):,} vehicles on one approach would need {len(lanes)} lanes. "
            "Check that the counts are those of one hour."
        )
    return lanes[::-1] if left_hand else lanes


def _completed(at: str, lanes: list[str], volumes: Mapping[str, int], left_hand: bool) -> list[str]:
    """U-turns need no mention: they take the lane next to the middle of the road."""
    if "U" in volumes and "U" not in "".join(lanes):
        lanes[-left_hand] += "U"
    for turn in (x for x in volumes if volumes[x] and x not in "".join(lanes)):
        raise InputError(
            f"No lane of {at} allows {turn}, which {volumes[turn]:,} vehicles take. "
            f"Add {turn} to one of {','.join(lanes)}."
        )
    return ["".join(turn for turn in LETTERS if turn in lane) for lane in lanes]


def _speed(text: str) -> float:
    found = re.fullmatch(r"(\d+(?:\.\d+)?)(MPH|KM/?H|KPH)?", text)
    speed = float(found[1]) * (_MILE if found[2] == "MPH" else 1) if found else 0.0
    if not 10 <= speed <= 130:
        raise InputError(f"The speed is {text!r}. Give 10 to 130 km/h, like 50 or 35mph.")
    return speed
