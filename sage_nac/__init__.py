"""NAC-colorings and flexible realizations of graphs.

Importing the package gives every Sage ``Graph`` its methods, before or after
Sage is imported. Each method is also a function with the graph first.

EXAMPLES::

    sage: import sage_nac
    sage: G = graphs.CompleteBipartiteGraph(3, 3)
    sage: len(G.NAC_colorings_fast()), sage_nac.count_NAC_colorings(G, up_to_swap=False)
    (15, 30)
"""

from __future__ import annotations

import sys

from sage_nac._import_hook import when_imported

__version__ = "0.1.0"

# Names are imported on first use, so that the command line starts in milliseconds.
_GRAPH_FUNCTIONS = {
    "search.listing": ("NAC_colorings_fast", "NAC_colorings"),
    "counting.count": ("count_NAC_colorings",),
    "search.deciding": ("has_NAC_coloring", "stable_cut", "NAC_coloring_from_stable_cut"),
    "colorings.check": ("is_NAC_coloring",),
    "search.classes": ("triangle_connected_components", "triangle_extended_classes"),
    "counting.nice": ("nice_tree_decomposition",),
    "counting.states": ("NAC_state_tables",),
    "flexibility.isomorphism": (
        "NAC_colorings_isomorphism_classes",
        "set_NAC_colorings_names",
        "name2NAC_coloring",
        "show_all_NAC_colorings",
    ),
    "flexibility.special": ("cartesian_NAC_colorings", "Cn_symmetric_NAC_colorings"),
    "flexibility.rotations": ("Cn_symmetries",),
    "flexibility.closure": (
        "unicolor_path",
        "unicolor_pairs",
        "constant_distance_closure",
        "cdc_is_complete",
    ),
    "flexibility.embedding": (
        "has_injective_spatial_embedding",
        "spatial_embeddings_four_directions",
    ),
    "flexibility.constructions": ("spatial_embedding_motion", "dixon_motion"),
    "flexibility.movability": (
        "is_movable",
        "has_injective_grid_construction",
        "has_flexible_labeling",
        "is_Laman",
    ),
    "families.codes": ("graph2int",),
}
_OTHER_NAMES = {
    "colorings.coloring": ("NACColoring",),
    "colorings.collection": ("NACColorings",),
    "colorings.storage": ("save_colorings", "load_colorings"),
    "counting.nice": ("NiceTreeDecomposition",),
    "counting.states": ("StateTables",),
    "counting.compiled": ("StateTableTooLarge",),
    "flexibility.motion": ("Motion", "Animation"),
    "flexibility.movability": ("Movability",),
    "flexibility.interchange": ("to_flexrilog", "from_flexrilog", "fill_flexrilog"),
}
_SUBPACKAGES = ("families", "census")
_MODULE_OF = {
    name: module
    for table in (_GRAPH_FUNCTIONS, _OTHER_NAMES)
    for module, names in table.items()
    for name in names
}

__all__ = [*_MODULE_OF, *_SUBPACKAGES]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def __getattr__(name: str) -> Any:
    from importlib import import_module

    if name in _SUBPACKAGES:
        return import_module(f"sage_nac.{name}")
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'sage_nac' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"sage_nac.{_MODULE_OF[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _install_methods() -> None:
    from sage_nac.graph_mixin import install

    install(sys.modules["sage.graphs.graph"].Graph)


when_imported("sage.graphs.graph", _install_methods)
