from pytest import approx
from scenarios import crossroads, two_junctions, write

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.simulator.setup import marked_regions
from sumo_platoon.control.site.detectors import marked_in_files, write_regions
from sumo_platoon.experiment.running.simulator import simulation


def regions(plan, folder, junctions, length, own=""):
    """Region lengths as a running SUMO has them. Reading the files must give the same."""
    path = plan.network(folder)
    net, files = read_network(path), [write(folder / "own.xml", "additional", own), folder / "new"]
    write_regions(net, junctions, length, files[1], files[:1])
    with simulation(["-n", str(path), "-a", ",".join(map(str, files))]) as sumo:
        found = marked_regions(sumo)
    assert marked_in_files(net, files) == approx(found, abs=0.02)
    return net, found


def test_a_region_spans_several_edges(tmp_path):
    plan = crossroads().split("west", "centre", "near", -14, 0).split("west", "near", "far", -60, 0)
    _, found = regions(plan, tmp_path, ["centre"], 150)
    lanes = [f"{arm}-centre_0" for arm in ("north", "east", "south", "near")]
    assert found == approx(dict.fromkeys(lanes, 150), abs=0.02)


def test_a_region_ends_with_the_road_or_at_the_last_signal(tmp_path):
    net, found = regions(two_junctions(100), tmp_path, ["next"], 600)
    assert len(found) == 4
    assert found == approx({lane: net.getLane(lane).getLength() for lane in found}, abs=0.02)


def test_the_users_marked_detectors_are_kept_and_others_ignored(tmp_path):
    own = """
        <laneAreaDetector id="platoon-mine" lane="west-centre_0" pos="-80" endPos="-5" file="NUL"/>
        <laneAreaDetector id="mine" lane="east-centre_0" pos="-60" length="60" file="NUL">
            <param key="platoon.region" value="true"/>
        </laneAreaDetector>
        <laneAreaDetector id="queue" lane="north-centre_0" pos="-30" length="30" file="NUL"/>
        <laneAreaDetector id="platoon_south-centre_0" lane="south-centre_0" pos="-9" length="9"
                          file="NUL">
            <param key="platoon.region" value="false"/>
        </laneAreaDetector>
    """
    _, found = regions(crossroads(), tmp_path, ["centre"], 150, own)
    wanted = {"west": 80, "east": 60, "north": 150, "south": 150}
    assert found == approx({f"{arm}-centre_0": m for arm, m in wanted.items()}, abs=0.02)
