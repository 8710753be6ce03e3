"""Objects as bytes, which pass through a Dask scheduler unread."""

from __future__ import annotations

import io
import pickle
import sys
from typing import Any

import cloudpickle

from sage_nac.runtime.sage_access import require_sage


def _same(thing: Any) -> Any:
    return thing


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: Any) -> Any:
        # Many names at Sage's prompt are lazy imports, which do not pickle.
        lazy = sys.modules.get("sage.misc.lazy_import")
        if lazy and type(thing) is lazy.LazyImport:
            return _same, (thing._get_object(),)
        return super().reducer_override(thing)


class _Unpickler(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        if module.partition(".")[0] == "sage":
            require_sage("a function that holds Sage's objects")
        return super().find_class(module, name)


def pack(thing: Any) -> bytes:
    """Pickle anything, also a function that was typed at a prompt."""
    file = io.BytesIO()
    _Pickler(file).dump(thing)
    return file.getvalue()


def unpack(packed: bytes) -> Any:
    return _Unpickler(io.BytesIO(packed)).load()
