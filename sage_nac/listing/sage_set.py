"""A collection of colorings as one of Sage's enumerated sets, for its Cartesian products."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any

from sage_nac._stored import Reduction, stored_form
from sage_nac.runtime.sage_access import exact_integer, require_sage


def as_sage_set(colorings: Any) -> Any:
    """Return a Sage parent that lists, counts and draws the colorings as lazily as they do."""
    return _set_class()(colorings)


@cache
def _set_class() -> Any:
    require_sage("cartesian_product()")
    from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
    from sage.structure.parent import Parent

    class SetOfColorings(Parent):
        def __init__(self, colorings: Any) -> None:
            self._colorings = colorings
            Parent.__init__(self, facade=True, category=FiniteEnumeratedSets())

        def __reduce__(self) -> Reduction:
            return stored_form("colorings set", colorings=self._colorings)

        def __eq__(self, other: object) -> bool:
            return isinstance(other, SetOfColorings) and self._colorings == other._colorings

        def __hash__(self) -> int:
            return hash(self._colorings)

        def _repr_(self) -> str:
            return repr(self._colorings)

        def __iter__(self) -> Iterator[Any]:
            return iter(self._colorings)

        def __contains__(self, coloring: object) -> bool:
            return coloring in self._colorings

        def __call__(self, coloring: Any) -> Any:
            if coloring not in self._colorings:
                raise ValueError(f"{coloring!r} is not among the {self._colorings}")
            return coloring

        def is_empty(self) -> bool:
            return not self._colorings

        def cardinality(self) -> Any:
            return exact_integer(self._colorings.cardinality(), True)

        def unrank(self, index: Any) -> Any:
            return self._colorings[index]

        def random_element(self) -> Any:
            return self._colorings.random_element()

    return SetOfColorings
