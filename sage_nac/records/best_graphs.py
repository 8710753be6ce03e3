"""What a search for records has found."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.graphs.sage_graphs import numbered_sage_graph
from sage_nac.kernel.graphs import graph6


@dataclass(frozen=True)
class BestGraphs:
    """The best graphs that a search has found. Nothing proves that there is no better one.

    - ``graphs`` -- up to twelve pairs of a graph in graph6 and its score, best first
    - ``score`` -- the best score: an exact count up to the swap, unless you passed your own
    - ``steps``, ``seed`` -- the moves tried in all, and the seed that was used

    EXAMPLES::

        sage: from sage_nac.census import BestGraphs, maximize
        sage: best = maximize(6, steps=1000, seed=1); best
        Best score found on 6 vertices: 15, after ... steps (not proved to be the maximum)
        sage: isinstance(best, BestGraphs), best.score, best.graphs[0][1], best.seed
        (True, 15, 15, 1)
        sage: best.steps >= 1000
        True
    """

    graphs: list[tuple[str, Any]]
    steps: int
    seed: int

    def __reduce__(self) -> Reduction:
        return stored_form("best graphs", graphs=self.graphs, steps=self.steps, seed=self.seed)

    @property
    def score(self) -> Any:
        return self.graphs[0][1]

    def graph(self) -> Any:
        """Return the best graph as a Sage graph.

        EXAMPLES::

            sage: from sage_nac.census import maximize
            sage: maximize(6, steps=1000, seed=1).graph().is_bipartite()
            True
        """
        return numbered_sage_graph(graph6.decode(self.graphs[0][0].encode()), "graph()")

    def __repr__(self) -> str:
        n = graph6.decode(self.graphs[0][0].encode()).n
        return (
            f"Best score found on {n} vertices: {self.score}, after {self.steps} steps "
            "(not proved to be the maximum)"
        )
