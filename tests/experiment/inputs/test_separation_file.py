import pytest

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.inputs.separation_file import check_lanes, read_separations
from sumo_platoon.model.separation import SeparationTable
from sumo_platoon.model.vehicles import CAR, TRUCK

HEADER = "Leader;Follower;Lanes;Leader lane;Follower lane;Seconds\n"


def test_both_forms_in_one_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(HEADER + "Car;TRUCK;same;;;1,5\ncar;car;Crossing;;;2\ntruck;car;;a;b;3\n")
    table = read_separations(path, [CAR, TRUCK])
    assert table == SeparationTable(
        {("car", "truck"): 1.5}, {("car", "car"): 2}, {("a", "b", "truck", "car"): 3}
    )
    check_lanes(table, ["a", "b"])
    with pytest.raises(InputError, match="lane 'b'"):
        check_lanes(table, ["a", "c"])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("car;truck;same;;;0", "above 0"),
        ("car;truck;;;;1", "which lanes"),
        ("car;truck;same;a;b;1", "which lanes"),
        ("car;lorry;same;;;1", "'lorry' is unknown"),
        ("car;car;same;;;2", "an earlier line"),
    ],
)
def test_bad_rows(tmp_path, row, message):
    (tmp_path / "table.csv").write_text(HEADER + "car;car;same;;;1\n" + row)
    with pytest.raises(InputError, match=f"line 3: .*{message}"):
        read_separations(tmp_path / "table.csv", [CAR, TRUCK])
