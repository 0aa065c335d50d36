"""Times as counted in the field: clock times, dates with times, and Unix times."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, date, datetime
from itertools import pairwise

from sumo_platoon.control.network.spellings import DAY, HOUR
from sumo_platoon.experiment.inputs.numbers import NumberError

UNIX = 1e9  # s; a larger number is a Unix time, and one 1,000 times as large is in ms
_LAST_UNIX = 1e10
_MOMENT = re.compile(
    r"(?:(?P<date>.+?)(?:,?\s+|T))??(?P<hours>\d{1,3}):(?P<minutes>[0-5]\d)"
    r"(?::(?P<seconds>[0-5]\d))?(?:[.,](?P<fraction>\d+))?\s*(?:(?P<half>[ap])\.?m\.?)?"
    r"\s*(?P<zone>Z|UTC|GMT|(?P<sign>[+-])(?P<shift>\d\d)(?::?(?P<rest>\d\d))?)?",
    re.IGNORECASE,
)
_PLAIN_DATES = (
    *("%Y-%m-%d", "%Y/%m/%d", "%d.%m.%Y", "%d.%m.%y", "%Y.%m.%d"),
    *("%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%b %d, %Y", "%B %d, %Y"),
)
_EITHER_WAY = [
    [mark.join([*order, year]) for mark in "/-" for year in ("%Y", "%y")]
    for order in (("%d", "%m"), ("%m", "%d"))
]
_EPOCH = date(1970, 1, 1)
_EXAMPLES = "Write all like 12.5, or all like 07:30:05, or all like 2026-03-25 07:30:05."

Times = tuple[dict[int, float], list[str]]  # seconds by line, and what the user must be told


def from_unix(numbers: Mapping[int, float]) -> Times:
    unit = 1000 if min(numbers.values()) > 1000 * UNIX else 1
    for line, value in numbers.items():
        if not UNIX < value / unit < _LAST_UNIX:
            raise NumberError(line, f"{value:.15g} is no Unix time, as others are. {_EXAMPLES}")
    return _from_origin({line: value / unit for line, value in numbers.items()}, " UTC")


def from_clock(cells: Mapping[int, str]) -> Times:
    found: dict[int, re.Match[str]] = {}
    for line, cell in cells.items():
        match = _MOMENT.fullmatch(cell)
        first = next(iter(found.values()), match)
        if not (match and first) or any(bool(match[x]) != bool(first[x]) for x in ("date", "zone")):
            raise NumberError(line, f"{cell!r} is not a time like the others. {_EXAMPLES}")
        found[line] = match
    times = {line: _seconds(line, match) for line, match in found.items()}
    if not (first and first["date"]):
        return _from_origin(_over_midnight(times), None)
    days, remarks = days_of({match["date"]: line for line, match in reversed(found.items())})
    times = {line: time + DAY * days[found[line]["date"]] for line, time in times.items()}
    seconds, origin = _from_origin(times, " UTC" if first["zone"] else "")
    return seconds, origin + remarks


def _seconds(line: int, match: re.Match[str]) -> float:
    hours, minutes, seconds = (int(match[part] or 0) for part in ("hours", "minutes", "seconds"))
    if match["seconds"] is None and match["fraction"]:  # as a spreadsheet shows 01:39.6
        hours, minutes, seconds = 0, hours, minutes
    elif match["seconds"] is None and not (match["date"] or match["half"]):
        raise NumberError(line, f"{match[0]!r} could be hours or minutes. Write it like 07:30:05.")
    if match["half"]:
        hours = hours % 12 + 12 * (match["half"].lower() == "p")
    zone = int(match["shift"] or 0) * HOUR + int(match["rest"] or 0) * 60
    time = hours * HOUR + minutes * 60 + seconds + float(f"0.{match['fraction'] or 0}")
    return time + zone if match["sign"] == "-" else time - zone


def _over_midnight(times: dict[int, float]) -> dict[int, float]:
    """With over half a day between two neighbours, the earlier times are the next morning's."""
    gaps = ((later - time, time) for time, later in pairwise(sorted(times.values())))
    gap, last = max(gaps, default=(0.0, 0.0))
    if gap <= DAY / 2 or max(times.values()) >= DAY:
        return times
    return {line: time + DAY * (time <= last) for line, time in times.items()}


def days_of(lines: Mapping[str, int]) -> tuple[dict[str, int], list[str]]:
    """Since 1970, for each date. The whole column decides whether the day or the month is first."""
    readings = [{text: _day(text, [*_PLAIN_DATES, *x]) for text in lines} for x in _EITHER_WAY]
    whole = [{k: v for k, v in one.items() if v is not None} for one in readings]
    if not (fitting := [one for one in whole if len(one) == len(lines)]):
        text = min(lines.keys() - max(whole, key=len).keys(), key=lines.__getitem__)
        raise NumberError(lines[text], f"{text!r} is not a date like the others. {_EXAMPLES}")
    unclear = [text for text in lines if fitting[0][text] != fitting[-1][text]]
    if not unclear:
        return fitting[0], []
    problem = f"{unclear[-1]!r} is ambiguous, as it could begin with the day or the month."
    if len(set(fitting[0].values())) > 1:
        raise NumberError(lines[unclear[-1]], f"{problem} Write dates like 2026-03-25.")
    return fitting[0], [f"The date {problem} All arrivals have it, so no result depends on that."]


def _day(text: str, forms: list[str]) -> int | None:
    for form in forms:
        with suppress(ValueError):
            return (datetime.strptime(text, form).date() - _EPOCH).days
    return None


def _from_origin(times: Mapping[int, float], zone: str | None) -> Times:
    """`zone` is None for times without a date."""
    origin = min(times.values()) // 60 * 60
    form = "%H:%M:%S" if zone is None else f"%Y-%m-%d %H:%M:%S{zone}"
    remark = f"Arrivals count in seconds from {datetime.fromtimestamp(origin, UTC):{form}}."
    return {line: round(time - origin, 6) for line, time in times.items()}, [remark]
