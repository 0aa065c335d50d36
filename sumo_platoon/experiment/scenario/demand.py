"""Ending the demand of a route or additional file at a given time."""

import math
import xml.etree.ElementTree as ET
from contextlib import suppress

from sumo_platoon.errors import InputError
from sumo_platoon.experiment.scenario.run_options import seconds

FLOWS = ("flow", "personFlow", "containerFlow")
_SINGLES = ("vehicle", "trip", "person", "container")
_HOURLY = ("vehsPerHour", "personsPerHour", "containersPerHour", "perHour")
_DAY = 86400.0  # s; how long SUMO lets a flow last if nothing ends it


def cut_demand(parent: ET.Element, begin: float, cut: float, end: float | None) -> bool:
    """Drop what departs from `cut` on, and tell whether anything did.

    `begin` and `end` are the scenario's own, which flows take if they give none.
    """
    kept, shortened = [], False
    for element in parent:
        try:
            if element.tag == "interval":
                first = seconds(element.get("begin", str(begin)))
                last = seconds(element.attrib["end"]) if "end" in element.attrib else end
                shortened |= cut_demand(element, first, cut, last)
            elif element.tag in (*_SINGLES, *FLOWS) and _start(element, begin) >= cut:
                shortened = True
                continue
            elif element.tag in FLOWS:
                shortened |= _shorten(element, _start(element, begin), cut, end)
        except (InputError, ValueError, ZeroDivisionError):
            pass  # SUMO names the element and what is wrong with it
        kept.append(element)
    parent[:] = kept
    return shortened


def expected_count(parent: ET.Element, begin: float, cut: float) -> float:
    """How many vehicles and people a file has, once it is cut."""
    count = 0.0
    for element in parent.iter():
        with suppress(InputError, ValueError, ZeroDivisionError):
            if element.tag in FLOWS and "number" not in element.attrib:
                span = min(cut, seconds(element.get("end", str(cut)))) - _start(element, begin)
                count += span / (mean_period(element) or math.inf)
            elif element.tag in (*FLOWS, *_SINGLES):
                count += int(element.get("number", 1))
    return count


def _start(element: ET.Element, begin: float) -> float:
    text = element.get("begin" if element.tag in FLOWS else "depart", "begin")
    return begin if text.isalpha() else seconds(text)  # words such as "triggered"


def _shorten(flow: ET.Element, start: float, cut: float, default_end: float | None) -> bool:
    end = seconds(flow.attrib["end"]) if "end" in flow.attrib else default_end or start + _DAY
    if "number" not in flow.attrib:
        flow.set("end", str(min(end, cut)))
        return end > cut
    number, period = int(flow.attrib["number"]), mean_period(flow)
    if period is None:  # spread evenly until its end
        if end <= cut:
            flow.set("end", str(end))
            return False
        period = (end - start) / number
        flow.attrib.pop("end", None)
        flow.set("period", str(period))
    fitting = math.ceil((cut - start) / period)
    if fitting >= number:
        return False
    if "probability" in flow.attrib or flow.get("period", "").startswith("exp"):
        del flow.attrib["number"]  # SUMO takes a number or an end, not both
        flow.set("end", str(cut))
    else:
        flow.set("number", str(fitting))
    return True


def mean_period(flow: ET.Element) -> float | None:
    """Seconds between a flow's departures, if it gives a rate."""
    if "probability" in flow.attrib:
        return 1 / float(flow.attrib["probability"])
    if period := flow.get("period"):
        return 1 / float(period[4:-1]) if period.startswith("exp(") else seconds(period)
    return next((3600 / float(flow.attrib[key]) for key in _HOURLY if key in flow.attrib), None)
