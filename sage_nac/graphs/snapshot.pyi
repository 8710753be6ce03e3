from collections.abc import Hashable, Iterable
from typing import Any

from sage_nac.kernel.graphs.indexed import IndexedGraph

class Snapshot(IndexedGraph):
    labels: list[Any]
    positions: dict[Hashable, Any] | None
    from_sage: bool
    given_order: list[Any] | None
    edges: list[tuple[Any, Any]]
    edge_keys: list[frozenset[Hashable]]
    full_mask: int
    def __init__(
        self,
        labels: Iterable[Hashable],
        edges: Iterable[tuple[Hashable, Hashable]],
        positions: dict[Hashable, Any] | None = None,
        from_sage: bool = False,
    ) -> None: ...
    def number(self, vertex: Hashable) -> int: ...
    def position(self, edge: Any) -> int: ...
    def data_of_edges(self) -> list[Any]: ...
    def mask_of(self, edges: Iterable[Any]) -> int: ...
    def same_edges(self, other: Snapshot) -> bool: ...

def from_numbers(
    vertices: list[Any],
    edges: list[tuple[int, int]],
    positions: Any = None,
    from_sage: bool = False,
) -> Snapshot: ...
def with_edge_data(
    edge_data: list[tuple[int, int, Any]], given_order: list[int] | None, **fields: Any
) -> Snapshot: ...
def is_sage_graph(graph: Any) -> bool: ...
def snapshot(graph: Any) -> Snapshot: ...
def unlabeled(graph: Any) -> IndexedGraph: ...
