"""What a run measures, from SUMO's outputs and the controller's records."""

FEW_VEHICLES = 50  # in a run; a mean of fewer says little
MOVEMENTS = "movements.csv"
# The Highway Capacity Manual's upper bounds of control delay for levels A to E, in s.
_WITH_A_SIGNAL, _WITH_STOP_SIGNS = (10, 20, 35, 55, 80), (10, 15, 25, 35, 50)


def level_of_service(delay: float, stop_signs: bool = False) -> str:
    bounds = _WITH_STOP_SIGNS if stop_signs else _WITH_A_SIGNAL
    return "ABCDEF"[sum(delay > bound for bound in bounds)]
