"""The sheets of a workbook as CSV text, so that they are read like any other table."""

import csv
import io
import warnings
from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.limits import check_count

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
Sheet = tuple[str, Iterable[Iterable[object]]]  # its name and its rows


def _begins(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(4)
    except OSError:
        return b""


def is_workbook(path: Path) -> bool:
    return _begins(path) in (_XLSX, _XLS)


def sheets(path: Path) -> dict[str, str]:
    """By name. A formula gives the value that was saved with it."""
    texts = {}
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles
            for name, rows in _old(path) if _begins(path) == _XLS else _new(path):
                lines = [list(map(_text, row)) for row in rows]
                check_count("rows", sum(map(any, lines)) - 1, str(path))
                csv.writer(text := io.StringIO(), lineterminator="\n").writerows(lines)
                texts[name] = text.getvalue()
    except InputError:
        raise
    except Exception:  # the libraries pass on whatever their own readers raise
        raise InputError(f"{path} is not an .xlsx or .xls workbook. Save it as CSV.") from None
    return texts


def _new(path: Path) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    with path.open("rb") as file:
        for sheet in load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs state a wrong size
            rows = sheet.iter_rows()
            yield sheet.title, ((_shown(x.value, x.number_format) for x in row) for row in rows)


def _old(path: Path) -> Iterator[Sheet]:
    import xlrd

    book = xlrd.open_workbook(path, logfile=io.StringIO(), formatting_info=True)

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_ERROR:  # its value is a number
            return xlrd.error_text_from_code[cell.value]
        form = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _shown(cell.value, form and form.format_str)

    for sheet in book.sheets():
        yield sheet.name, (map(value, row) for row in sheet.get_rows())


def _shown(value: object, form: str | None) -> object:
    """What is shown as 3.5% is stored as 0.035."""
    percent = isinstance(value, int | float) and (form or "").endswith("%")
    return f"{100 * value:.10g}%" if percent else value  # type: ignore[operator]


def _text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ")
    if isinstance(cell, time):
        return cell.isoformat()
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() else repr(cell)
    return "" if cell is None else " ".join(str(cell).split())
