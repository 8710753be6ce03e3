"""Bracketed expressions as Python, Mathematica and Maple print them. Nothing is evaluated.

::

    file    = ((name "=")? value ("," | ";")?)*
    value   = primary (("<->" | "--" | "->") primary | ":" value)?
    primary = integer | string | word | name? open (name "=")? value ("," value)* close

Spaces may stand for all commas of a group, and ``;`` ends a row, as in ``[0 1; 1 0]``.
Comments follow ``#`` or stand in ``(* *)``. The text is read token by token, since such a file
is often a single line. The values are integers, strings, lists and dicts, so that the parsers
treat them and the values of JSON alike.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator
from itertools import chain, pairwise
from typing import Any, TypeGuard

from sage_nac.formats.parsers.text import MAX_DEPTH, Text, Unreadable, shortened, shown

Token = tuple[int, str]

CLOSING = {"[": "]", "(": ")", "{": "}"}
CLOSERS = frozenset(CLOSING.values())
UNDIRECTED, ARC = "<->", "->"
GRAPH = re.compile(r"(Multi)?Graph|from_(edgelist|vertices_and_edges|dict_of_\w+|\w+6_bytes)")

_JOINS = {
    **dict.fromkeys(("<->", "--", "\\[UndirectedEdge]", "\uf3d4", "\u2194"), UNDIRECTED),
    **dict.fromkeys(("->", "\\[DirectedEdge]", "\uf3d5", "\u2192"), ARC),
    ":": ":",
}
_EDGE_HEADS = {"UndirectedEdge": UNDIRECTED, "TwoWayRule": UNDIRECTED}
_EDGE_HEADS |= {"DirectedEdge": ARC, "Rule": ARC}
_SIGNS = {sign.encode(): sign for sign in "[](){},;:"}  # most tokens, which need no decoding
_MAX_TOKEN = 1 << 20
_ARROWS = b"|".join(re.escape(join.encode()) for join in _JOINS if join != ":")
_TOKEN = re.compile(
    rb"""(?P<space>\s+|\xef\xbb\xbf|\xc2\xa0|\#[^\n]*|(?<![^\n])(?:%%|//)[^\n]*|\(\*.*?(?:\*\)|\Z))
    |[\[\](){},;]|[bru]?"[^"\\\n]*(?:\\.?[^"\\\n]*)*"?|[bru]?'[^'\\\n]*(?:\\.?[^'\\\n]*)*'?
    |[A-Za-z_][\w.]*(?:(?:\[\d+\])?[ \t]*:?=|[(\[])|%s|[:=]
    |(?:\w+|\\\n|(?!%s|\xc2\xa0)[^\s,;\[\](){}\#:=])+"""
    % (_ARROWS, _ARROWS),
    re.DOTALL | re.VERBOSE,
)
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}")
_SCALAR_CALL = re.compile(r"(np|numpy)\.(u?int\d*|float\d*|str_)|Integer|int")


class Quoted(str):
    """A string as it stands between its quotes, with its backslashes."""

    __slots__ = ()


class Word(str):
    """A name or a number that stands without quotes."""

    __slots__ = ()


class Compound(list[Any]):
    """Items in a ``bracket`` after the name ``head``, or two items that ``bracket`` joins.

    It is ``ragged`` if some items have a comma between them and others only a space.
    ``spaced`` has the positions of the items that no comma precedes.
    """

    __slots__ = ("bracket", "head", "line", "options", "ragged", "spaced")

    def __init__(self, items: Iterable[Any], line: int, bracket: str, head: str = "") -> None:
        super().__init__(items)
        self.line, self.bracket, self.head = line, bracket, head
        self.ragged = False
        self.spaced: tuple[int, ...] | list[int] = ()
        self.options: dict[str, Any] | None = None


def tokens(text: Text, line: int = 1) -> Iterator[Token]:
    """Yield brackets, strings, signs and words with their lines; check that brackets match."""
    rest = b""
    expected: list[str] = []
    for chunk in chain(text.chunks(), [None]):
        data = rest + (chunk or b"")
        # A token near the end may go on in the next chunk.
        safe = len(data) if chunk is None else len(data) - 24
        rest = b""
        for match in _TOKEN.finditer(data):
            if match.end() > safe:
                rest = data[match.start() :]
                break
            raw = match.group()
            if not match.lastgroup:
                # Mathematica breaks long numbers with a backslash.
                token = _SIGNS.get(raw) or text.decode(line, raw.replace(b"\\\n", b""))
                if token[-1:] in "[](){}":
                    _match_bracket(expected, line, token)
                if token:
                    yield line, token
            line += raw.count(b"\n")
        if len(rest) > _MAX_TOKEN:
            raise Unreadable(line, f"a word or comment is longer than {_MAX_TOKEN} bytes")
    if expected:
        raise Unreadable(line, f"the file is truncated: a closing {expected[-1]!r} is missing")


def _match_bracket(expected: list[str], line: int, token: str) -> None:
    if opens(token):
        expected.append(CLOSING[token[-1]])
        if len(expected) > MAX_DEPTH:
            raise Unreadable(line, "the brackets are nested too deeply")
    elif token in CLOSERS and (not expected or expected.pop() != token):
        raise Unreadable(line, f"the bracket {token!r} closes nothing")


def opens(token: str) -> bool:
    return token[-1:] in CLOSING and "'" not in token and '"' not in token


def assigns(token: str) -> bool:
    return len(token) > 1 and token[-1] == "=" and "'" not in token and '"' not in token


class Parser:
    """Values from tokens. ``token`` is the next one, and empty at the end."""

    def __init__(self, stream: Iterable[Token]) -> None:
        self._stream = iter(stream)
        self.line, self.token = 1, ""
        self._advance()

    def _advance(self) -> str:
        passed, self._passed_line = self.token, self.line
        self.line, self.token = next(self._stream, (self.line, ""))
        return passed

    def values(self) -> Iterator[tuple[int, Any]]:
        """Yield the values with their lines, up to the end of the text or of the open group."""
        while self.token and self.token not in CLOSERS:
            if self.token in (",", ";", ":") or assigns(self.token):
                self._advance()
            else:
                yield self.line, self._value()

    def items(self) -> Iterator[tuple[int, Any]]:
        """Yield the values, but for a list its items, without holding the list."""
        while self.token:
            if self.token in CLOSING:
                self._advance()
                yield from self.values()
                self._advance()
            elif self.token in (",", ";") or assigns(self.token):
                self._advance()
            else:
                yield self.line, self._value()

    def _value(self, keyed: bool = False) -> Any:
        line, left = self.line, self._primary()
        join = _JOINS.get(self.token)
        # Maple ends a statement with a colon.
        if join is None or (join == ":" and not keyed):
            return left
        self._advance()
        return Compound((left, self._value() if join == ":" else self._primary()), line, join)

    def _primary(self) -> Any:
        line, token = self.line, self._advance()
        if _INTEGER.fullmatch(token):
            return int(token)
        if opens(token):
            group = self._group(line, token[:-1], token[-1])
            return group if token in "[(" else _meaning(group)
        string = token[1:] if token[:1] in "bru" and token[1:2] in ("'", '"') else token
        if string[:1] in ("'", '"'):
            if len(string) < 2 or string[-1] != string[0]:
                raise Unreadable(line, f"the string {shown(token)} is not closed")
            return Quoted(string[1:-1].replace("\\", "\\\\") if token[0] == "r" else string[1:-1])
        if token in _JOINS or token in CLOSERS or token in ",;=" or assigns(token):
            found = shown(token) if token else "the end of the file"
            raise Unreadable(line, f"expected a value, not {found}")
        return Word(token)

    def _group(self, line: int, head: str, bracket: str) -> Compound:
        group = Compound((), line, bracket, head)
        commas = False
        row_ends, spaced = [], []
        parted = True
        while self.token not in CLOSERS:
            if self.token in (",", ";"):
                if self.token == ";":
                    row_ends.append(len(group))
                elif parted and group:
                    group.ragged = True  # an item is missing
                commas |= self._advance() == ","
                parted = True
                continue
            if not parted and self._passed_line == self.line:
                spaced.append(len(group))
            named = self.token[-1:] == "=" and assigns(self.token)
            name = self._advance().rstrip("=: \t") if named else None
            value, parted = self._value(keyed=True), False
            if name and head:
                group.options = {**(group.options or {}), name: value}
            else:
                group.append(value)
        self._advance()
        if spaced:
            group.spaced, group.ragged = spaced, group.ragged or commas
        if row_ends and (commas or spaced) and not any(isinstance(x, Compound) for x in group):
            cuts = [0, *row_ends, len(group)]
            group[:] = [Compound(group[a:b], line, "[") for a, b in pairwise(cuts) if a < b]
        return group


def _meaning(group: Compound) -> Any:
    """Return the dictionary, the edge or the number that a group spells, or else the group."""
    if group.bracket == "{" and group and all(getattr(x, "bracket", "") == ":" for x in group):
        return unique_keys([(vertex(key, group.line), value) for key, value in group], group.line)
    if group.head in _EDGE_HEADS and len(group) in (2, 3):
        return Compound(group[:2], group.line, _EDGE_HEADS[group.head])
    return group[0] if len(group) == 1 and _SCALAR_CALL.fullmatch(group.head) else group


def values(text: Text) -> Iterator[tuple[int, Any]]:
    return Parser(tokens(text)).values()


def values_in(content: str, line: int) -> Iterator[tuple[int, Any]]:
    """Yield the values of a text that is decoded already."""
    return Parser(tokens(Text("", [content.encode()]), line)).values()


def unique_keys(pairs: list[tuple[Any, Any]], line: int | None = None) -> dict[Any, Any]:
    if len(found := dict(pairs)) < len(pairs):
        raise Unreadable(line, "a key occurs twice in one dictionary")
    return found


def is_list(value: Any) -> TypeGuard[Any]:
    """Return whether a value is a plain list, tuple or set."""
    if type(value) is not Compound:
        return type(value) is list
    return value.bracket in CLOSING and value.head in ("", "List")


def is_whole_list(value: Any) -> bool:
    return is_list(value) and not getattr(value, "ragged", False)


def is_joined(value: Any) -> bool:
    """Return whether a value is two items with an arrow between them."""
    return isinstance(value, Compound) and value.bracket in (UNDIRECTED, ARC)


def is_dictionary(value: Any) -> bool:
    return isinstance(value, dict) or (
        type(value) is Compound and value.bracket == "{" and not value
    )


def called(value: Any) -> str:
    """Return the name of the function of which a value is a call, without its module."""
    return value.head.rpartition(".")[2] if isinstance(value, Compound) else ""


def unwrapped(value: Any, names: re.Pattern[str]) -> Any:
    """Return the argument of calls such as ``Graph(...)``, as far as their names fit."""
    while isinstance(value, Compound) and len(value) == 1 and names.fullmatch(called(value)):
        value = value[0]
    return value


def written(value: Any, most: int | None = None) -> str:
    """Return a value as it was written, but with at ``most`` so many items of each list."""
    if isinstance(value, dict):
        return f"{{{next(iter(value))!r}: ...}}" if value else "{}"
    if not isinstance(value, list):
        return repr(str(value)) if type(value) in (str, Quoted) else str(value)
    group = value if isinstance(value, Compound) else Compound(value, 0, "[")
    items = [written(item, most) for item in group[:most]]
    if group.bracket not in CLOSING:
        return f" {group.bracket} ".join(items)
    inside = "".join((" " if i in group.spaced else ", ") + x for i, x in enumerate(items))
    return f"{group.head}{group.bracket}{inside[2:]}{CLOSING[group.bracket]}"


def spelled(value: Any) -> str:
    """Return the start of a value, for a message."""
    return shortened(written(value, 12))


def vertex(value: Any, line: int) -> Hashable:
    """Return the label that a value spells."""
    kind = type(value)
    if kind is int and value.bit_length() < 333:
        return value
    if kind is str or kind is Quoted:
        return str(value)
    if kind is Word:
        if re.search(r"\w|[^\x00-\x7f\u2026]", value) and not re.search(r"[<>\x00-\x1f]", value):
            return str(value)
    elif kind is float and abs(value) < 1e100:
        return int(value) if value.is_integer() else value
    elif kind is list:
        return tuple(vertex(item, line) for item in value)
    elif kind is Compound and value.bracket in CLOSING and not value.ragged and not value.options:
        if value.head in ("frozenset", "Set") and len(value) == 1:
            return vertex(value[0], line)
        items = [vertex(item, value.line) for item in value]
        return (value.head, *items) if value.head else tuple(items)
    raise Unreadable(line, f"{'a long number' if kind is int else spelled(value)} is not a vertex")
