"""What a study shows, in sentences. The terminal and the page say the same."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from sumo_platoon.experiment.measuring import FEW_VEHICLES
from sumo_platoon.experiment.measuring.encroachment import NEAR_MISS
from sumo_platoon.experiment.settings import BUILT_IN, OWN, PLATOON_CONTROLLERS
from sumo_platoon.report.study.comparison import Standing, Verdict, hidden_by_jams, unequal_demand
from sumo_platoon.report.study.saved import Study
from sumo_platoon.report.study.wording import (
    GROUPS,
    counted,
    label,
    listed,
    number,
    per_run,
    percent,
    plain,
    scenario_name,
)

TONES: dict[Verdict, str] = {
    "more delay": "bad",
    "less delay": "good",
    "not significant": "",
    "one seed, untested": "",
}
_OTHERS = [("by_driver", "human"), *(("by_mode", name) for name in ("walking", "bicycle", "tram"))]
_ENOUGH_SEEDS = 5
_ADD_SEEDS = f"Add seeds to tell: {_ENOUGH_SEEDS} or more, with --seeds or in the experiment file."


@dataclass(frozen=True)
class Finding:
    """How one platoon controller did. A tone is "good", "bad", "caution" or empty."""

    controller: str
    headline: str
    tone: str
    details: list[tuple[str, str]]  # sentences, each with its tone


def design(study: Study) -> str:
    """What was run, in one line."""
    used = [run.summary["settings"] if run.summary else run.settings for run in study.runs()]

    def choices(key: str) -> list[str]:
        return list(dict.fromkeys(plain(one[key]) for one in used if one.get(key) is not None))

    def in_all(key: str) -> list[str]:
        return choices(key) if all(one.get(key) is not None for one in used) else []

    parts = [", ".join(map(scenario_name, choices("scenario")))]
    for key, usual in (("rate", None), ("trucks", None), ("pedestrians", None), ("scale", "1")):
        if len(values := in_all(key)) == 1 and values[0] != usual:
            parts.append(f"{key} {values[0]}{' by road' * (',' in values[0])}")
    seeds = counted(len(choices("seed")), "seed")
    parts.append(
        f"{seeds} of {' or '.join(choices('duration'))} s" if choices("duration") else seeds
    )
    if counts := sorted(summary["vehicles"] for summary in study.summaries()):
        parts.append(" to ".join(dict.fromkeys(f"{n:,}" for n in (counts[0], counts[-1]))))
        parts[-1] += " vehicles a run"
    if choices("warm_up") != ["0"]:
        parts.append(f"warm-up {' or '.join(choices('warm_up'))} s")
    built_in = all(one["scenario"] in BUILT_IN for one in used)
    if shares := [f"{100 * float(share):.10g}%" for share in choices("automated_share")]:
        some = "" if in_all("automated_share") else " in some cases"
        return " · ".join([*parts, f"{', '.join(shares)} automated{some}"])
    drivers = ["as-is (automated)" if d == "as-is" and built_in else d for d in choices("drivers")]
    return " · ".join([*parts, f"drivers {' or '.join(drivers)}"])


def quick_note(study: Study) -> str:
    note = "A quick look, from few and short runs. Leave out --quick for figures to rely on."
    return note * bool(study.manifest.get("quick"))


def alarms(study: Study) -> Iterator[str]:
    """What a reader must know before believing any figure."""
    runs, summaries = study.runs(), study.summaries()
    if crashed := [summary for summary in summaries if summary["collisions"]]:
        total = sum(summary["collisions"] for summary in crashed)
        controlled = sum(summary["controlled_collisions"] for summary in crashed)
        names = ", ".join(dict.fromkeys(summary["controller"] for summary in crashed))
        yield (
            f"{counted(total, 'collision')} in {counted(len(crashed), 'run')}, under {names}: "
            f"{controlled or 'none'} with a controlled vehicle."
        )
    if any(
        summary["settings"]["controller"] not in (*PLATOON_CONTROLLERS, OWN) for summary in crashed
    ):
        yield (
            "Collisions under a baseline come from SUMO's driver model, and signals are tuned for "
            "delay alone. They are no evidence that platoons are safer than a real signal."
        )
    for name in dict.fromkeys(one["controller"] for one in summaries if one.get("jams")):
        jammed = [one["jams"] for one in summaries if one["controller"] == name and one.get("jams")]
        worst = max((jam for jams in jammed for jam in jams), key=lambda jam: jam["seconds"])
        yield (
            f"Traffic jammed in {counted(len(jammed), 'run')} under {name}. The longest standstill "
            f"was {worst['seconds']:.0f} s or more, at junction {worst['junction']!r}."
        )
    failed = sum(run.failure is not None for run in runs)
    absent = len(runs) - len(summaries) - failed
    for count, fate in ((failed, "failed"), (absent, "did not run")):
        if count:
            yield f"{count:,} of {counted(len(runs), 'run')} {fate}, so the comparison has gaps."
    if unequal := [label(one.traffic) for one in study.conditions if unequal_demand(one)]:
        where = f" at {listed(unequal)}" if any(unequal) else ""
        yield f"Controllers got different numbers of vehicles on the same seed{where}."


def findings(standings: Sequence[Standing]) -> list[Finding]:
    by_controller = defaultdict(list)
    for standing in standings:
        if standing.contender.challenges:
            by_controller[standing.contender.controller].append(standing)
    return [_finding(name, own) for name, own in by_controller.items()]


def _finding(controller: str, standings: Sequence[Standing]) -> Finding:
    if not any(standing.difference for standing in standings):
        headline, tone, details = _alone(standings)
    elif len(standings) == 1:
        headline, tone, details = _single(standings[0])
    else:
        headline, tone, details = _several(standings)
    counts = [n for one in standings for n in one.contender.values("vehicles").values()]
    if counts and min(counts) < FEW_VEHICLES:
        headline, tone = f"{headline}, on too few vehicles", "bad" if tone == "bad" else "caution"
        more = "Lengthen the duration, or raise the demand."
        details.append(
            (f"A run had only {counted(int(min(counts)), 'vehicle')}. {more}", "caution")
        )
    if saturated := sum(bool(standing.contender.total("saturated")) for standing in standings):
        headline += ", saturated" + (f" in {saturated}" if len(standings) > 1 else "")
        tone = "bad" if tone == "bad" else "caution"
    if any(standing.contender.count("jams") for standing in standings):
        headline, tone = f"{headline}, with jams", "bad" if tone == "bad" else "caution"
    if crashes := sum(standing.contender.total("collisions") for standing in standings):
        headline, tone = f"{headline}, with {counted(crashes, 'collision')}", "bad"
    if missed := _near_misses(standings):
        headline, details = f"{headline}; {missed[0]}", [*details, missed[1]]
        tone = tone if tone == "bad" else missed[1][1] or tone
    if (worse := list(paying(standings))) and tone == "good":
        tone = "caution"
    return Finding(controller, headline, tone, [*details, *worse, *_cautions(standings)])


def paying(standings: Sequence[Standing]) -> Iterator[tuple[str, str]]:
    """The groups that fare worse than under the best baseline, significantly or not."""
    for key, name in _OTHERS:
        worse = []
        for one in (one for one in standings if one.best and one.contender.groups(key)[1:]):
            ours, theirs = (
                x and x.estimate(key, name, "mean_delay") for x in (one.contender, one.best)
            )
            if ours and theirs and ours.mean > theirs.mean:
                figures = f"{number(ours.mean)} s against {number(theirs.mean)} s"
                worse.append(" at ".join(filter(None, (figures, _place(one)))))
        if worse:
            yield f"{GROUPS[name]} have more delay: {listed(worse)}.", "caution"


def _near_misses(standings: Sequence[Standing]) -> tuple[str, tuple[str, str]] | None:
    """A few words for the headline, and a sentence. None for runs that did not measure them."""
    ours = [n for one in standings for n in one.contender.values("near_misses").values()]
    if not ours:
        return None
    theirs = [n for one in standings if one.best for n in one.best.values("near_misses").values()]
    words = f"{per_run(fmean(ours))} near misses a run" if any(ours) else "no near misses"
    words += f" against {per_run(fmean(theirs))}" if any(ours) and theirs else ""
    sentence = (
        f"Pairs with under {NEAR_MISS:g} s between their bodies: {per_run(fmean(ours))} a run"
    )
    sentence += f", against {per_run(fmean(theirs))} under the best baseline." if theirs else "."
    return words, (sentence, "caution" if fmean(ours) > fmean(theirs or [0]) else "")


def _alone(standings: Sequence[Standing]) -> tuple[str, str, list[tuple[str, str]]]:
    means = [standing.delay.mean for standing in standings if standing.delay]
    if not means:
        return "No result", "bad", []
    span = " to ".join(dict.fromkeys(map(number, (min(means), max(means)))))
    return f"Mean delay {span} s", "", [("There is no baseline to compare it with.", "")]


def _single(standing: Standing) -> tuple[str, str, list[tuple[str, str]]]:
    difference, best = standing.difference, standing.best
    assert difference and best and standing.delay
    seconds, verdict = difference.seconds, difference.verdict
    size = percent(abs(difference.share)) if difference.share else f"{number(abs(seconds.mean))} s"
    headline = f"{size} {'less' if seconds.mean < 0 else 'more'} delay"
    theirs = best.estimate("mean_delay")
    assert theirs
    details = [
        f"Mean delay is {number(standing.delay.mean)} s, against {number(theirs.mean)} s under "
        f"the best baseline, {best.controller}."
    ]
    if seconds.margin is None:
        headline += " on one seed"
        details += ["One seed gives no interval, so this may be chance.", _ADD_SEEDS]
    else:
        details.append(
            f"The paired difference is {number(seconds.mean, signed=True)} ± "
            f"{number(seconds.margin)} s over {seconds.samples} seeds."
        )
    if verdict == "not significant":  # a noisy gain or loss must not read as a draw
        few = seconds.samples < _ENOUGH_SEEDS
        headline += ", but too few seeds to tell" if few else ", not significant"
        details += [_ADD_SEEDS] * few
    return headline, TONES[verdict], [(sentence, "") for sentence in details]


def _several(standings: Sequence[Standing]) -> tuple[str, str, list[tuple[str, str]]]:
    places: dict[Verdict, list[str]] = {verdict: [] for verdict in TONES}
    # A list that is cut short must keep its least favourable entries.
    for standing in sorted(standings, key=lambda one: -_share(one)):
        if difference := standing.difference:
            share = "" if difference.share is None else percent(difference.share, signed=True)
            places[difference.verdict].append(_place(standing) + (share and f" ({share})"))
    wins, losses, count = len(places["less delay"]), len(places["more delay"]), len(standings)
    headline = f"Less delay in {wins} of {count} settings" + (f", more in {losses}" * bool(losses))
    open_ = [one.difference.seconds for one in standings if one.difference]
    few = any(not one.significant and one.samples < _ENOUGH_SEEDS for one in open_)
    if not (wins or losses):
        headline = "Too few seeds to tell" if few else "No significant difference"
    elif wins == count and all(map(_share, standings)):
        savings = sorted(-_share(standing) for standing in standings)
        span = " to ".join(dict.fromkeys(map(percent, (savings[0], savings[-1]))))
        headline = f"{span} less delay in all {count} settings"
    elif not wins:
        headline = f"More delay in {losses} of {count} settings"
    leads = {
        "more delay": "More delay than the best baseline",
        "less delay": "Less delay than the best baseline",
        "not significant": "No significant difference",
        "one seed, untested": "Untested, with one seed",
    }
    details = [
        (f"{leads[verdict]}: {listed(found)}.", TONES[verdict])
        for verdict, found in places.items()
        if found
    ]
    details += [(_ADD_SEEDS, "")] * few
    tone = "good" if wins == count else "" if not losses else "caution" if wins else "bad"
    return headline, tone, details


def _cautions(standings: Sequence[Standing]) -> Iterator[tuple[str, str]]:
    saturated = {
        "Saturated": [one for one in standings if one.contender.total("saturated")],
        "The best baseline is saturated": [
            one for one in standings if one.best and one.best.total("saturated")
        ],
    }
    for lead, found in saturated.items():
        if found:
            where = f" at {listed(list(map(_place, found)))}" if len(standings) > 1 else ""
            yield f"{lead}{where}, so its delay grows with the duration.", "caution"
    contenders = {"Traffic": [one.contender for one in standings]}
    contenders["Under the best baseline, traffic"] = [one.best for one in standings if one.best]
    for lead, group in contenders.items():
        jams = [
            jam
            for one in group
            for run in one.summaries.values()
            for jam in run.get("jams", ())[:1]
        ]
        if jams:
            first = f"at junction {jams[0]['junction']} from {jams[0]['time']:.0f} s"
            yield f"{lead} jammed in {counted(len(jams), 'run')}, such as {first}.", "caution"
    if hidden := [one.controller for at in standings for one in hidden_by_jams(at.condition)]:
        names = listed(list(dict.fromkeys(hidden)))
        yield (
            f"Where it did not jam, {names} beat the best baseline, so a gain is overstated.",
            "caution",
        )
    if any(run.settings["guard"] == "reactive" for one in standings for run in one.contender.runs):
        yield "The guard was reactive, so a sudden stop could have caused a collision.", "caution"
    for noun in ("teleport", "emergency braking", "fallback"):
        key = f"{noun}s".replace(" ", "_")
        if count := sum(standing.contender.total(key) for standing in standings):
            yield f"{counted(count, noun)}.", "caution"


def _share(standing: Standing) -> float:
    return (standing.difference and standing.difference.share) or 0.0


def _place(standing: Standing) -> str:
    return label({**standing.condition.traffic, **standing.contender.control})
