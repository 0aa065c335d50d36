"""SUMO's own warnings, as far as they bear on a result."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

_MOST = 4  # kinds
# These have measures of their own, or say nothing about the traffic.
_SETTLED = re.compile(
    r"[Tt]eleport|collision with|Collision of person|performs emergency|deprecated"
    r"|SUMO_HOME|XML validation"
    r"|tlLogic|[Uu]nsafe green|Missing (yellow|green)|detector|ballistic|[Ee]mission"
)
_PARTICULARS = re.compile(r"'[^']*'|\d+(\.\d+)?")


def complaints(log: Path) -> Iterator[str]:
    """The first of each kind, with how often it came."""
    lines = log.read_text(errors="replace").splitlines() if log.exists() else []
    texts = [line.removeprefix("Warning: ") for line in lines if line.startswith("Warning: ")]
    counts, first = Counter[str](), dict[str, str]()
    for text in texts:
        if not _SETTLED.search(kind := _PARTICULARS.sub("", text)):
            counts[kind] += 1
            first.setdefault(kind, text)
    for kind, text in list(first.items())[:_MOST]:
        yield f"SUMO says: {text}" + f" ({counts[kind]} of this kind)" * (counts[kind] > 1)
    if len(first) > _MOST:
        yield f"SUMO has {len(first) - _MOST} more kinds of warning, in {log.name}."
