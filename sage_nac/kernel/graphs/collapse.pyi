from typing import Any

from sage_nac.kernel.graphs.indexed import IndexedGraph

class Collapse:
    steps: list[dict[str, Any]]
    count: int
    def __init__(self, graph: IndexedGraph) -> None: ...
    def extend(self) -> Collapse: ...
