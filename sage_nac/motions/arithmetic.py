"""The numbers in which a placement computes: floats, exact expressions, or many digits.

An arithmetic has sin, cos, sqrt, pi, and number, which converts a constant.
"""

from __future__ import annotations

import math
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

from sage_nac.graphs.exact_numbers import in_real_field, to_float
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.sage_access import require_sage

FLOATS = SimpleNamespace(sin=math.sin, cos=math.cos, sqrt=math.sqrt, pi=math.pi, number=to_float)


def exact_arithmetic() -> SimpleNamespace:
    """Return the arithmetic of Sage's symbolic expressions."""
    require_sage("the exact form of a motion")
    from sage.all import QQ, SR, cos, pi, sin, sqrt

    def number(value: Any) -> Any:
        poll()  # placements convert a number for each vertex, and exact work with it is slow
        return (
            QQ((value.numerator, value.denominator)) if isinstance(value, Fraction) else SR(value)
        )

    return SimpleNamespace(sin=sin, cos=cos, sqrt=sqrt, pi=pi, number=number)


def precise_arithmetic(bits: int) -> SimpleNamespace:
    """Return the arithmetic of Sage's real numbers with so many bits."""
    require_sage("a realization with many digits")
    from sage.all import RealField

    field = RealField(bits)

    def number(value: Any) -> Any:
        return in_real_field(value, field)

    return SimpleNamespace(
        sin=lambda x: number(x).sin(),
        cos=lambda x: number(x).cos(),
        sqrt=lambda x: number(x).sqrt(),
        pi=field.pi(),
        number=number,
    )


def tidied(number: Any) -> Any:
    """Return a symbolic expression expanded and without squared sines, if that is shorter."""
    if not hasattr(number, "expand"):
        return number
    angle = number.parent().wild()
    tidy = number.expand().subs({angle.sin() ** 2: 1 - angle.cos() ** 2}).expand()
    return min(number, tidy, key=lambda expression: len(repr(expression)))
