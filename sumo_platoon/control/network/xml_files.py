"""Streaming SUMO's XML input files, gzipped or not, in any encoding."""

import gzip
import io
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from xml.etree.ElementTree import Element, ParseError, iterparse

from sumo_platoon.errors import InputError

_HEAD = 200  # bytes
_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_NATIVE = re.compile(rb"utf-8|utf-16|iso-8859-1|us-ascii", re.IGNORECASE)


def elements(paths: Iterable[Path], tags: set[str]) -> Iterator[Element]:
    """The elements with these tags, at any depth, following `<include>`. Memory stays flat."""
    return _in_order(map(Path, paths), tags, set())


def _in_order(paths: Iterable[Path], tags: set[str], seen: set[Path]) -> Iterator[Element]:
    for path in paths:
        if path.resolve() in seen:
            continue
        seen.add(path.resolve())
        try:
            for element in _read(path, {*tags, "include"}):
                if element.tag == "include":
                    yield from _in_order([path.parent / element.get("href", "")], tags, seen)
                else:
                    yield element
        except InputError:
            raise
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror or error}.") from None
        except (ParseError, EOFError, ValueError, LookupError, zlib.error) as error:
            raise InputError(f"{path} is not valid XML: {error}.") from None


@contextmanager
def open_xml(path: Path) -> Iterator[IO[bytes]]:
    """Unzipped, and in an encoding that Python's parser takes. SUMO's takes more."""
    with path.open("rb") as raw:
        source: Any = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
        declared = _DECLARED.match(source.peek(_HEAD)[:_HEAD])
        if declared and not _NATIVE.fullmatch(declared[1]):
            text = source.read().decode(declared[1].decode())
            source = io.BytesIO(text.replace(declared[1].decode(), "UTF-8", 1).encode())
        yield source


def _read(path: Path, tags: set[str]) -> Iterator[Element]:
    with open_xml(path) as source:
        events = iterparse(source, ("start", "end"))
        _, root = next(events)
        times: dict[str, str] = {}  # a flow takes those of the interval that it is in
        for event, element in events:
            if element.tag == "interval":
                given = element.items() if event == "start" else ()
                times = {key: value for key, value in given if key in ("begin", "end")}
            elif times and element.tag == "flow":
                element.attrib = times | element.attrib
            if event == "end":
                if element.tag in tags:
                    yield element
                root.clear()
