"""The fingerprint of a function in census folders of the format versions 1 and 2.

Those folders resume only while this code gives the same digests, so it must not change.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable
from functools import partial
from types import CodeType, FunctionType
from typing import Any


def _describe(thing: Any, seen: set[int]) -> Any:
    """Describe code and the constants that it uses, the same way in every process."""
    if isinstance(thing, (tuple, list)):
        return [_describe(item, seen) for item in thing]
    if isinstance(thing, (frozenset, set)):
        return sorted(repr(_describe(item, seen)) for item in thing)
    if isinstance(thing, CodeType):
        return thing.co_code, thing.co_names, _describe(thing.co_consts, seen)
    if isinstance(thing, partial):
        return _describe([thing.func, thing.args, sorted(thing.keywords.items())], seen)
    if not isinstance(thing, FunctionType):
        return re.sub(r" at 0x[0-9a-f]+", "", repr(thing))
    package = (thing.__module__ or "").partition(".")[0]
    if id(thing) in seen or package in ("sage", "sage_nac", "networkx"):
        return thing.__qualname__
    seen.add(id(thing))
    used = [cell.cell_contents for cell in thing.__closure__ or ()]
    used += [thing.__globals__.get(name) for name in _names(thing.__code__)]
    # Only what cannot change by itself between two runs.
    stable = [
        x
        for x in used
        if isinstance(x, (FunctionType, str, float, tuple)) or hasattr(x, "__index__")
    ]
    return _describe([thing.__code__, thing.__defaults__, str(thing.__kwdefaults__), stable], seen)


def _names(code: CodeType) -> list[str]:
    inner = [name for c in code.co_consts if isinstance(c, CodeType) for name in _names(c)]
    return [*code.co_names, *inner]


def former_fingerprint(function: Callable[[Any], Any]) -> str:
    """Return the digest of a function's code, its helpers, and their numbers and strings."""
    return hashlib.sha256(repr(_describe(function, set())).encode()).hexdigest()[:16]
