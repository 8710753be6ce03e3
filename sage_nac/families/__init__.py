"""Graphs to try: named ones, all or random minimally rigid ones, and those of 3-SAT formulas.

All functions return Sage graphs.

EXAMPLES::

    sage: from sage_nac import families
    sage: sorted(G.count_NAC_colorings() for G in families.minimally_rigid_graphs(5))
    [0, 0, 1]
"""

from sage_nac._loading.lazy_names import lazy_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sage_nac.families.codes import (
        from_integer_code as from_integer_code,
        integer_code as integer_code,
    )
    from sage_nac.families.generated import (
        minimally_rigid_graphs as minimally_rigid_graphs,
        random_globally_rigid_graph as random_globally_rigid_graph,
        random_minimally_rigid_graph as random_minimally_rigid_graph,
        random_NAC_free_graph as random_NAC_free_graph,
    )
    from sage_nac.families.linkages import classical_linkage as classical_linkage
    from sage_nac.families.named import (
        K23Graph as K23Graph,
        K33Graph as K33Graph,
        LamanGraphs as LamanGraphs,
        MaxEmbeddingsLamanGraph as MaxEmbeddingsLamanGraph,
        NoNACGraph as NoNACGraph,
        Q1Graph as Q1Graph,
        Q2Graph as Q2Graph,
        Q3Graph as Q3Graph,
        Q4Graph as Q4Graph,
        Q5Graph as Q5Graph,
        Q6Graph as Q6Graph,
        S1Graph as S1Graph,
        S2Graph as S2Graph,
        S3Graph as S3Graph,
        S4Graph as S4Graph,
        S5Graph as S5Graph,
        SmallestFlexibleLamanGraph as SmallestFlexibleLamanGraph,
        ThreePrismGraph as ThreePrismGraph,
        graph_names as graph_names,
        named_graph as named_graph,
    )
    from sage_nac.families.penrose import penrose_patch as penrose_patch
    from sage_nac.families.records import record_graph as record_graph
    from sage_nac.formats.parsers.cnf import read_dimacs as read_dimacs
    from sage_nac.paper.section2_reduction import (
        ThreeSATReduction as ThreeSATReduction,
        from_3sat as from_3sat,
    )
else:
    __getattr__, __dir__ = lazy_names(__name__)
