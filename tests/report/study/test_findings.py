import pytest
from scipy import stats
from studies import saved_study

from sumo_platoon.experiment.measuring.jams import Jam, jam_warnings
from sumo_platoon.report.study.comparison import standings
from sumo_platoon.report.study.findings import alarms, findings
from sumo_platoon.report.study.page import warnings
from sumo_platoon.report.study.saved import read_study
from sumo_platoon.report.study.tables import result_table

THREE = 'controllers = ["platoon", "fixed", "actuated"]\nseeds = 3\n'
SIGNALS = {"fixed": [15, 35, 55], "actuated": [10, 30, 50]}


def study(tmp_path, platoon, text=THREE, signals=SIGNALS, **others):
    """Delays are by seed, and None is a run without a result. `others` go to platoon runs."""

    def figures(run):
        delay = {"platoon": platoon, **signals}[run.controller][run.seed - 1]
        added = others if run.controller == "platoon" else {}
        return None if delay is None else {"mean_delay": delay, **added}

    return read_study(saved_study(tmp_path, text, figures))


def test_pairing_finds_a_difference_that_the_separate_intervals_hide(tmp_path):
    ours = standings(study(tmp_path, [7, 27.1, 46.9]))[0]
    interval = stats.ttest_rel([7, 27.1, 46.9], SIGNALS["actuated"]).confidence_interval()
    seconds = ours.difference.seconds
    assert ours.best.controller == "actuated"
    assert (seconds.mean - seconds.margin, seconds.mean + seconds.margin) == pytest.approx(interval)
    assert ours.delay.margin > 40
    assert ours.difference.share == pytest.approx(-0.1)


@pytest.mark.parametrize(
    ("delays", "others", "headline", "tone"),
    [
        ([7, 27, 47], {}, "10% less delay", "good"),
        ([13, 33, 53], {}, "10% more delay", "bad"),  # though less than under `fixed`
        ([5, 31, 42], {}, "13% less delay, but too few seeds to tell", ""),
        ([10, 30, 500], {}, "500% more delay, but too few seeds to tell", ""),
        ([7, 27, 47], {"saturated": True}, "10% less delay, saturated", "caution"),
        ([5, None, None], {}, "50% less delay on one seed", ""),
        ([7, 27, 47], {"collisions": 1}, "10% less delay, with 3 collisions", "bad"),
        ([None, None, None], {}, "No result", "bad"),
    ],
)
def test_the_headline_says_what_happened(tmp_path, delays, others, headline, tone):
    (finding,) = findings(standings(study(tmp_path, delays, **others)))
    assert (finding.headline, finding.tone) == (headline, tone)


def test_a_loss_at_one_rate_is_in_the_headline_and_listed_first(tmp_path):
    def figures(run):
        factor = {0.1: 0.5, 0.35: 1.5}[run.rate[0]] if run.controller == "platoon" else 1
        return {"mean_delay": factor * (20 + run.seed / 10)}

    saved = read_study(saved_study(tmp_path, THREE + "[grid]\nrate = [0.1, 0.35]", figures))
    (finding,) = findings(standings(saved))
    assert finding.headline == "Less delay in 1 of 2 settings, more in 1"
    assert finding.details[0] == ("More delay than the best baseline: rate 0.35 (+50%).", "bad")


def test_a_baseline_does_not_become_the_best_by_losing_its_worst_seed(tmp_path):
    saved = study(tmp_path, [1, 2, 3], signals=SIGNALS | {"fixed": [15, 35, None]})
    assert standings(saved)[0].best.controller == "actuated"
    assert list(alarms(saved)) == ["1 of 9 runs did not run, so the comparison has gaps."]


def test_saturation_and_vehicles_left_over_are_beside_the_figures(tmp_path):
    compared = standings(study(tmp_path, [7, 27, 47], saturated=True, never_inserted=2))
    assert result_table(compared).groups[0][1][0][0].note == "saturated, 6 not finished"
    assert findings(compared)[0].details[-1][0].startswith("Saturated")


def test_a_gain_without_the_strict_guard_says_so(tmp_path):
    (finding,) = findings(standings(study(tmp_path, [7, 27, 47], THREE + 'guard = "reactive"')))
    assert "guard was reactive" in finding.details[-1][0]


def test_a_baselines_collisions_are_announced_but_are_no_safety_win(tmp_path):
    def figures(run):
        return {"mean_delay": 9, "collisions": int(run.controller == "fixed")}

    count, caveat = alarms(read_study(saved_study(tmp_path, THREE, figures)))
    assert count.startswith("3 collisions in 3 runs, under fixed: none with")
    assert "no evidence that platoons are safer" in caveat


def test_unequal_demand_raises_an_alarm(tmp_path):
    (alarm,) = alarms(study(tmp_path, [7, 27, 47], vehicles=99))
    assert "different numbers of vehicles" in alarm


def test_jams_are_one_warning_for_each_controller(tmp_path):
    jam = Jam(30.0, "centre", "west_0", 200.0)
    texts = [*jam_warnings([jam]), "Another matter."]
    saved = study(tmp_path, [5, 6, 7], jams=[jam._asdict()], warnings=texts)
    assert [*warnings(saved), *alarms(saved)] == [
        "Another matter.",
        "Traffic jammed in 3 runs under platoon. "
        "The longest standstill was 200 s or more, at junction 'centre'.",
    ]


@pytest.mark.parametrize(("otherwise", "told"), [(10, True), (20, False)])
def test_a_baseline_that_only_a_jam_keeps_from_being_best_is_named(tmp_path, otherwise, told):
    def figures(run):
        if (run.controller, run.seed) == ("actuated", 1):
            return {"mean_delay": 600, "jams": [Jam(30.0, "centre", "west_0", 200.0)._asdict()]}
        return {"mean_delay": {"platoon": 12, "fixed": 15, "actuated": otherwise}[run.controller]}

    (finding,) = findings(standings(read_study(saved_study(tmp_path, THREE, figures))))
    assert ("did not jam, actuated beat" in str(finding)) == told
