"""Streaming SUMO's XML input files, gzipped or not."""

import gzip
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, iterparse

from sumo_platoon.errors import InputError


def elements(paths: Iterable[Path], tags: set[str]) -> Iterator[Element]:
    """The elements with these tags, at any depth, following `<include>`. Memory stays flat."""
    pending, seen = [Path(path) for path in paths], set()
    for path in pending:
        if path.resolve() in seen:
            continue
        seen.add(path.resolve())
        try:
            for element in _read(path, {*tags, "include"}):
                if element.tag == "include":
                    pending.append(path.parent / element.get("href", ""))
                else:
                    yield element
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
        except (ParseError, EOFError, ValueError, LookupError, zlib.error) as error:
            raise InputError(f"{path} is not valid XML: {error}.") from None


def _read(path: Path, tags: set[str]) -> Iterator[Element]:
    with path.open("rb") as raw:
        source = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
        events = iterparse(source, ("start", "end"))
        _, root = next(events)
        for event, element in events:
            if event == "end":
                if element.tag in tags:
                    yield element
                root.clear()
