"""Every count in a sheet, whatever its layout: rows and columns each say a part of what it is."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.counts.header import Header, SheetError, is_header, read_header
from sumo_platoon.experiment.counts.headings import Meaning, either_way, meaning_of, role_of
from sumo_platoon.experiment.inputs.numbers import NumberError, parse_numbers
from sumo_platoon.experiment.inputs.tables import fold, read_grids

_MISSING = ("*", "-", "--", "–", "—", "x", "n/a", "na", "#n/a", "null", "nan", "?")
_DATE = r"\d{1,4}[-/.](?:\d\d?|[a-z]{3})[-/.]\d{1,4}|\d\d? [a-z]+ \d{4}|[a-z]+ \d\d?, \d{4}"
_TIME = r"(\d\d??)(?:[:.h]?([0-5]\d))?(?::00(?:[.,]0+)?)?\s*(?:([ap])\.?m\.?)?"
_MOMENT = re.compile(
    rf"(?:({_DATE})[ ,t]+)?{_TIME}(?:z|[+-]\d\d:\d\d)?(?:\s*(?:-|–|to)\s*{_TIME})?", re.IGNORECASE
)
_ABOVE = 3  # rows that may belong to a header
_LEG_OF = {"N": "SB", "E": "WB", "S": "NB", "W": "EB"}


class Count(NamedTuple):
    line: int
    junction: str
    date: str  # as written
    minute: int | None  # of the day
    meaning: Meaning
    value: float | None  # None where the counter has none


@dataclass
class Sheet:
    path: Path
    counts: list[Count] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    ends: bool = False  # its times are those at which the intervals end


def read_sheet(path: Path, name: str | None = None) -> Sheet:
    """`name` chooses among a workbook's sheets."""
    grids, remarks = read_grids(path)
    if name is not None and not (kept := [x for x in grids if fold(x) == fold(name)]):
        raise InputError(f"{path} has no sheet {name!r}. It has: {', '.join(grids) or 'none'}.")
    found = {x: _Reader(path).read(grids[x]) for x in (grids if name is None else kept)}
    found = {x: sheet for x, sheet in found.items() if sheet.counts}
    timed = {x: sheet for x, sheet in found.items() if sheet.counts[0].minute is not None}
    if len(found := timed or found) > 1:
        raise InputError(f"{path} has counts in several sheets. Give --sheet: {', '.join(found)}.")
    if not found:
        raise InputError(
            f"{path} has no turning counts. Give it a header such as Time,NBL,NBT,NBR,SBL and a "
            "row for each quarter hour, or Approach,Left,Through,Right and a row for each approach."
        )
    (sheet,) = found.values()
    sheet.remarks += remarks
    return sheet


def moment(text: str) -> tuple[str, int] | None:
    """The date, if any, and the minute of the day. Of a range, its start."""
    text = text.strip()
    text = text.zfill(4) if text.isdigit() else text  # a spreadsheet makes 15 of 0015
    if not (found := _MOMENT.fullmatch(text)) or not (found[3] or found[4]):
        return None
    hours, half = int(found[2]), found[4]
    if not half and found[7]:  # as in 11:45-12:00 pm
        same = hours % 12 <= int(found[5]) % 12
        half = found[7] if same else "ap"[found[7].lower() == "a"]
    hours = hours % 12 + 12 * (half.lower() == "p") if half else hours
    return (found[1] or "", 60 * hours + int(found[3] or 0)) if hours <= 24 else None


class _Reader:
    def __init__(self, path: Path) -> None:
        self._sheet, self._header = Sheet(path), Header()
        self._junction = self._date = ""
        self._unread: dict[str, None] = {}

    def read(self, grid: Mapping[int, Sequence[str]]) -> Sheet:
        sheet, above = self._sheet, list[Sequence[str]]()
        for line, written in grid.items():
            cells = [re.sub(r'^(?:="(.*)"|\'(.*))$', r"\1\2", cell) for cell in written]
            try:
                if is_header(cells):
                    self._header = read_header(cells, above[-_ABOVE:])
                elif found := list(self._counts(line, cells)):
                    sheet.counts += found
                    above = []
                else:
                    self._title(cells)
                    above.append(cells)
            except SheetError as error:
                raise InputError(f"{sheet.path}, line {line}: {error}") from None
        # Totals by approach only repeat a table of intervals.
        sheet.counts = [x for x in sheet.counts if x.minute is not None] or sheet.counts
        sheet.remarks += [f"Not read as traffic: {', '.join(self._unread)}."] * bool(self._unread)
        return sheet

    def _title(self, cells: Sequence[str]) -> None:
        """A line such as "Intersection: Mill Rd", which holds for the rows below it."""
        texts = [cell for cell in cells if cell]
        label, value = [*texts, ""][:2] if texts[1:] else texts[0].partition(":")[::2]
        if value.strip() and role_of(label) == "junction":
            self._junction = value.strip()
        elif len(texts) <= 2 and (found := re.search(_DATE, " ".join(texts), re.IGNORECASE)):
            self._date = found[0]

    def _counts(self, line: int, cells: Sequence[str]) -> Iterator[Count]:
        header = self._header
        cells = [*cells, *[""] * (max((0, *header.values, *header.roles.values())) + 1)]
        keys = {role: cells[column] for role, column in header.roles.items()}
        taken = {*header.values, *header.roles.values()}
        labels = [cell for column, cell in enumerate(cells) if cell and column not in taken]
        meanings = list(map(meaning_of, [*labels, keys.get("time", ""), keys.get("date", "")]))
        if not header.values or any(x.kind == "other" or x.percent for x in meanings):
            return
        when, row = self._when(keys, labels), self._row(labels)
        timed = not {"time", "end"}.isdisjoint(keys)
        if not (when or (row.approach and not timed)):
            if not timed and any(cells[column].isdigit() for column in header.values):
                self._unread[f"line {line}, which names no approach"] = None
            return
        self._junction = keys.get("junction") or self._junction
        date, minute = when or ("", None)
        self._date = date or keys.get("date", "").removesuffix(" 00:00:00") or self._date
        self._unread |= {
            x: None for n, x in header.unread.items() if "".join(cells[n : n + 1]).isdigit()
        }
        for column, (name, own) in header.values.items():
            approach = own.approach or row.approach or _LEG_OF.get(own.point, "")
            turn, kind, text = own.turn or row.turn, own.kind or row.kind, cells[column]
            percent = own.percent or text.endswith("%")
            if kind == "bicycles" or (percent and kind != "heavy"):
                self._unread[name if percent else kind] = None
                continue
            if not (approach or percent):
                raise SheetError(f"nothing says which approach {name!r} is of. Name it like NBL.")
            meaning = Meaning(approach, turn, kind, percent, part=own.part + row.part)
            yield Count(line, self._junction, self._date, minute, meaning, _value(name, text, own))

    def _when(self, keys: Mapping[str, str], labels: Sequence[str]) -> tuple[str, int] | None:
        if (text := keys.get("time", keys.get("end"))) is None:
            texts = (text for text in (*labels[:2], keys.get("date", "")) if ":" in text)
            text = next(texts, "".join(x for x in labels[:1] if len(x) == 4 and x.isdigit()))
        self._sheet.ends |= "end" in keys and "time" not in keys
        if (when := moment(text)) is None and re.fullmatch(r"\d[^a-zA-Z/]*", text):
            raise SheetError(f"{text!r} is not a time of day. Write it like 16:30.")
        return when

    def _row(self, labels: Sequence[str]) -> Meaning:
        """What its labels say, as in Northbound, Left."""
        found = meaning_of(" ".join(labels))
        if any(meaning.approach for _, meaning in self._header.values.values()):
            return Meaning(kind=found.kind, part=found.part)
        for text, one in ((text, meaning_of(text)) for text in labels if not found.approach):
            if one.odd:
                raise SheetError(f"{text!r} is not NB, EB, SB or WB. Name the nearest of those.")
            if one.point and len(text.split()) == 1:
                raise SheetError(either_way(text, one.point))
        return found


def _value(name: str, text: str, column: Meaning) -> float | None:
    if text.casefold() in _MISSING:
        return None
    plain = text.removesuffix("%").strip() or "0"
    if not column.percent and re.fullmatch(r"[1-9]\d?[,.]\d{3}", text):
        plain = re.sub("[,.]", "", text) if text[-3:] != "000" else plain  # nobody counts 1.234
    try:
        value = parse_numbers({0: plain}, "," in plain and text[-4:] != ",000")[0]
    except NumberError as error:
        raise SheetError(f"under {name}, {error}") from None
    if value < 0:
        raise SheetError(f"under {name}, {text!r} is below 0. Write * where there is no count.")
    if column.percent and 0 < value < 1 and not text.endswith("%"):
        raise SheetError(
            f"under {name}, {text!r} could be {value:g}% or {100 * value:g}%. Write the % sign."
        )
    return value
