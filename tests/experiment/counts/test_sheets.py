"""Count sheets in the layouts that cities and vendors use."""

import random
from datetime import time

import openpyxl
import pytest
import xlwt

from sumo_platoon import InputError
from sumo_platoon.experiment.counts.hour import choose_hour
from sumo_platoon.experiment.counts.sheet import moment, read_sheet

# The busiest hour begins at 7:30, with 30 + 40 + 50 + 35 on NBT.
THROUGH = dict(zip(range(420, 540, 15), (10, 20, 30, 40, 50, 35, 15, 5), strict=True))
PEAK = {"NBL": 8, "NBT": 155, "EBR": 12, "EBU": 4}


def clock(minute):
    return f"{minute // 60}:{minute % 60:02}"


def rows(form):
    return [
        form.format(t=clock(at), c=clock(at).replace(":", ""), e=clock(at + 15), n=n, less=n - 1)
        for at, n in THROUGH.items()
    ]


def hour(folder, lines, junction=None, start=None):
    (path := folder / "counts.csv").write_text("\n".join(lines), encoding="utf-8")
    return choose_hour(read_sheet(path), junction, start)


COLUMNS = ["Time,NBL,NBT,EBR,EBU,SBT", *rows("{t},2,{n},3,1,*")]
LAYOUTS = {
    "columns": COLUMNS,
    "upside down": COLUMNS[:1] + COLUMNS[:0:-1],
    "titles": [
        "Counts,",
        "DATE,TIME,INTID,NBL,NBT,EBR,EBU",
        *rows('1/2/2026,="0{c}",4,2,{n},3,1,'),
    ],
    "times as numbers": ["Start;NB Left;NB Thru;EB Right;EB U-Turn", *rows("{c};2;{n};3;1")],
    "ranges": ["Interval,NBL,NBT,EBR,EBU,Total", *rows("{t} - {e} am,2,{n},3,1,99")],
    "ends": ["Period End,NBL,NBT,EBR,EBU", *rows("{e},2,{n},3,1")],
    "two headers": [
        *(",Left,Through", "Northbound,16,205", "Eastbound,0,0"),
        *(",Northbound,,,Eastbound,,,Unassigned,", ",L,,T,R,U,L,L,T"),
        *rows("{t},2,,{n},3,1,,70,80"),
        "Total,16,,205,24,8,0,560,640",
    ],
    "three headers": [
        *(",North Ave,,,West St,", ",From South,,,From West,"),
        "Start Time,Left,Thru,App Total,Right,U-Turn",
        *rows("{t} AM,2,{n},77,3,1"),
        *("Grand Total,16,205,221,24,8", "% Approach,7.2,92.8,,75,25"),
    ],
    "a row for each approach": [
        "Time,Direction,L,T,R,U",
        *rows("{t},NB,2,{n},,"),
        *rows("{t},EB,,,3,1"),
    ],
    "a row for each count": [
        "Time,Movement,Volume",
        *(row for x in ("NBL,2", "NBT,{n}", "EBR,3", "EBU,1") for row in rows("{t}," + x)),
    ],
    "classes": [
        "time,nb_cars_l,nb_cars_t,nb_truck_t,eb_cars_r,eb_cars_u",
        *rows("{t},2,{less},1,3,1"),
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_peak_hour(tmp_path, layout):
    found = hour(tmp_path, LAYOUTS[layout])
    assert (found.start, found.volumes) == ("07:30", PEAK)
    assert found.vehicles["NBT"] == [30, 40, 50, 35]
    assert found.peak_factor == pytest.approx(179 / (4 * 56))
    assert found.heavy["NBT"] == (4 / 155 if layout == "classes" else 0)


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_a_workbook_keeps_its_times_and_percentages(tmp_path, suffix):
    table = [["Time", "NBL", "NBT", "NB Heavy %"]]
    table += [[time(at // 60, at % 60), 2, count, 0.05] for at, count in THROUGH.items()]
    forms = {0: "h:mm", 3: "0.0%"}
    book = openpyxl.Workbook() if suffix == ".xlsx" else xlwt.Workbook()
    sheet = book.create_sheet("Counts") if suffix == ".xlsx" else book.add_sheet("Counts")
    for row, cells in enumerate(table):
        for column, value in enumerate(cells):
            form = forms.get(column, "General")
            if suffix == ".xlsx":
                sheet.cell(row + 1, column + 1, value).number_format = form
            else:
                sheet.write(row, column, value, xlwt.easyxf(num_format_str=form))
    book.save(path := tmp_path / f"counts{suffix}")
    found = choose_hour(read_sheet(path), None, None)
    assert (found.start, found.volumes) == ("07:30", {"NBL": 8, "NBT": 155})
    assert found.heavy == pytest.approx({"NBL": 0.05, "NBT": 0.05})


def test_one_hour_by_approach_with_heavy_vehicles_and_people(tmp_path):
    lines = ["Approach;Left;Thru;Heavy %;Peds", "Northbound;9;1.240;2,5;30", "Westbound;7;60;0;"]
    found = hour(tmp_path, lines)
    assert found.volumes == {"NBL": 9, "NBT": 1240, "WBL": 7, "WBT": 60}
    assert (found.heavy["NBT"], found.heavy["WBT"], found.people) == (0.025, 0, {"NB": 30})
    assert (found.start, found.peak_factor) == ("", None)


def test_the_peak_of_a_week_is_that_of_a_plain_search(tmp_path):
    draw = random.Random(1)
    counts = [draw.randrange(200) for _ in range(7 * 96)]
    lines = [f"3/{20 + n // 96}/2026,{clock(n % 96 * 15)},{x},1" for n, x in enumerate(counts)]
    lines = ["Date,Time,SBT,SBL", *lines]
    sums = [sum(counts[n : n + 4]) for n in range(len(counts) - 3)]
    assert hour(tmp_path, lines).volumes["SBT"] == max(sums)
    assert hour(tmp_path, lines, start="2026-03-21 23:30").volumes["SBT"] == sums[190]
    with pytest.raises(InputError, match=r'several days.*"3/20/2026 08:00", "3/21/2026 08:00"'):
        hour(tmp_path, lines, start="8:00")


def test_a_gap_matters_only_in_the_chosen_hour(tmp_path):
    assert hour(tmp_path, [x.replace("7:00,2,10", "7:00,2,*") for x in COLUMNS]).volumes == PEAK
    # Left out of the search, either gap would silently move the peak.
    for lines in ([x.replace(",35,", ",*,") for x in COLUMNS], COLUMNS[:6] + COLUMNS[7:]):
        with pytest.raises(InputError, match=r'from 07:30, has a gap.*--hour "07:15"'):
            hour(tmp_path, lines)
        assert hour(tmp_path, lines, start="0715").volumes["NBT"] == 140


def test_several_junctions_need_a_choice(tmp_path):
    lines = ["Site,Time,NBL,NBT", *rows("07,{t},2,{n}"), *rows("Mill Rd,{t},1,1")]
    with pytest.raises(InputError, match=r"several junctions.*--junction with one of: 07, Mill Rd"):
        hour(tmp_path, lines)
    assert hour(tmp_path, lines, "7").volumes["NBT"] == 155
    assert hour(tmp_path, lines, "mill rd").volumes["NBT"] == 4


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["Approach,Left,Thru", "North,1,2"], "line 2: 'North' could mean.*Northbound or From"),
        ([",North,,South,", "Time,L,T,L,T", "7:00,1,2,3,4"], "'North' could mean"),
        (["Time,N Left,N Thru", "7:00,1,2"], "'N Left' could mean"),
        (["Approach,Left,Thru,Trucks", "NB,1,2,1"], "among the other counts, or on top"),
        (["Approach,Left,Thru,Heavy %", "NB,1,2,0.05"], "could be 0.05% or 5%"),
        (["Time,NBL,NBT,NBT", "7:00,1,2,3"], "two columns mean 'NBT'"),
        (["Time,NBL,NBT,NEL", "7:00,1,2,3"], "'NEL' is not one turn"),
        (["Time,Left,Thru", "7:00,1,2"], "which approach"),
        (["Time,NBL,NBT", "7:00,1,lots"], "line 2: under NBT, 'lots' is not a number"),
        (["Time,NBL,NBT", "7:00,1,-2"], "below 0"),
        (["Time,NBL,NBT", "7:75,1,2"], "'7:75' is not a time"),
        ([*COLUMNS, "7:00,9,9,9,9,*"], "two counts for NBL at 07:00, on lines 2 and 10"),
        (COLUMNS[:4], "no whole hour"),
        (["a,b", "1,2"], "no turning counts"),
    ],
)
def test_nothing_is_guessed(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        hour(tmp_path, lines)


@pytest.mark.parametrize(
    ("text", "minute"),
    [("0", 0), ("15", 15), ("915", 555), ("16:30:00", 990), ("4:30 PM", 990), ("12:00 am", 0),
     ("11:45-12:00 PM", 705), ("4:30-4:45 pm", 990), ("16.30", 990), ("2026-03-24T16:30", 990)],
)  # fmt: skip
def test_times_as_people_write_them(text, minute):
    assert moment(text)[1] == minute


def test_what_is_left_out_is_named(tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text("Approach,Left,Through\nNB,n/a,200\nMill Rd,30,100\nEB,20,300\nTotal,50,600")
    sheet = read_sheet(path)
    assert choose_hour(sheet, None, None).volumes == {"NBT": 200, "EBL": 20, "EBT": 300}
    assert sheet.remarks == [
        "Not read as traffic: line 3, which names no approach.",
        "Left out, with no vehicle: NBL.",
    ]
