import pytest
from scenarios import crossroads, two_junctions, write

from sumo_platoon.control.site.survey import choose_junctions, survey
from sumo_platoon.errors import InputError


def choose(net, wanted):
    return choose_junctions(survey(net, []), wanted)


def with_rail(plan, junction, x):
    plan.node("depot", x - 100, 150).node("terminus", x + 100, -150)
    return plan.road("depot", junction, "terminus", both_ways=False, allow="tram")


@pytest.mark.parametrize(
    ("plan", "options", "cause", "way_round"),
    [
        (with_rail(crossroads(), "centre", 0), [], "Rail", "Remove the tracks"),
        (crossroads(), ["--no-internal-links"], "no internal lanes", "netconvert -s"),
        (crossroads("traffic_light_unregulated"), [], "unregulated", "Set its type"),
        (crossroads("unregulated"), [], "unregulated", "Set its type"),
    ],
)
def test_a_refusal_names_junction_cause_and_way_round(tmp_path, plan, options, cause, way_round):
    net = plan.read(tmp_path, *options)
    with pytest.raises(InputError, match=f"'centre'.*{cause}.*{way_round}"):
        choose(net, ["centre"])


def test_by_default_a_refused_junction_keeps_its_signal(tmp_path):
    net = with_rail(two_junctions(300), "next", 300).read(tmp_path)
    chosen, (warning,) = choose(net, None)
    assert chosen == ["centre"]
    assert "'next' keeps its own signal. Rail" in warning


def test_nothing_left_to_control_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"Cannot control junction 'centre'\. Rail"):
        choose(with_rail(crossroads(), "centre", 0).read(tmp_path), None)


def test_a_lane_that_allows_trams_counts_only_if_there_are_any(tmp_path):
    net = crossroads().read(tmp_path, "--no-turnarounds")
    trams = write(tmp_path / "trams.xml", "routes", '<vType id="t" vClass="tram"/>')
    assert survey(net, []).findings[0].refusal is None
    assert "Rail" in survey(net, [trams]).findings[0].refusal


def test_nodes_under_one_signal_are_taken_or_left_together(tmp_path):
    plan = two_junctions(40, {"tl": "both"}, {"tl": "both"})
    net = plan.read(tmp_path)
    for wanted in (None, ["both"], ["next"]):
        assert choose(net, wanted) == (["centre", "next"], [])
    with pytest.raises(InputError, match=r"'centre'\. It shares its signal with junction 'next'"):
        choose(with_rail(plan, "next", 40).read(tmp_path), ["centre"])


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
