"""The methods by which a coloring draws and typesets itself."""

from __future__ import annotations

from sage_nac.colorings.compact import CompactColoring
from sage_nac.drawing import latex
from sage_nac.drawing.methods import ColoringPictures


class PicturedColoring(CompactColoring, ColoringPictures):
    """The base of :class:`NACColoring` that makes pictures."""

    __slots__ = ()

    def _edge_styles(self) -> list[int]:
        return [self._mask >> e & 1 for e in range(self._graph.m)]

    def _title(self) -> str:
        return self._name or ""

    def _latex_(self) -> str:
        r"""Return the coloring as a formula.

        EXAMPLES::

            sage: import sage_nac
            sage: latex(sage_nac.NACColoring(graphs.PathGraph(3), [(0, 1)], name="alpha2"))
            \alpha_{2}\colon \left\{\{0, 1\}\right\} \mapsto \text{red};\
            \left\{\{1, 2\}\right\} \mapsto \text{blue}
        """
        return latex.formula(self._graph.labels, self.red_edges(), self.blue_edges(), self._name)
