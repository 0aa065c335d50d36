"""Arrivals as counted in the field."""

from datetime import UTC, datetime, timedelta, timezone

import pytest
from openpyxl import Workbook

from sumo_platoon import InputError, read_arrivals
from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs import limits

ROWS = [("west", 5.0), ("south", 7.25), ("west", 61.5), ("south", 4000.0)]
FORMS = {
    "clock": lambda at: f"{at:%H:%M:%S.%f}",
    "twelve hours": lambda at: f"{at:%I:%M:%S.%f %p}",
    "decimal comma": lambda at: f"{at:%H:%M:%S,%f}",
    "iso": lambda at: at.isoformat(),
    "zones": lambda at: at.astimezone(timezone(timedelta(hours=at.second % 3))).isoformat(),
    "dots": lambda at: f"{at:%d.%m.%Y %H:%M:%S.%f}",
    "day first": lambda at: f"{at:%d/%m/%Y %H:%M:%S.%f}",
    "month first": lambda at: f"{at:%m/%d/%Y %I:%M:%S.%f %p}",
    "month name": lambda at: f"{at:%d %b %Y %H:%M:%S.%f}",
    "unix": lambda at: f"{at.timestamp():.2f}",
    "unix in ms": lambda at: f"{1000 * at.timestamp():.0f}",
}
MORNING, NIGHT = datetime(2026, 3, 25, 7, 30, tzinfo=UTC), datetime(2026, 3, 25, 23, 59, tzinfo=UTC)


def table(folder, cells, header="lane;arrival"):
    path = folder / "counts.csv"
    path.write_text("\n".join([header, *(";".join(row) for row in cells)]))
    return path


def read(path):
    arrivals, warnings = read_arrivals(path)
    assert {one.type.name for one in arrivals} == {"car"}
    return [(one.lane, one.time) for one in arrivals], " ".join(warnings)


@pytest.mark.parametrize("start", [MORNING, NIGHT])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_arrivals(tmp_path, form, start):
    cells = [(lane, FORMS[form](start + timedelta(seconds=time))) for lane, time in ROWS[::-1]]
    arrivals, warnings = read(table(tmp_path, cells))
    assert arrivals == ROWS
    assert f"{start:%H:%M:%S}" in warnings


@pytest.mark.parametrize("kind", ["seconds", "time", "moment", "date and time"])
def test_a_workbook(tmp_path, kind):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    sheet.append(["Lane", "Time", *["Date"] * (kind == "date and time")])
    for lane, time in ROWS:
        at = NIGHT.replace(tzinfo=None) + timedelta(seconds=time)
        cells = {"seconds": [time], "time": [at.time()], "moment": [at]}
        sheet.append([lane, *cells.get(kind, [at.time(), at.date()])])
    book.save(tmp_path / "counts.xlsx")
    assert read(tmp_path / "counts.xlsx")[0] == ROWS


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["03/04/2026 23:59:00", "04/04/2026 00:01:00"], "line 2: .* is ambiguous"),
        (["25/03/2026 07:00:00", "03/26/2026 07:00:00"], "not a date like the others"),
        (["07:30", "07:31"], "could be hours or minutes"),
        (["07:30:00", "12.5"], "line 3: .* not a time like the others"),
        (["1774423800", "1774423801", "12"], "line 4: .* no Unix time"),
    ],
)
def test_what_could_mean_two_things_is_refused(tmp_path, cells, message):
    with pytest.raises(InputError, match=message):
        read_arrivals(table(tmp_path, [("west", cell) for cell in cells]))


def test_a_spreadsheets_day_numbers_get_a_warning(tmp_path):
    assert "day numbers" in read(table(tmp_path, [("a", "46106.31255"), ("b", "46106.31258")]))[1]
    assert not read(table(tmp_path, [("a", "46106.3"), ("b", "46109.3")]))[1]


def test_what_is_assumed_is_said(tmp_path, capsys):
    cells = [(lane, "03/04/2026 07:00:00", "truck") for lane in ("west", "wets")]
    path = table(tmp_path, cells, "lane;arrival;tpye")
    assert main(["plan", str(path), "--out", str(tmp_path / "out")]) == 0
    out, err = capsys.readouterr()
    assert "west (1), wets (1)" in out
    assert "is ambiguous" in err and "Not read: tpye" in err


@pytest.mark.parametrize("what", ["rows", "lanes"])
def test_input_past_a_limit_is_refused(tmp_path, monkeypatch, what):
    monkeypatch.setitem(limits.MOST, what, 2)
    assert len(read(table(tmp_path, [(lane, "1") for lane in "ab"]))[0]) == 2
    with pytest.raises(InputError, match=f"has 3 {what}, and the limit is 2"):
        read_arrivals(table(tmp_path, [(lane, "1") for lane in "abc"]))
