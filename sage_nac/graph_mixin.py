"""The methods that ``import sage_nac`` gives every Sage ``Graph``.

Each method is the package's function itself, so none depends on another
method, which a subclass such as FlexRiLoG's may override.

EXAMPLES::

    sage: import sage_nac
    sage: Graph.count_NAC_colorings is sage_nac.count_NAC_colorings
    True
    sage: loads(dumps(graphs.PetersenGraph().count_NAC_colorings))()
    236
"""

from __future__ import annotations

import sage_nac

_METHODS = [name for names in sage_nac._GRAPH_FUNCTIONS.values() for name in names]


class NACGraphMixin:
    """Every function of ``sage_nac`` that takes a graph first, as a method."""


for _name in _METHODS:
    setattr(NACGraphMixin, _name, getattr(sage_nac, _name))


def install(graph_class: type) -> None:
    """Give a class the mixin's methods, except those whose names it already has."""
    for name in _METHODS:
        if not hasattr(graph_class, name):
            setattr(graph_class, name, getattr(NACGraphMixin, name))
