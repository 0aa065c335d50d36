import gzip

import pytest
from scenarios import two_junctions, write

from sumo_platoon.control.site.network import read_network
from sumo_platoon.control.site.survey import choose_junctions, survey
from sumo_platoon.control.site.walks import junctions_walked
from sumo_platoon.errors import InputError
from sumo_platoon.experiment.simulator import simulation

STOP = '<busStop id="stop" lane="centre-next_0" startPos="100" endPos="120"/>'


def person(stages):
    return f'{STOP}<person id="p" depart="0">{stages}</person>'


@pytest.fixture(scope="module")
def network(tmp_path_factory):
    options = ("--sidewalks.guess", "--sidewalks.guess.max-speed", "20", "--crossings.guess")
    return two_junctions(300).network(tmp_path_factory.mktemp("net"), *options)


@pytest.mark.parametrize(
    ("stages", "walked"),
    [
        ('<walk from="west-centre" to="centre-next"/>', {"centre"}),
        ('<walk edges="west-centre centre-next"/>', {"centre"}),
        ('<walk from="west-centre" to="next-east"/>', {"centre", "next"}),
        ('<personTrip from="west-centre" busStop="stop"/>', {"centre"}),
        ('<walk from="west-centre" busStop="stop"/><walk to="next-east"/>', {"centre", "next"}),
        ('<walk from="west-centre" to="centre-south"/>', set()),  # round the corner
        ('<walk from="west-centre" to="west-centre" arrivalPos="80"/>', set()),
    ],
)
def test_we_find_the_crossings_that_sumos_pedestrians_use(network, tmp_path, stages, walked):
    demand = write(tmp_path / "people.xml", "additional", person(stages))
    assert junctions_walked(read_network(network), [demand]) == walked

    crossed = set()
    with simulation(["-n", str(network), "-a", str(demand), "--no-step-log"]) as sumo:
        while sumo.simulation.getMinExpectedNumber():
            sumo.simulationStep()
            roads = map(sumo.person.getRoadID, sumo.person.getIDList())
            crossed |= {road[1:].split("_c")[0] for road in roads if "_c" in road}
    assert crossed == walked


@pytest.mark.parametrize("demand", ["", person('<ride from="west-centre" to="next-east"/>')])
def test_sidewalks_and_unused_crossings_are_no_reason_to_refuse(network, tmp_path, demand):
    files = [write(tmp_path / "people.xml", "routes", demand)]
    assert choose_junctions(survey(read_network(network), files), None) == (["centre", "next"], [])


def test_walks_are_found_in_gzipped_and_included_files(network, tmp_path):
    flow = '<personFlow id="p" number="2"><walk from="west-centre" to="centre-next"/></personFlow>'
    (tmp_path / "people.gz").write_bytes(gzip.compress(f"<routes>{flow}</routes>".encode("utf-16")))
    files = [write(tmp_path / "all.xml", "routes", '<include href="people.gz"/>')]
    net = read_network(network)
    assert choose_junctions(survey(net, files), None)[0] == ["next"]
    with pytest.raises(InputError, match=r"'centre'\. Pedestrians .* Leave their walks out"):
        choose_junctions(survey(net, files), ["centre"])


def test_a_walk_that_only_sumo_can_place_may_lead_anywhere(network, tmp_path):
    demand = write(tmp_path / "p.xml", "routes", person('<walk fromTaz="a" toTaz="b"/>'))
    assert junctions_walked(read_network(network), [demand]) >= {"centre", "next"}


def test_without_sidewalks_people_walk_among_the_vehicles(tmp_path):
    demand = write(tmp_path / "p.xml", "routes", person('<walk edges="west-centre centre-south"/>'))
    walked = junctions_walked(two_junctions(300).read(tmp_path), [demand])
    assert walked & {"centre", "next"} == {"centre"}


@pytest.mark.parametrize(("content", "cause"), [(None, "Cannot read"), ("<a>", "not valid XML")])
def test_an_unreadable_file_is_named(network, tmp_path, content, cause):
    if content:
        (tmp_path / "people.xml").write_text(content)
    with pytest.raises(InputError, match=cause) as caught:
        junctions_walked(read_network(network), [tmp_path / "people.xml"])
    assert "people.xml" in str(caught.value)
