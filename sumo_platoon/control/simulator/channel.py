"""Asking SUMO many things at once: call by call in libsumo, and in one message over a socket."""

import socket
import struct
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from traci import constants as tc
from traci.connection import Connection
from traci.exceptions import FatalTraCIError, TraCIException
from traci.storage import Storage


@dataclass(frozen=True, eq=False)
class Getter:
    domain: str
    method: str
    variable: int
    argument: int | str | None = None  # the one further argument that some take


@dataclass(frozen=True, eq=False)
class Setter:
    """Of one number on a vehicle."""

    method: str
    variable: int
    whole: bool = False


Question = tuple[Getter, Sequence[str] | None]  # None for a getter that takes no id
Order = tuple[Setter, Mapping[str, float]]
_DOUBLE, _INTEGER = struct.Struct("!d").unpack_from, struct.Struct("!i").unpack_from
_OK_BYTES = 7  # a status without a description
_EMPTY_LIST = 5  # bytes
_LONGEST_SHORT = 255  # bytes of a command whose length fits in one


class Channel:
    """Works on any connection."""

    def __init__(self, connection: Any) -> None:
        self._connection = connection
        self._method, self._compiled = cache(self._bind), cache(self._find)

    def ask(self, *questions: Question) -> list[Any]:
        """For each question its answer, or its list of answers."""
        method, answers = self._method, []
        for getter, names in questions:
            if names is None:
                answers.append(method(getter)())
            else:
                answers.append([*map(method(getter), names)] if names else [])
        return answers

    def tell(self, *orders: Order) -> None:
        for setter, values in orders:
            method = self._compiled("vehicle", setter.method)
            for name, value in values.items():
                method(name, value)

    def edge_of_next_stop(self, name: str) -> str:
        """For a stop that names no lane. That is rare, so it needs no shortcut."""
        return str(self._connection.vehicle.getStopParameter(name, 0, "edge"))

    def _bind(self, getter: Getter) -> Callable[..., Any]:
        method, argument = self._find(getter.domain, getter.method), getter.argument
        return method if argument is None else lambda name: method(name, argument)

    def _find(self, domain: str, name: str) -> Callable[..., Any]:
        method: Callable[..., Any] = getattr(getattr(self._connection, domain), name)
        if getattr(method, "__module__", None) == "libsumo.libsumo":
            # It only passes the call on to the compiled library, and takes as long as that does.
            compiled = getattr(self._connection, "_libsumo", None)
            method = getattr(compiled, f"{domain}_{name}", method)
        return method


class SocketChannel(Channel):
    """TraCI lets one message hold many commands, but its Python client sends one at a time."""

    def __init__(self, connection: Any) -> None:
        super().__init__(connection)
        self._request = lru_cache(maxsize=1 << 16)(self._pack)

    def ask(self, *questions: Question) -> list[Any]:
        asked = [(getter, ("",) if names is None else names) for getter, names in questions]
        message = b"".join([self._request(g, name) for g, names in asked for name in names])
        reply, at, answers = self._exchange(message), 0, []
        for (getter, names), (_, given) in zip(asked, questions, strict=True):
            values, at = self._read(reply, at, getter, len(names))
            answers.append(values[0] if given is None else values)
        return answers

    def tell(self, *orders: Order) -> None:
        commands = []
        for setter, values in orders:
            form = ("Bi", tc.TYPE_INTEGER) if setter.whole else ("Bd", tc.TYPE_DOUBLE)
            for name, value in values.items():
                commands.append(
                    _command(tc.CMD_SET_VEHICLE_VARIABLE, setter.variable, name, *form, value)
                )
        reply = self._exchange(b"".join(commands))
        for at in range(0, len(reply), _OK_BYTES):
            _check(reply, at)

    def _pack(self, getter: Getter, name: str) -> bytes:
        command = getattr(self._connection, getter.domain).DOMAIN_ID
        head = command, getter.variable, name
        if isinstance(getter.argument, str):
            text = getter.argument.encode()
            return _command(*head, f"Bi{len(text)}s", tc.TYPE_STRING, len(text), text)
        if getter.argument is None:
            return _command(*head)
        return _command(*head, "Bi", tc.TYPE_INTEGER, getter.argument)

    def _read(self, reply: bytes, at: int, getter: Getter, count: int) -> tuple[list[Any], int]:
        values = []
        for _ in range(count):
            if reply[at] != _OK_BYTES or reply[at + 2]:
                _check(reply, at)
            at += _OK_BYTES
            length, head = (reply[at], 3) if reply[at] else (_INTEGER(reply, at + 1)[0], 7)
            start, at = at + head + 4 + _INTEGER(reply, at + head)[0], at + length
            if reply[start] == tc.TYPE_DOUBLE:
                values.append(_DOUBLE(reply, start + 1)[0])
            elif reply[start] == tc.TYPE_INTEGER:
                values.append(_INTEGER(reply, start + 1)[0])
            elif reply[start] == tc.TYPE_STRINGLIST and at == start + _EMPTY_LIST:
                values.append(())
            elif reply[start] == tc.TYPE_STRING:
                values.append(reply[start + 5 : at].decode())
            else:
                command = getattr(self._connection, getter.domain).DOMAIN_ID
                parser = self._connection._getSubscriptionResults(command)
                values.append(parser.parse(getter.variable, Storage(reply[start:at])))
        return values, at

    def _exchange(self, message: bytes) -> bytes:
        if not message:
            return b""
        with self._connection._lock:
            if (line := self._connection._socket) is None:
                raise FatalTraCIError("Connection already closed.")
            line.sendall(struct.pack("!i", len(message) + 4) + message)
            return _receive(line, _INTEGER(_receive(line, 4))[0] - 4)


def channel_for(connection: Any) -> Channel:
    """The socket's shortcut needs a few of the client's private parts, and bypasses its trace."""
    parts = ("_socket", "_lock", "_getSubscriptionResults")
    direct = type(connection) is Connection and all(hasattr(connection, part) for part in parts)
    traced = getattr(connection, "_traceFile", None) is not None
    return SocketChannel(connection) if direct and not traced else Channel(connection)


def _command(command: int, variable: int, name: str, form: str = "", *values: object) -> bytes:
    text = name.encode()
    content = struct.pack(f"!BBi{len(text)}s{form}", command, variable, len(text), text, *values)
    if len(content) < _LONGEST_SHORT:
        return bytes([len(content) + 1]) + content
    return struct.pack("!Bi", 0, len(content) + 5) + content


def _check(reply: bytes, at: int) -> None:
    status = Storage(reply[at:])
    status.readLength()
    command, result = status.read("!BB")
    if (description := status.readString()) or result:
        raise TraCIException(description, command)


def _receive(line: socket.socket, count: int) -> bytes:
    parts = []
    while count:
        if not (part := line.recv(count)):
            raise FatalTraCIError("Connection closed by SUMO.")
        parts.append(part)
        count -= len(part)
    return b"".join(parts)
