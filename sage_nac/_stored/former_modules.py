"""The modules that pickles of earlier releases name, and that are gone. Never reuse such a name."""

FORMER_MODULES = frozenset(
    f"sage_nac.{name}"
    for name in """
        snapshot colorings.coloring colorings.collection colorings.storage
        search search.checks search.classes search.deciding search.listing search.paper
        counting counting.compiled counting.count counting.nice counting.states
        flexibility flexibility.closure flexibility.constructions flexibility.embedding
        flexibility.grid flexibility.interchange flexibility.isomorphism flexibility.motion
        flexibility.movability flexibility.rotations flexibility.special
        families.dimacs families.reduction census.geng census.streams census.summary
        _errors census.best_graphs census.graphs census.folder census.record_search
        census.piecewise formats.colorings_json formats.flexrilog formats.nac_formula formats.cnf
        solving.counting solving.deciding solving.estimating solving.separating
        motions.deltoid motions.dixon motions.parametric motions.spatial_embedding
    """.split()  # noqa: SIM905
)
