"""Numbers as spreadsheets write them, with either decimal mark."""

import math
import re
from collections.abc import Mapping

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 is about one, or about a thousand
_SPACED = re.compile(r"[+-]?\d{1,3}([\s'\u2019]\d{3})+([.,]\d*)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+\.\d*|(,\d{3}){2,})"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})"),
}


class NumberError(ValueError):
    """The message continues a sentence that has named the quantity."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(message)
        self.line = line


def parse_numbers(cells: Mapping[int, str], comma_expected: bool) -> dict[int, float]:
    """Read one column, keyed by line. The whole column decides what 1,234 or 1.234 means.

    `comma_expected` says that the file comes from a place where decimal commas are usual.
    """
    numbers, marks, unclear = {}, set(), {}
    for line, cell in cells.items():
        text, mark = _standard(cell)
        if not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
            raise NumberError(line, f"{cell!r} is not a number. Write it like 12.5.")
        numbers[line] = float(text)
        if _EITHER.fullmatch(cell):
            unclear[line] = mark
        else:
            marks.add(mark)
    for line, mark in unclear.items():
        other = "," if mark == "." else "."
        # Among whole numbers, the unusual mark could well be grouping thousands.
        unusual = (mark == ",") != comma_expected and ("" in marks or mark == ",")
        if mark not in marks and (other in marks or other in unclear.values() or unusual):
            whole, fraction = cells[line].split(mark)
            raise NumberError(
                line,
                f"{cells[line]!r} is ambiguous. Write {whole}{fraction} for thousands, "
                f"or {whole}{mark}{fraction}0 for a decimal.",
            )
    return numbers


def _standard(cell: str) -> tuple[str, str]:
    """The number with a decimal point and no grouping, and the decimal mark that it had."""
    text = cell.replace("−", "-")
    if _SPACED.fullmatch(text):
        text = re.sub(r"[\s'\u2019]", "", text)
    for mark, pattern in _GROUPED.items():
        if pattern.fullmatch(text):
            return text.replace("," if mark == "." else ".", "").replace(",", "."), mark
    return text.replace(",", "."), next((mark for mark in ".," if mark in text), "")
