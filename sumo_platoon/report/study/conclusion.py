"""A report's first screen: the leading controller against the best signal, in plain sentences."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sumo_platoon.experiment.measuring import FEW_VEHICLES
from sumo_platoon.experiment.settings import TUNED_SIGNALS
from sumo_platoon.report.study.comparison import Standing, Verdict
from sumo_platoon.report.study.findings import TONES, paying
from sumo_platoon.report.study.panels import spread
from sumo_platoon.report.study.saved import Condition, Contender
from sumo_platoon.report.study.wording import label, name_of, number, percent

_MOST_CONDITIONS = 4
_OUTCOMES: dict[Verdict, str] = {
    "less delay": "less delay",
    "more delay": "more delay",
    "not significant": "no clear difference",
    "one seed, untested": "too few runs to tell",
}
Sentence = tuple[str, str]  # with its tone


@dataclass(frozen=True)
class Conclusion:
    lead: str
    headline: str
    tone: str
    sentences: list[Sentence]
    shown: list[Standing]


def rivals(standing: Standing) -> dict[Contender, str]:
    """Whom its figures stand beside, each with what it is to the reader."""
    found = {standing.contender: name_of(standing.contender)}
    if best := standing.best:
        found[best] = f"{_role(best).capitalize()} ({best.controller})"
    existing = (one for one in standing.condition.contenders if one.base == "as-is")
    return {**found, **{x: f"Existing signal ({x.controller})" for x in existing if x is not best}}


def _role(baseline: Contender) -> str:
    return "best baseline" if baseline.base == "all-way-stop" else "best signal"


def leaders(standings: Sequence[Standing]) -> list[Standing]:
    """In each condition the controller that is listed first, so that no result picks it."""
    found: dict[Condition, Standing] = {}
    for one in sorted(standings, key=lambda one: not one.contender.challenges):
        if one.delay:
            found.setdefault(one.condition, one)
    return list(found.values())


def conclusion(standings: Sequence[Standing]) -> Conclusion | None:
    own = [one for one in leaders(standings) if one.difference and one.contender.challenges]
    if not (own := [one for one in own if name_of(one.contender) == name_of(own[0].contender)]):
        return None
    shown, places = spread(own, _MOST_CONDITIONS), defaultdict(list)
    for one in own:
        assert one.difference and one.best
        places[one.difference.verdict].append(label(one.condition.traffic))
        role = _role(one.best)
    parts = [_OUTCOMES[x] + _where(places[x], len(own)) for x in _OUTCOMES if x in places]
    headline, tone = "; ".join(parts), TONES[next(iter(places))] if len(places) == 1 else ""
    cautions = [*paying(own), *_cautions(own)]
    sentences = [*map(_sentence, shown), *cautions]
    lead = f"{name_of(own[0].contender)} against the {role}"
    tone = "caution" if cautions and tone == "good" else tone
    return Conclusion(lead, headline[0].upper() + headline[1:], tone, sentences, shown)


def _where(places: Sequence[str], total: int) -> str:
    if len(places) == total:
        return " in every case" * (total > 1)
    if total > _MOST_CONDITIONS:
        return f" in {len(places)} of {total} cases"
    return " at " + " and ".join(places).replace("% automated and ", "% and ")


def _sentence(standing: Standing) -> Sentence:
    difference, ours, best = standing.difference, standing.delay, standing.best
    theirs = best.estimate("mean_delay") if best else None
    assert difference and ours and best and theirs
    place = label(standing.condition.traffic)
    text = f"{f'At {place}, a' if place else 'A'} vehicle loses {number(ours.mean)} s, against "
    text += f"{number(theirs.mean)} s under the {_role(best)}"
    if difference.share is not None:
        text += f": {percent(abs(difference.share))} {'less' if difference.share < 0 else 'more'}"
    text += "." if difference.seconds.significant else ", which may be chance."
    return text, "bad" if difference.verdict == "more delay" else ""


def _cautions(standings: Sequence[Standing]) -> Iterator[Sentence]:
    ours = [one.contender for one in standings]
    others = {x.base for one in standings for x in one.condition.contenders if x.summaries}
    counts = [count for one in ours for count in one.values("vehicles").values()]
    if others.isdisjoint(TUNED_SIGNALS):
        yield "No tuned signal took part, and one might do much better.", "caution"
    if min(counts) < FEW_VEHICLES:
        yield f"A run had only {min(counts):.0f} vehicles, which is too few to judge by.", "caution"
    for one in standings:
        both = (one.contender, one.best)
        if full := [name_of(x) for x in both if x and (x.total("saturated") or x.count("jams"))]:
            place = label(one.condition.traffic)
            yield (
                f"Queues kept growing or stood still under {' and '.join(full)}"
                f"{place and ' at '}{place}, so a longer run would show more delay.",
                "caution",
            )
            break
    if crashes := sum(one.total("collisions") for one in ours):
        yield f"Collisions under {name_of(ours[0])}: {crashes:,}.", "bad"
