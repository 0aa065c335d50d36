"""The sheets of an .xlsx workbook as CSV text, so that they are read like any other table."""

import csv
import io
import warnings
from datetime import datetime, time, timedelta
from pathlib import Path

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.limits import check_count


def is_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) == b"PK\x03\x04"
    except OSError:
        return False


def sheets(path: Path) -> list[str]:
    """A formula gives the value that was saved with it."""
    from openpyxl import load_workbook

    texts = []
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):  # about styles
            for sheet in load_workbook(file, read_only=True, data_only=True).worksheets:
                text, filled = io.StringIO(), 0
                writer = csv.writer(text, lineterminator="\n")
                sheet.reset_dimensions()  # some programs state a wrong size
                for row in sheet.iter_rows(values_only=True):
                    filled += any(cell is not None for cell in row)
                    writer.writerow(map(_text, row))
                check_count("rows", filled - 1, str(path))
                texts.append(text.getvalue())
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"{path} is not an .xlsx workbook. Save it as one, or as CSV.") from None
    return texts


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
