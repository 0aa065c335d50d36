"""Which column of a count sheet holds what, from a header of one row or several."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from sumo_platoon.experiment.counts.headings import Meaning, either_way, meaning_of, role_of


class SheetError(ValueError):
    """The message continues a sentence that has named the line."""


@dataclass
class Header:
    values: dict[int, tuple[str, Meaning]] = field(default_factory=dict)  # by column, with its text
    roles: dict[str, int] = field(default_factory=dict)  # the first column of each
    unread: dict[int, str] = field(default_factory=dict)


def is_header(cells: Sequence[str]) -> bool:
    """Whether the row names turns, or has a column of volumes beside one of movements."""
    texts = [cell for cell in cells if cell]
    if any(not any(map(str.isalpha, text)) for text in texts):
        return False
    turns = sum(bool(meaning_of(text).turn) for text in texts)
    return turns > 1 or (len(texts) > 1 and "volume" in map(role_of, texts))


def read_header(cells: Sequence[str], above: Sequence[Sequence[str]]) -> Header:
    """`above` are the rows just before it, whose merged cells may name the approaches."""
    header = Header()
    groups = [row for row in above if sum(map(_names_a_side, row)) > 1]
    has_turns = any(meaning_of(text).turn for text in cells)
    for column, text in enumerate(cells):
        own, role = meaning_of(text), role_of(text)
        if role and not (own.turn or own.kind) and (role != "volume" or not has_turns):
            header.roles.setdefault(role, column)
            header.values |= {column: (text, own)} if role == "volume" else {}
        elif own.turn or own.kind or own.odd:
            uppers = [next(filter(None, row[: column + 1][::-1]), "") for row in groups]
            name, meaning = " ".join([*uppers, text]).strip(), _joined(text, uppers)
            if meaning.kind in ("other", "bicycles"):
                header.unread[column] = uppers[-1] if uppers and not own.kind else text
            elif any(meaning == other for _, other in header.values.values()):
                raise SheetError(f"two columns mean {name!r}. Rename or remove one.")
            else:
                header.values[column] = name, meaning
        elif text:
            header.unread[column] = text
    return header


def _names_a_side(text: str) -> bool:
    meaning = meaning_of(text)
    return bool(meaning.approach or meaning.point or meaning.odd)


def _joined(text: str, uppers: Sequence[str]) -> Meaning:
    own, outer = meaning_of(text), list(map(meaning_of, uppers))
    if "other" in (x.kind for x in (own, *outer)):
        return Meaning(kind="other")
    approaches = {x.approach for x in (own, *outer)} - {""}
    name = " ".join([*uppers, text]).strip()
    if own.odd or (not approaches and any(x.odd for x in outer)):
        raise SheetError(
            f"{name!r} is not one turn of a junction with up to four legs. "
            "Name each column like NBL, NBT, NBR or NBU."
        )
    if len(approaches) > 1:
        raise SheetError(f"{name!r} names two approaches. Keep one, such as Northbound.")
    kind = own.kind or next((x.kind for x in outer if x.kind and x.approach), "")
    for one, said in zip((own, *outer), (text, *uppers), strict=True):
        if one.point and not approaches and kind != "people":
            raise SheetError(either_way(said, one.point))
    if uppers and not approaches and own.turn:
        raise SheetError(f"{name!r} has no approach above it. Write one, such as Northbound.")
    point = next((x.point for x in (own, *outer) if x.point), "") * (not approaches)
    return replace(own, approach=min(approaches, default=""), kind=kind, point=point)
