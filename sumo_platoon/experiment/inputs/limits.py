"""How much input is taken. More is refused before any work is done."""

from sumo_platoon.errors import InputError

MOST = {
    "vehicles and people": 1_000_000,  # in one SUMO run
    "rows": 1_000_000,  # in a table
    "lanes": 500,  # for `plan` and `capacity`
    "vehicle types": 200,  # given with --vehicle-type
}


def check_count(what: str, count: float, where: str, fix: str = "Use fewer.") -> None:
    if count > MOST[what]:
        raise InputError(f"{where} has {count:,.0f} {what}, and the limit is {MOST[what]:,}. {fix}")


def check_demand(expected: float) -> None:
    fix = "Lower the rate, the scale or the duration."
    check_count("vehicles and people", expected, "On average, this demand", fix)
