"""A user's weights on the edges, as integers in the same proportions."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from sage_nac.graphs.snapshot import Snapshot

# An irrational weight, such as Sage's sqrt(2), is rounded to this many bits.
_IRRATIONAL_BITS = 256


def integer_weights(graph: Snapshot, weights: Any) -> list[int]:
    """Return a weight for each edge. ``weights`` is ``None``, a dict or a function of an edge."""
    if weights is None:
        return [1] * graph.m
    if isinstance(weights, Mapping):
        given = list(weights.items())
    elif callable(weights) and not hasattr(weights, "__float__"):
        given = [(edge, weights(edge)) for edge in graph.edges]
    else:
        raise TypeError(
            f"weights must be a dict of numbers by edge, or a function of an edge, not {weights!r}"
        )
    exact: dict[int, Fraction] = {}
    for edge, weight in given:
        try:
            position = graph.position(edge)
        except ValueError as error:
            raise ValueError(f"weights: {error}") from None
        value = _fraction(edge, weight)
        if exact.setdefault(position, value) != value:
            raise ValueError(f"weights: the edge {graph.edges[position]!r} has two weights")
    scale = math.lcm(*(value.denominator for value in exact.values()))
    scaled = [int(exact.get(position, 1) * scale) for position in range(graph.m)]
    divisor = math.gcd(*scaled) or 1
    return [weight // divisor for weight in scaled]


def _fraction(edge: Any, weight: Any) -> Fraction:
    fault = f"the weight of {edge!r} must be a real number, not {weight!r}"
    try:
        numerator, denominator = _with_ratio(weight).as_integer_ratio()
    except (AttributeError, TypeError):
        raise TypeError(fault) from None
    except (ArithmeticError, ValueError):  # infinite, not a number, or with an imaginary part
        raise ValueError(fault) from None
    return Fraction(int(numerator), int(denominator))


def _with_ratio(weight: Any) -> Any:
    """Return the weight in a type that has ``as_integer_ratio``, if it is a real number."""
    if hasattr(weight, "as_integer_ratio"):
        return weight
    if isinstance(weight, numbers.Integral):
        return int(weight)
    element = sys.modules.get("sage.structure.element")
    if element is not None and isinstance(weight, element.Element):
        from sage.rings.real_mpfr import RealField

        return RealField(_IRRATIONAL_BITS)(weight)
    return weight
