import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.arrivals_file import read_arrivals
from sumo_platoon.model.arrivals import Arrival
from sumo_platoon.model.vehicles import CAR, TRUCK

CLEAN = "lane,arrival,type\nSüd,1.5,car\nWest road,1.5,truck\nSüd,12,truck\n"
ARRIVALS = [
    Arrival("Süd.0", "Süd", CAR, 1.5),
    Arrival("West road.0", "West road", TRUCK, 1.5),
    Arrival("Süd.1", "Süd", TRUCK, 12),
]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "arrivals.csv").write_bytes(text.encode(encoding))
        return read_arrivals(tmp_path / "arrivals.csv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "\ufeff" + CLEAN.replace("\n", "\r\n"),
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("1.5", '"1,5"'),
        CLEAN.replace(",", " , ").replace("car", "CAR").replace("arrival", "Arrival time (s)"),
        "Counts by lane, Monday\n\n" + CLEAN.replace("\n", ",,\n,,,\n\n") + "# the end\n",
        "Type,Note,Arrival,Lane\ntruck,,12,Süd\ntruck,x,1.5,West road\ncar,y,1.5,Su\u0308d",
        CLEAN.replace("\nWest", "\nlane,arrival,type\nWest"),
    ],
)
def test_files_as_people_save_them(read, text):
    assert read(text) == (ARRIVALS, [])


def test_a_guessed_code_page_is_mentioned(read):
    arrivals, (warning,) = read(CLEAN, "cp1252")
    assert arrivals == ARRIVALS
    assert "Windows-1252" in warning


def test_the_code_page_of_the_machine_comes_first(read, monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "cp1251")
    arrivals, (warning,) = read(CLEAN.replace("Süd", "Юг"), "cp1251")
    assert arrivals[-1].lane == "Юг"
    assert "cp1251" in warning


def test_a_guess_neither_splits_nor_joins_lanes(tmp_path):
    added = b"S\xfcd,20,car\n\x8d,30,car\n\x8f,40,car\n"
    (tmp_path / "joined.csv").write_bytes(CLEAN.encode() + added)
    arrivals, _ = read_arrivals(str(tmp_path / "joined.csv"))
    assert arrivals[3].id == "Süd.2"
    assert arrivals[4].lane != arrivals[5].lane


def test_a_lane_in_another_case_is_the_same_lane(read):
    arrivals, warnings = read(CLEAN + "SÜD,20,car")
    assert arrivals[-1] == Arrival("Süd.2", "Süd", CAR, 20)
    assert warnings == ["Lane 'SÜD' was taken to be lane 'Süd'."]


def test_close_arrivals_are_pushed_back_and_counted(read):
    arrivals, (warning,) = read("lane,arrival,type\na,0,car\na,1,truck\na,2,car\nb,2,car")
    assert [arrival.time for arrival in arrivals] == pytest.approx([0, 2, 3.3, 4.35])
    assert warning.startswith("2 arrivals were")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no header"),
        ("a,1,car", "no header"),
        ("lane,arrival,type\n", "no rows"),
        ("title\nlane,arrival (min),type\na,1,car", "line 2: the header has no column 'arrival'"),
        ("lane,arrival,type,Lane\na,1,car,b", "line 1: two columns give the lane"),
        (CLEAN + "a,soon,car", "line 5: in column arrival, 'soon' is not a number"),
        (CLEAN + "a\0,1,car", "line 5: a zero byte"),
        (CLEAN + "a,-1,car", "line 5: the arrival -1 is not between"),
        (CLEAN + "\na,1,bus", "line 6: the type 'bus' is unknown"),
        (CLEAN + ",1,car", "line 5: column lane is empty"),
        (CLEAN + "a,1,5,car", "line 5: there are more cells"),
        (CLEAN + '"a,1,car\nb,2,car', "line 5: a quote"),
        (CLEAN + 'a,"1,234",car', "line 5: in column arrival, '1,234' is ambiguous"),
        ("id,lane,arrival,type\nx,a,1,car\nx,b,2,car", "line 3: line 2 has the id 'x' too"),
    ],
)
def test_what_is_wrong_is_named_with_its_line(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
