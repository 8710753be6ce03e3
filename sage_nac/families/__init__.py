"""Graphs to try: named ones, all or random minimally rigid ones, and those of 3-SAT formulas.

All functions return Sage graphs.

EXAMPLES::

    sage: from sage_nac import families
    sage: sorted(G.count_NAC_colorings() for G in families.minimally_rigid_graphs(5))
    [0, 0, 1]
"""

from sage_nac.families.codes import from_integer_code, integer_code
from sage_nac.families.dimacs import read_dimacs
from sage_nac.families.generated import (
    minimally_rigid_graphs,
    random_globally_rigid_graph,
    random_minimally_rigid_graph,
    random_NAC_free_graph,
)
from sage_nac.families.named import (
    K23Graph,
    K33Graph,
    MaxEmbeddingsLamanGraph,
    NoNACGraph,
    Q1Graph,
    Q2Graph,
    Q3Graph,
    Q4Graph,
    Q5Graph,
    Q6Graph,
    S1Graph,
    S2Graph,
    S3Graph,
    S4Graph,
    S5Graph,
    SmallestFlexibleLamanGraph,
    ThreePrismGraph,
    graph_names,
    named_graph,
)
from sage_nac.families.reduction import ThreeSATReduction, from_3sat

__all__ = [
    "K23Graph",
    "K33Graph",
    "MaxEmbeddingsLamanGraph",
    "NoNACGraph",
    "Q1Graph",
    "Q2Graph",
    "Q3Graph",
    "Q4Graph",
    "Q5Graph",
    "Q6Graph",
    "S1Graph",
    "S2Graph",
    "S3Graph",
    "S4Graph",
    "S5Graph",
    "SmallestFlexibleLamanGraph",
    "ThreePrismGraph",
    "ThreeSATReduction",
    "from_3sat",
    "from_integer_code",
    "graph_names",
    "integer_code",
    "minimally_rigid_graphs",
    "named_graph",
    "random_NAC_free_graph",
    "random_globally_rigid_graph",
    "random_minimally_rigid_graph",
    "read_dimacs",
]
