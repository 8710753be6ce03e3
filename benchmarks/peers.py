"""PyRigi and FlexRiLoG, as the benchmarks and notebooks call them."""

from __future__ import annotations

import warnings
from typing import Any

import IPython.core.display
import IPython.display
import pyrigi


def _import_flexrilog() -> Any:
    # FlexRiLoG 1.2 imports a name that IPython 9 has moved.
    if "display" not in vars(IPython.core.display):
        IPython.core.display.display = IPython.display.display
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            import flexrilog
    except ImportError:
        return None
    return flexrilog


flexrilog = _import_flexrilog()


def to_pyrigi(graph: Any) -> Any:
    return pyrigi.Graph(list(graph.edge_iterator(labels=False)))


def to_flexrilog(graph: Any) -> Any:
    return flexrilog.FlexRiGraph(graph)
