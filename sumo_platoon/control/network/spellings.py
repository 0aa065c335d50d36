"""Values as SUMO lets users write them. None stands for anything else."""

import math

DAY, HOUR = 86400.0, 3600.0  # s


def is_on(text: str | None) -> bool:
    return text is not None and text.lower() in ("1", "true", "yes", "on", "x", "t")


def seconds(text: str | None) -> float | None:
    """It may be written as hours:minutes:seconds, with days before them."""
    parts = [number(part) for part in reversed((text or "").split(":"))]
    known = [part for part in parts if part is not None]
    total = sum(part * unit for part, unit in zip(known, (1, 60, HOUR, DAY), strict=False))
    return total if known == parts else None


def number(text: str | None) -> float | None:
    try:
        value = float(text or "")
    except ValueError:
        return None
    return value if math.isfinite(value) else None
