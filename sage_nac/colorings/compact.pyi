from collections.abc import Callable, Hashable, Iterator
from typing import TypeVar

from typing_extensions import Self

from sage_nac.graphs.snapshot import Snapshot
from sage_nac.kernel.search.base import Search

_Item = TypeVar("_Item")
_Coloring = TypeVar("_Coloring", bound=CompactColoring)

class CompactColoring:
    _graph: Snapshot
    _mask: int
    _name: str | None
    @classmethod
    def _from_mask(cls, graph: Snapshot, mask: int, name: str | None = None) -> Self: ...
    def _select(self, edges: list[_Item], blue: int) -> list[_Item]: ...
    def red_edges(self) -> list[tuple[Hashable, Hashable]]: ...
    def blue_edges(self) -> list[tuple[Hashable, Hashable]]: ...

class KeptCounter:
    def __init__(self, stride: int, report: Callable[[int], None]) -> None: ...
    def __call__(self, coloring: _Item) -> _Item: ...

class ColoringIterator(Iterator[_Coloring]):
    def __init__(
        self,
        graph: Snapshot,
        kind: type[_Coloring],
        start: Callable[[], Search],
        both_swaps: bool,
        prescribed: tuple[int, int] | None = None,
        new_counter: Callable[[], KeptCounter] | None = None,
    ) -> None: ...
    def __next__(self) -> _Coloring: ...
