r"""The labels that earlier releases gave to the vertices of a file, where they differ from today's.

A folder knows its input by a digest of the graphs with their labels, and its function has seen
those labels. So a folder of such a release resumes with the labels of that release.

- Release 40783ca kept the escapes in a dictionary of JSON, such as ``\u00e9``. It undid ``\\`` in
  Python's spelling of a JSON object. It read ``1.0`` in GML as a float.
- Release 4a9dbd2 kept the quotes of a string with a prefix, such as ``u'a'``.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any

from sage_nac.formats.streams import clean_chunks

# For each format, as a batch's ``read_as`` begins, the former label of each changed one.
Spellings = dict[str, dict[str, Any]]

_STRING = re.compile(r"""([bru]?)("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')""")
_GML_REAL = r"[+-]?(?:[0-9]*\.[0-9]+|[0-9]+\.[0-9]*|INF)(?:[Ee][+-]?[0-9]+)?(?![^\s\]])"


def _of_40783ca(text: str) -> Spellings:
    escaped = [quoted for _, quoted in _STRING.findall(text) if "\\" in quoted]
    in_dictionaries = {}
    for quoted in escaped:
        with suppress(ValueError):
            in_dictionaries[json.loads(quoted)] = quoted[1:-1]
    in_objects = {quoted[1:-1]: quoted[1:-1].replace("\\\\", "\\") for quoted in escaped}
    # A label of GML stands for its node's id, and was always a string.
    in_gml: dict[str, Any] = {w: float(w) for w in re.findall(rf"\bid\s+({_GML_REAL})", text)}
    in_gml |= {w: str(float(w)) for w in re.findall(rf"\blabel\s+({_GML_REAL})", text)}
    in_gml |= {w: w for w in re.findall(r'\blabel\s+"([^"]*)"', text)}
    return {"lists of neighbors in brackets": in_dictionaries, "JSON": in_objects, "GML": in_gml}


def _of_4a9dbd2(text: str) -> Spellings:
    prefixed = {quoted[1:-1]: prefix + quoted for prefix, quoted in _STRING.findall(text) if prefix}
    return {"edges in brackets": prefixed}


FORMER_RELEASES = (_of_40783ca, _of_4a9dbd2)


def former_spellings(path: str, release: Callable[[str], Spellings]) -> Spellings:
    """Return how one of the former releases spelled the labels of a file."""
    return release(b"".join(clean_chunks(path)).decode(errors="replace"))


def respelled(label: Any, spellings: dict[str, Any]) -> Hashable:
    """Return a label in its former spelling."""
    if isinstance(label, tuple):
        return tuple(respelled(item, spellings) for item in label)
    return spellings.get(label, label)
