"""Reading text and tables as people save them, and writing CSV that is safe to open."""

import codecs
import csv
import io
import locale
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.limits import check_count
from sumo_platoon.experiment.inputs.numbers import NumberError, parse_numbers
from sumo_platoon.experiment.inputs.workbooks import is_workbook, sheets

_MARKS = (  # UTF-32 comes first, because its little-endian mark begins with UTF-16's
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DELIMITERS = ",;\t|"
_TITLE_LINES = 50  # how far down the header may be
_SECONDS = re.compile(r"\s*[(\[](s|sec|secs|seconds)[)\]]$|[\s_](s|sec|seconds)$")
_FORMULA = re.compile(r"\s*[=+\-@]|['\t\r]")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_WESTERN = {  # its five unassigned bytes stay distinct, so that two names never become one
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def _decode(path: Path) -> tuple[str, list[str]]:
    """A file's text, and a warning if its encoding had to be guessed."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if data.startswith(_WORKBOOKS):
        raise InputError(f"{path} is a workbook or an archive. Save it as CSV or plain text.")
    encoding = next((name for marks, name in _MARKS if data.startswith(marks)), None)
    if encoding is None and b"\0" in data:
        if data.count(0) < len(data) / 8:  # too few for UTF-16
            line = data.count(b"\n", 0, data.index(0)) + 1
            raise InputError(f"{path}, line {line}: a zero byte is not text. Save it as UTF-8.")
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8"), []
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path} is not readable as text. Save it as UTF-8.") from None
    text, guess = _legacy(data)
    advice = "If names look wrong, save it as UTF-8."
    return text, [f"{path} is not UTF-8, and was read as {guess}. {advice}"]


def _legacy(data: bytes) -> tuple[str, str]:
    """Text in a code page, and the page's name. Spreadsheets save in that of their own machine."""
    own = codecs.lookup(locale.getencoding()).name
    if own != "cp1252":
        with suppress(UnicodeDecodeError):
            return data.decode(own), own
    # What is valid UTF-8 stays so: in a file joined from two sources, a name must stay one name.
    return data.decode(errors="surrogateescape").translate(_WESTERN), "Windows-1252"


def read_text(path: Path) -> str:
    """A text file in UTF-8, UTF-16, UTF-32 or a Windows code page, with plain line ends."""
    return re.sub(r"\r+\n?", "\n", _decode(path)[0])


def fold(name: str) -> str:
    """A name without the differences that people do not mean: case, spaces and hyphens."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFKC", name).strip().casefold())


@dataclass(frozen=True)
class Table:
    """The wanted columns of a user's table. `rows` maps a line number to that line's cells."""

    path: Path
    rows: dict[int, dict[str, str]]
    delimiter: str
    warnings: list[str]
    header: list[str]

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {message}")

    def numbers(self, column: str) -> dict[int, float]:
        """A column's finite numbers by line, written with decimal points or decimal commas."""
        cells = {line: row[column] for line, row in self.rows.items()}
        try:
            return parse_numbers(cells, comma_expected=self.delimiter == ";")
        except NumberError as error:
            raise self.error(error.line, f"in column {column}, {error}") from None


def read_table(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    aliases: Mapping[str, str] | None = None,
) -> Table:
    """Find the header that names the `required` columns, and read the rows below it.

    Column names are given as `fold` leaves them, and `aliases` maps other spellings to them.
    Required cells are never empty. Missing optional cells are "".
    """
    warnings: list[str] = []
    if is_workbook(path):
        text = _first_with_header(path, required, aliases or {})
    else:
        text, warnings = _decode(path)
    lines = _lines(text)
    start, delimiter, header = _find_header(path, lines, required, aliases or {})
    check_count("rows", sum(bool(x.strip(_DELIMITERS + " ")) for x in lines[start:]), str(path))
    table = Table(path, {}, delimiter, warnings, header)
    for column in (*required, *optional):
        if header.count(column) > 1:
            raise table.error(start, f"two columns give the {column}. Remove or rename one.")
    for line, cells in _records(table, lines, start):
        if not any(cells) or _names(cells, aliases or {}) == header:
            continue
        if any(cells[len(header) :]):
            raise table.error(
                line,
                f"there are more cells than the header's {len(header)}. "
                f"Put quotes around any value that contains {delimiter!r}.",
            )
        found = dict(zip(header, cells, strict=False))
        row = {column: _unescape(found.get(column, "")) for column in (*required, *optional)}
        if missing := [column for column in required if not row[column]]:
            if cells[0].startswith("#") and not any(cells[1:]):
                continue
            raise table.error(line, f"column {missing[0]} is empty. Fill it, or remove the line.")
        table.rows[line] = row
    if not table.rows:
        raise InputError(f"{path} has no rows below its header. Add at least one.")
    return table


def read_grids(path: Path) -> tuple[dict[str, dict[int, list[str]]], list[str]]:
    """For a table with no fixed header: each sheet's cells by line, and warnings."""
    text, warnings = ("", []) if is_workbook(path) else _decode(path)
    grids = {}
    for name, lines in (sheets(path) if is_workbook(path) else {"": text}).items():
        rows = _lines(lines)
        check_count("rows", sum(bool(row.strip(_DELIMITERS + " ")) for row in rows), str(path))
        sample = [row[:10_000] for row in rows[: 4 * _TITLE_LINES]]
        sizes = {x: sum(map(len, csv.reader(sample, delimiter=x))) for x in _DELIMITERS}
        table = Table(path, {}, max(sizes, key=sizes.__getitem__), warnings, [])
        grids[name] = {line: cells for line, cells in _records(table, rows, 0) if any(cells)}
    return grids, warnings


def _lines(text: str) -> list[str]:
    plain = re.sub(r"\r+\n?", "\n", text).translate(_INVISIBLE)
    return unicodedata.normalize("NFC", plain).split("\n")


def _first_with_header(path: Path, required: Sequence[str], aliases: Mapping[str, str]) -> str:
    """Of a workbook's sheets."""
    for text in (texts := sheets(path).values()):
        with suppress(InputError):
            _find_header(path, text.split("\n", _TITLE_LINES), required, aliases)
            return text
    return next(iter(texts), "")


def _names(cells: Sequence[str], aliases: Mapping[str, str]) -> list[str]:
    names = [fold(_SECONDS.sub("", cell.strip().lower())) for cell in cells]
    while names and not names[-1]:
        names.pop()
    # A column's own name wins, and then its first alias, so that an extra one is not taken for it.
    for alias, meaning in aliases.items():
        if meaning not in names:
            names = [meaning if name == alias else name for name in names]
    return names


def _find_header(
    path: Path, lines: Sequence[str], required: Sequence[str], aliases: Mapping[str, str]
) -> tuple[int, str, list[str]]:
    """The header's line number, its delimiter and its column names."""
    nearest, missing = 0, list(required)
    for number, line in enumerate(lines[:_TITLE_LINES], 1):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True))
            names = _names(cells, aliases)
            absent = [column for column in required if column not in names]
            if not absent:
                return number, delimiter, names
            if len(absent) < len(missing):
                nearest, missing = number, absent
    wanted = ",".join(required)
    if not nearest:
        raise InputError(f"{path} has no header. Begin it with the line: {wanted}")
    raise InputError(
        f"{path}, line {nearest}: the header has no column {missing[0]!r}. It needs: {wanted}"
    )


def _records(table: Table, lines: Sequence[str], start: int) -> Iterator[tuple[int, list[str]]]:
    """The trimmed cells below line `start`, with the line on which each record begins."""
    # Space after a closing quote is harmless, but a quote left open would swallow rows.
    padding = re.compile(f'" +(?=[{table.delimiter}]|$)')
    source = (padding.sub('"', line) + "\n" for line in lines[start:])
    reader = csv.reader(source, delimiter=table.delimiter, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = start + reader.line_num + 1
    except csv.Error:
        raise table.error(line, "a quote is not closed properly. Close or remove it.") from None


def _escape(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _unescape(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def write_csv(
    path: Path, columns: Sequence[str], rows: Iterable[Mapping[str, object] | Sequence[object]]
) -> None:
    """Write UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    Pass numbers as numbers. None and absent keys are empty cells, and booleans are true or false.
    """
    with path.open("w", encoding="utf-8", newline="") as file:
        # Python 3.11 quotes a cell's "\r" only if the writer's line end has one too.
        lines = SimpleNamespace(write=lambda line: file.write(line[:-2] + "\n"))
        writer = csv.writer(lines, lineterminator="\r\n")
        writer.writerow(map(_escape, columns))
        for row in rows:
            cells = [row.get(column) for column in columns] if isinstance(row, Mapping) else row
            writer.writerow(map(_escape, cells))


def read_csv(path: Path) -> list[dict[str, str]]:
    """The rows that `write_csv` wrote, as text, with the protective apostrophes removed."""
    reader = csv.reader(io.StringIO(_decode(path)[0], newline=""))
    columns = [_unescape(cell) for cell in next(reader, [])]
    return [dict(zip(columns, map(_unescape, row), strict=False)) for row in reader if row]
