"""The junction's signal plan as an engineer writes it, as a SUMO program."""

import re
import xml.etree.ElementTree as ET
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from sumo_platoon.errors import InputError

_EXAMPLE = "Write each phase's movements and its green in s, like EBL+WBL=10,EB+WB=35,NB+SB=25."
_CLEARING = 5.0  # s at the end of a green in which people no longer set off


@dataclass(frozen=True)
class Plan:
    phases: list[tuple[frozenset[str], float]]  # the movements that have green, and for how long
    yellow: float
    all_red: float

    @property
    def cycle(self) -> float:
        return sum(green + self.yellow + self.all_red for _, green in self.phases)


def read_plan(text: str, yellow: float, all_red: float, movements: Sequence[str]) -> Plan:
    if not (1 <= yellow <= 10 and 0 <= all_red <= 30):
        raise InputError("Give --yellow from 1 to 10 s, and --all-red from 0 to 30 s.")
    phases = []
    for part in text.upper().replace(" ", "").split(","):
        found = re.fullmatch(r"([A-Z+]+)[=:](\d+(?:\.\d+)?)S?", part)
        if not found or not 1 <= float(found[2]) <= 600:
            raise InputError(f"The plan has the phase {part!r}. {_EXAMPLE}")
        green = frozenset(x for name in found[1].split("+") for x in _meant(name, movements))
        _check_apart(green, part)
        phases.append((green, float(found[2])))
    if never := [x for x in movements if not any(x in green for green, _ in phases)]:
        raise InputError(f"The plan never gives green to {', '.join(never)}. Add it to a phase.")
    return Plan(phases, yellow, all_red)


def _meant(name: str, movements: Sequence[str]) -> list[str]:
    """NB is every turn from there, and NBTR two of them."""
    found = [x for x in movements if x[:2] == name[:2] and x[2] in (name[2:] or x)]
    if not found or not set(name[2:]) <= set("ULTR"):
        raise InputError(f"The plan names {name!r}. The junction has {', '.join(movements)}.")
    return found


def _check_apart(green: Collection[str], phase: str) -> None:
    """Turns can give way, but two streams that go straight on cannot."""
    for one, other in combinations(sorted(x for x in green if x[2] == "T"), 2):
        if (one[0] in "NS") != (other[0] in "NS"):
            raise InputError(f"{one} and {other} cross, and {phase} has both. Split that phase.")


def program(plan: Plan, node: Any, links: dict[Any, str], across: str) -> ET.Element:
    """`links` are the node's connections, each with its movement; a crossing's is empty.

    `across` is the turn that crosses oncoming traffic.
    """
    order = sorted(links, key=lambda link: link.getTLLinkIndex())
    states = [_state(green, node, {x: links[x] for x in order}, across) for green, _ in plan.phases]
    logic = ET.Element("tlLogic", id=node.getID(), type="static", programID="0", offset="0")
    walks = [not links[link] for link in order]
    for number, (state, (_, green)) in enumerate(zip(states, plan.phases, strict=True)):
        then = states[(number + 1) % len(states)]
        for seconds, shown in _steps(plan, state, then, green, walks):
            if seconds > 0:
                ET.SubElement(logic, "phase", duration=f"{seconds:g}", state=shown)
    if any(walk and all(x[n] == "r" for x in states) for n, walk in enumerate(walks)):
        raise InputError(
            "No phase of the plan leaves one of the crossings free of traffic that goes straight "
            "on. Add a phase for the cross street, or build without the pedestrians."
        )
    return logic


def _steps(
    plan: Plan, state: str, then: str, green: float, walks: Sequence[bool]
) -> Iterator[tuple[float, str]]:
    """A movement that has green in the next phase too keeps it."""
    pairs = list(zip(state, then, walks, strict=True))
    ending = "".join("r" if walk and after == "r" else now for now, after, walk in pairs)
    clearing = min(_CLEARING, green / 2) * (ending != state)
    yield green - clearing, state
    yield clearing, ending
    kept = [
        "" if now != "r" == after or (now, after) == ("G", "g") else now
        for now, after in zip(ending, then, strict=True)
    ]
    yield plan.yellow, "".join(letter or "y" for letter in kept)
    yield plan.all_red, "".join(letter or "r" for letter in kept)


def _state(green: Collection[str], node: Any, links: dict[Any, str], across: str) -> str:
    """Straight on goes first, then people, then the turn along the kerb, then the others."""

    def rank(link: Any) -> int:
        turn = links[link][2:]
        return 1 if not turn else 0 if turn == "T" else 4 if turn == "U" else 2 + (turn == across)

    def foes(link: Any, among: Collection[Any]) -> list[Any]:
        own = link.getJunctionIndex()
        others = (x for x in among if links[x][:2] != links[link][:2])
        return [x for x in others if node.areFoes(own, x.getJunctionIndex())]

    driven = [link for link in links if links[link] in green]
    # People cross beside traffic that goes straight on, and never in a phase for turns alone.
    beside = any(rank(x) == 0 for x in driven) or len({links[x][:2] for x in driven}) == 1
    free = (x for x in links if not links[x] and all(map(rank, foes(x, driven))))
    walked = [x for x in free if beside and not _stops_an_approach(foes(x, driven), links)]
    lit = [*driven, *walked]
    return "".join(
        "r" if x not in lit else "g" if any(rank(y) <= rank(x) for y in foes(x, lit)) else "G"
        for x in links
    )


def _stops_an_approach(crossed: Sequence[Any], links: dict[Any, str]) -> bool:
    """Whether the crossing lies across the stop line of traffic that has green."""
    turns = {links[link] for link in crossed}
    return any(sum(x[:2] == one[:2] for x in turns) > 1 for one in turns)
