from sage_nac.kernel.graph import IndexedGraph
from sage_nac.kernel.search import Search

class BitsetSearch(Search):
    def __init__(self, graph: IndexedGraph) -> None: ...
