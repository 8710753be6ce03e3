"""Many graphs at once: reading files, and censuses that survive interruption.

EXAMPLES::

    sage: from sage_nac.census import run_census
    sage: run_census(tmp_dir(), minimally_rigid=7).total
    196
"""

from __future__ import annotations

# Imported on first use, as in the package itself.
_MODULE_OF = {
    "CensusError": "folder",
    "CensusSummary": "summary",
    "InputError": "streams",
    "load_census": "run",
    "read_graphs": "graphs",
    "run_census": "run",
}

__all__ = list(_MODULE_OF)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def __getattr__(name: str) -> Any:
    from importlib import import_module

    if name not in _MODULE_OF:
        raise AttributeError(f"module 'sage_nac.census' has no attribute {name!r}")
    return getattr(import_module(f"sage_nac.census.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return __all__
