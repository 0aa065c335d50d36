import pytest
from scenarios import crossroads, two_junctions, write
from streets import CROSSINGS

from sumo_platoon.control.network.reading import read_network
from sumo_platoon.control.site.survey import choose_junctions, survey, with_riders
from sumo_platoon.errors import InputError

KINDS = """<vType id="t" vClass="tram"/>
    <vTypeDistribution id="both" vTypes="t"><vType id="b" vClass="bicycle"/></vTypeDistribution>"""


def choose(net, wanted):
    return choose_junctions(survey(net, []), wanted)


@pytest.mark.parametrize(
    ("plan", "options", "cause", "way_round"),
    [
        (crossroads(), ["--no-internal-links"], "no internal lanes", "netconvert -s"),
        (crossroads("traffic_light_unregulated"), [], "unregulated", "Set its type"),
        (crossroads("unregulated"), [], "unregulated", "Set its type"),
    ],
)
def test_a_refusal_names_junction_cause_and_way_round(tmp_path, plan, options, cause, way_round):
    net = plan.read(tmp_path, *options)
    with pytest.raises(InputError, match=f"'centre'.*{cause}.*{way_round}"):
        choose(net, ["centre"])


def test_nothing_left_to_control_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"Cannot control junction 'centre'\. It is unreg"):
        choose(crossroads("traffic_light_unregulated").read(tmp_path), None)


@pytest.mark.parametrize(
    ("routes", "kind", "riders"),
    [
        (KINDS, "traffic_light", set()),
        (KINDS + '<trip type="both"/>', "traffic_light", {"tram", "bicycle"}),
        ('<flow type="DEFAULT_BIKETYPE"/>', "traffic_light", {"bicycle"}),
        (KINDS + '<trip type="b"/>', "priority", set()),
    ],
)
def test_trams_and_bicycles_count_if_they_come_and_have_a_light(tmp_path, routes, kind, riders):
    found = survey(crossroads(kind).read(tmp_path), [write(tmp_path / "r.xml", "routes", routes)])
    demand = with_riders(found, ["centre"]).demand
    assert (demand.riders & demand.classes, demand.has_humans) == (riders, bool(riders))


def test_a_crossing_needs_a_light_of_its_own(tmp_path):
    people, file = [write(tmp_path / "r.xml", "routes", "<person/>")], tmp_path / "test.net.xml"
    net = crossroads().read(tmp_path, *CROSSINGS, "--tls.group-signals")
    choose_junctions(survey(net, people), None)
    file.write_text(file.read_text().replace('linkIndex="8"', 'linkIndex="3"'))
    net = read_network(file)
    assert choose(net, None) == (["centre"], [])
    with pytest.raises(InputError, match="ungroup-signals"):
        choose_junctions(survey(net, people), None)


def test_nodes_under_one_signal_are_taken_or_left_together(tmp_path):
    plan = two_junctions(40, {"tl": "both"}, {"tl": "both"})
    net = plan.read(tmp_path)
    for wanted in (None, ["both"], ["next"]):
        assert choose(net, wanted) == (["centre", "next"], [])
    plan.nodes["next"]["type"] = "traffic_light_unregulated"
    with pytest.raises(InputError, match=r"'centre', 'next'\. It is unregulated"):
        choose(plan.read(tmp_path), ["centre"])


def test_a_priority_junction_has_to_be_named(tmp_path):
    net = crossroads("priority").read(tmp_path, "--no-turnarounds")
    assert choose(net, ["centre"]) == (["centre"], [])
    for wanted, message in [
        (None, "--junction, such as 'centre'"),
        (["center"], "Did you mean 'centre'"),
        (["north"], "No vehicle can pass"),
    ]:
        with pytest.raises(InputError, match=message):
            choose(net, wanted)
