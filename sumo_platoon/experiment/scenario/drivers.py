"""How vehicle types follow one another. It is the same under every controller."""

import xml.etree.ElementTree as ET
from collections.abc import Sequence

from sumo_platoon.control.network.spellings import number
from sumo_platoon.model.vehicles import RESPONSE_TIME, TOLERANCE

STEP_MARGIN = 0.1  # s; SUMO's car-following is safe only if tau is above the step
_DEFAULT_TYPES = {
    "DEFAULT_VEHTYPE": "passenger",
    "DEFAULT_BIKETYPE": "bicycle",
    "DEFAULT_TAXITYPE": "taxi",
}


def automated_tau(step: float) -> float:
    return max(RESPONSE_TIME, step + STEP_MARGIN)


def attributes(drivers: str, step: float) -> dict[str, str]:
    """The vType attributes that `drivers` sets."""
    if drivers == "human":
        return {"tau": "1", "sigma": "0.5", "minGap": "2.5"}
    if drivers == "automated":
        exact = {"sigma": "0", "speedDev": "0", "actionStepLength": "0"}  # 0 is every step
        return {"tau": f"{automated_tau(step):g}", "minGap": f"{TOLERANCE:g}", **exact}
    return {}


def vary_speeds(roots: Sequence[ET.Element]) -> None:
    """Each type's desired speeds vary as SUMO has it for that class."""
    for kind in (kind for root in roots for kind in root.iter("vType")):
        kind.attrib.pop("speedDev", None)


def with_own_speeds(roots: Sequence[ET.Element]) -> set[str]:
    """The vehicles and flows that are given a speed factor, in place of drawing one."""
    found = (one for root in roots for one in root.iterfind(".//*[@speedFactor]"))
    return {one.get("id", "") for one in found if one.tag != "vType"}


def set_drivers(roots: Sequence[ET.Element], values: dict[str, str]) -> None:
    """Change every vehicle type in these files, given in SUMO's order of loading."""
    if not (values and roots):
        return
    given = (one.get("departSpeed") for root in roots for one in root.iter())
    if "speedDev" in values and any(map(number, given)):
        # SUMO raises a speed factor to suit a fast departure only where factors vary at all.
        values = values | {"speedDev": "0.000001"}
    defined = {kind.get("id") for root in roots for kind in root.iter("vType")}
    for name, vehicle_class in _DEFAULT_TYPES.items():
        if name not in defined:
            roots[0].insert(0, ET.Element("vType", id=name, vClass=vehicle_class))
    for root in roots:
        for kind in root.iter("vType"):
            if kind.get("vClass") == "pedestrian" or kind.get("id") == "DEFAULT_PEDTYPE":
                continue
            kind.attrib.update(values)
            for model in kind:  # the older form, <carFollowing-Krauss tau="1"/>, would win
                if model.tag.startswith("carFollowing"):
                    model.attrib.update({k: v for k, v in values.items() if k in model.attrib})
