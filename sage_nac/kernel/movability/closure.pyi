from collections.abc import Callable, Hashable, Sequence
from typing import TypeAlias

from sage_nac.kernel.graphs.indexed import IndexedGraph

_Fallback: TypeAlias = tuple[int, Callable[[IndexedGraph], Sequence[Hashable]]] | None

def unicolor_classes(graph: IndexedGraph, fallback: _Fallback = None) -> list[int]: ...
def closure(
    graph: IndexedGraph, only_joints: bool = False, fallback: _Fallback = None
) -> IndexedGraph: ...
