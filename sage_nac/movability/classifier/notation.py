"""The classifier's methods that need no graph: cycles and types as users write them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from sage_nac.movability.classifier.base import MotionTypes, checked_type
from sage_nac.movability.classifier.cycles import PRESENT, normal_form, type_with
from sage_nac.runtime.arguments import choice


def _four(cycle: Iterable[Hashable]) -> Sequence[Hashable]:
    vertices = list(cycle)
    if len(vertices) != 4 or len(set(vertices)) != 4:
        raise ValueError(f"a 4-cycle has four different vertices, unlike {cycle!r}")
    return vertices


class NotationMethods:
    """Some of the methods of ``MotionClassifier``."""

    @staticmethod
    def cycle_edges(cycle: Iterable[Hashable], sets: bool = False) -> Any:
        """Return the edges of a 4-cycle as lists, or with ``sets`` as a frozen set of such.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier.cycle_edges((1, 2, 3, 4))
            [[1, 2], [2, 3], [3, 4], [4, 1]]
        """
        vertices = _four(cycle)
        edges = [[vertices[i], vertices[i - 3]] for i in range(4)]
        return frozenset(map(frozenset, edges)) if sets else edges

    @staticmethod
    def four_cycle_normal_form(
        cycle: Iterable[Hashable], motion_type: str
    ) -> tuple[tuple[Hashable, ...], str]:
        """Return the cycle from its least vertex towards the lesser neighbor, and its type then.

        Labels that cannot be compared are ordered as they print.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier.four_cycle_normal_form((2, 1, 4, 3), "o")
            ((1, 2, 3, 4), 'e')
        """
        return normal_form(_four(cycle), checked_type(motion_type))

    @staticmethod
    def normalized_motion_types(motion_types: MotionTypes) -> MotionTypes:
        """Return the motion types with every cycle in its normal form.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier.normalized_motion_types({(3, 2, 1, 4): "o"})
            {(1, 2, 3, 4): 'o'}
        """
        return dict(NotationMethods.four_cycle_normal_form(*item) for item in motion_types.items())

    @staticmethod
    def motion_types2NAC_types(m: str) -> list[str]:
        """Return the types of the active colorings on a 4-cycle with the motion type ``m``.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: MotionClassifier.motion_types2NAC_types("a")
            ['L', 'R']
        """
        return list(PRESENT[checked_type(m)])

    @staticmethod
    def NAC_types2motion_type(t: Iterable[str]) -> str | None:
        """Return the motion type whose active colorings have the types ``t``, or ``None``.

        EXAMPLES::

            sage: from sage_nac import MotionClassifier
            sage: [MotionClassifier.NAC_types2motion_type(t) for t in ("LO", "L", "")]
            ['o', None, 'r']
        """
        return type_with(choice("a coloring's type", letter, ("L", "O", "R")) for letter in t)
