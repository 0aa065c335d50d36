import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.numbers import NumberError, parse_numbers
from sumo_platoon.experiment.inputs.tables import read_csv, read_text, write_csv


def test_text_is_never_a_formula_and_reads_back(tmp_path):
    texts = ["=1+1", "+a", "-E1_0", "@x", " =x", "\t=x", "'quoted", 'a,"b"\nc', "a\r=1", "Süd"]
    path = tmp_path / "table.csv"
    write_csv(path, ["name", "value"], [{"name": text, "value": -1.5} for text in texts])
    assert read_csv(path) == [{"name": text, "value": "-1.5"} for text in texts]
    lines = path.read_text(encoding="utf-8").split("\n")
    assert lines[1:5] == ["'=1+1,-1.5", "'+a,-1.5", "'-E1_0,-1.5", "'@x,-1.5"]


def test_missing_values_and_booleans(tmp_path):
    write_csv(tmp_path / "t.csv", ["a", "b"], [(None, True), {"b": False}])
    assert (tmp_path / "t.csv").read_text() == "a,b\n,true\n,false\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(tmp_path, encoding):
    (tmp_path / "t").write_bytes("Süd €\r\nb\rc\n".encode(encoding))
    assert read_text(tmp_path / "t") == "Süd €\nb\nc\n"


def test_unreadable_files(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(b"PK\x03\x04\x00")
    for name, message in (("book.xlsx", "Save it as CSV"), ("none", "Cannot read"), ("", "Cannot")):
        with pytest.raises(InputError, match=message):
            read_text(tmp_path / name)


@pytest.mark.parametrize(
    ("cells", "comma_expected", "values"),
    [
        (["1.234", "7"], False, [1.234, 7]),
        (["1,234", "7"], True, [1.234, 7]),
        (["1,234", "7,5"], False, [1.234, 7.5]),
        (["1.234", "7.500"], True, [1.234, 7.5]),
        (["1.234,5", "1 234,5", "1.234.567"], True, [1234.5, 1234.5, 1234567]),
        (["1,234.5", "1'234.5", "1.2E+3", "−2", ".5"], False, [1234.5, 1234.5, 1200, -2, 0.5]),
    ],
)
def test_numbers(cells, comma_expected, values):
    assert list(parse_numbers(dict(enumerate(cells)), comma_expected).values()) == values


@pytest.mark.parametrize(
    ("cells", "comma_expected"),
    [(["1,234", "7"], False), (["1,234", "7.5"], False), (["1.234", "950"], True)],
)
def test_thousands_are_not_guessed(cells, comma_expected):
    with pytest.raises(NumberError, match="ambiguous"):
        parse_numbers(dict(enumerate(cells)), comma_expected)


@pytest.mark.parametrize("cell", ["nan", "inf", "1e999", "1_0", "08:15", "1,2,3", "12 min"])
def test_what_is_not_a_number(cell):
    with pytest.raises(NumberError, match="not a number"):
        parse_numbers({1: cell}, False)
