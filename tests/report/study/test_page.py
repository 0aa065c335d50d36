import shutil
from html.parser import HTMLParser

from studies import saved_study

from sumo_platoon.cli import main
from sumo_platoon.experiment.inputs.tables import read_csv
from sumo_platoon.report.study.comparison import standings
from sumo_platoon.report.study.conclusion import conclusion
from sumo_platoon.report.study.delay_figures import curve_axis, curves
from sumo_platoon.report.study.saved import read_study

TWO = 'controllers = ["platoon", "fixed"]\nseeds = 2\n'
TEXT = "=1+1 <u>x</u> [/red] $_^$"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_collisions_come_first_and_a_users_text_stays_text(tmp_path, capsys):
    def figures(run):
        crashes = int(run.controller == "platoon" and run.seed == 2)
        return {"mean_delay": run.seed, "collisions": crashes, "controlled_collisions": crashes}

    out = saved_study(tmp_path, f"title = '{TEXT}'\n{TWO}[[case]]\nname = '{TEXT}'", figures)
    assert main(["report", str(out)]) == 1
    page, printed = Page(out / "report.html"), capsys.readouterr()
    alarm = "1 collision in 1 run, under platoon: 1 with a controlled vehicle."
    assert page.text.index(alarm) < page.text.index("Mean delay")
    assert "runs/1/collisions.xml" in page.text
    assert alarm in printed.err
    assert TEXT in page.text
    assert TEXT in printed.out
    assert "u" not in page.tags
    for name in ("results.csv", "comparison.csv"):
        assert f",'{TEXT}," in (out / name).read_text()
        assert read_csv(out / name)[0]["case"] == TEXT


def test_a_study_with_no_results_still_has_a_report(tmp_path):
    out = saved_study(tmp_path, TWO, lambda run: None)
    assert main(["report", str(out)]) == 1
    assert "4 of 4 runs did not run" in Page(out / "report.html").text


def test_curves_are_drawn_in_order_and_a_signal_is_level_across_regions(tmp_path):
    def figures(run):
        return {"mean_delay": (run.region or 900) / 100 + run.seed}

    out = saved_study(tmp_path, TWO + "[grid]\nregion = [600, 200]", figures)
    compared = standings(read_study(out))
    assert curve_axis(compared) == "region"
    lines = curves(compared, "region")[0].axes[0].lines
    assert lines[0].get_xydata().tolist() == [[200, 3.5], [600, 7.5]]
    assert list(lines[-2].get_ydata()) == [10.5, 10.5]


def test_a_wrong_damaged_or_newer_folder_is_refused(tmp_path, capsys):
    out = saved_study(tmp_path, TWO, lambda run: None)
    for content, message in (("[", "damaged"), ('{"format_version": 99}', "has format 99")):
        (out / "study.json").write_text(content)
        assert main(["report", str(out)]) == 2
        assert message in capsys.readouterr().err
    shutil.rmtree(out)
    assert main(["report", str(out)]) == 2
    assert "the folder that compare or sweep wrote" in capsys.readouterr().err


def test_the_first_screen_says_in_words_who_wins_and_who_pays(tmp_path):
    def figures(run):
        ours = {0: 24, 0.2: 15}[run.automated_share]
        delay = {"platoon-smooth": ours, "actuated": 20, "as-is": 40}[run.controller]
        walking = {"vehicles": 9, "p95_delay": 1, "max_delay": 1, "mean_delay": 50 - delay}
        modes = {"motor": walking, "walking": walking}
        return {"mean_delay": delay + run.seed / 100 * delay - 0.02 * delay, "by_mode": modes}

    text = 'controllers = ["platoon-smooth", "actuated", "as-is"]\nseeds = 3\n'
    out = saved_study(tmp_path, text + "[grid]\nautomated_share = [0, 0.2]", figures)
    assert main(["report", str(out)]) == 0
    first = Page(out / "report.html").text.partition("Delay is the time")[0]
    assert "Less delay at 20% automated; more delay at 0% automated" in first
    assert (
        "At 20% automated, a vehicle loses 15.0 s, against 20.0 s under the best signal: 25% less."
        in first
    )
    assert "Pedestrians have more delay: 35.0 s against 30.0 s at 20% automated." in first
    assert "Existing signal (as-is)" in first and "automated_share" not in first


def test_a_gain_over_an_untuned_signal_alone_is_not_shown_as_good(tmp_path):
    text = 'controllers = ["platoon", "as-is"]\nseeds = 3\n'
    out = saved_study(
        tmp_path, text, lambda x: {"mean_delay": x.seed + 9 * (x.controller == "as-is")}
    )
    found = conclusion(standings(read_study(out)))
    assert (found.headline, found.tone) == ("Less delay", "caution")
    assert "No tuned signal took part" in found.sentences[-1][0]
