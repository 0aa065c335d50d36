"""From a sheet of turning counts to a SUMO scenario."""

APPROACHES = ("NB", "EB", "SB", "WB")  # by direction of travel, clockwise
LETTERS = "ULTR"  # the turns
_QUARTERS = {"T": 0, "R": 1, "U": 2, "L": 3}


def leaves_as(movement: str) -> str:
    """The direction in which a movement such as NBL drives off."""
    return APPROACHES[(APPROACHES.index(movement[:2]) + _QUARTERS[movement[2]]) % 4]
