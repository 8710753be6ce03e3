"""A user's real numbers: as floats and fractions with a known error, and whether two are equal.

``float(577 - 408*sqrt(2))`` has only ten correct digits, because its terms cancel, and with larger
terms it has none. So an irrational number is enclosed in intervals of growing precision, until one
is narrow enough. Every number of a user becomes a float through :func:`to_float`.
"""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from sage_nac.graphs.enclosures import Enclosure, enclosure, of_mpmath
from sage_nac.kernel.runtime import poll
from sage_nac.runtime.polling import polling
from sage_nac.runtime.sage_access import require_sage

# A float differs from its number by at most this share, or else by at most the least float.
RELATIVE_ERROR, LEAST_FLOAT = 2.0**-52, math.ulp(0.0)
_FLOAT_BITS, _BELOW_ALL_FLOATS = 64, Fraction(1, 2**1080)
_FIRST_BITS, _MOST_BITS = 128, 2**21
# Exact tests for zero are slow, so intervals with up to so many bits come first.
_BITS_BEFORE_ALGEBRA = 2**13
_NEGLIGIBLE = Fraction(1, 2**4000)
# Work on an expression is slow, and a large drawing repeats a few of them.
_REMEMBERED = 2**15


class Written:
    """A number as a key of a dict. Two keys are equal if their numbers are written alike."""

    __slots__ = ("_hash", "_is_plain", "value")

    def __init__(self, value: Any) -> None:
        self.value = value
        self._is_plain: bool | None = None
        # The hash of an algebraic number of Sage may take an exact computation.
        is_algebraic = not is_expression(value) and hasattr(value, "exactify")
        self._hash = id(value) if is_algebraic else hash(value)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: Any) -> bool:
        one, other = self.value, other.value
        if one is other or type(one) is not type(other):
            return one is other
        if is_expression(one):
            # Sage can crash when it compares algebraic numbers inside expressions.
            if self._is_plain is None:
                self._is_plain = "?" not in repr(one)
            return self._is_plain and bool(one.is_trivially_equal(other))
        if hasattr(one, "parent") and (one.parent() is not other.parent() or _is_lazy(one)):
            return False
        return bool(one == other)


def is_expression(value: Any) -> bool:
    """Return whether this is a symbolic expression of Sage."""
    return hasattr(value, "is_trivially_equal")


def _is_lazy(value: Any) -> bool:
    """Return whether this is a number of Sage's lazy fields, which compare only some digits."""
    return type(value).__module__ == "sage.rings.real_lazy"


def _is_of(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _needs_intervals(value: Any) -> bool:
    """Return whether this is a formula or an algebraic number, and no fraction or float."""
    if type(value) in (int, float, Fraction):
        return False
    if is_expression(value) or isinstance(value, numbers.Rational):
        return is_expression(value)
    if _is_of(value, "sage.structure.element", "Element"):
        return bool(value.parent().is_exact() and _has_finite_float(value))
    return _is_of(value, "sympy", "Expr") and not value.is_Number


def _has_finite_float(value: Any) -> bool:
    # This raises an error for a number field without an embedding, where balls would choose one.
    with suppress(OverflowError):
        float(value)
    return not _is_of(value, "sage.structure.element", "InfinityElement")


def _enclosures(
    value: Any, first: int = _FIRST_BITS, most: int = _MOST_BITS
) -> Iterator[Enclosure]:
    bits = first
    while bits <= most:
        poll()
        if found := enclosure(value, bits):
            yield found
        bits *= 4


def _narrowed(value: Any, is_enough: Callable[[Enclosure], bool], bits: int) -> Enclosure:
    radii = []
    for found in _enclosures(value, bits, max(_MOST_BITS, 4 * bits)):
        if is_enough(found):
            return found
        radii.append(found.radius)
    if len(radii) > 1 and radii[-2] < 2 * radii[-1] < 2 * abs(found.middle):
        return found._replace(proved=False)  # the formula holds an interval, which cannot shrink
    raise ValueError("the number is not finite, or its terms cancel in over 600000 digits")


@lru_cache(_REMEMBERED)
def _for_floats(number: Written) -> Enclosure:
    def is_enough(found: Enclosure) -> bool:
        return (
            found.radius * 2**_FLOAT_BITS <= abs(found.middle) or found.radius < _BELOW_ALL_FLOATS
        )

    return _narrowed(number.value, is_enough, _FIRST_BITS)


def to_float(value: Any) -> float:
    """Return a real number as a float, within ``RELATIVE_ERROR`` or ``LEAST_FLOAT``.

    A number beyond all floats gives an infinite one. What is no real number raises a
    ``TypeError`` or a ``ValueError``.
    """
    if type(value) is float:
        return value
    if type(value) is not int and is_expression(value):
        value = value.pyobject() if value.is_numeric() or value.is_infinity() else value
    if type(value) is not int and _needs_intervals(value):
        with suppress(OverflowError):  # then it is far too large for cancellation to matter
            value = _for_floats(Written(value)).middle
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def with_float_constants(formula: Any) -> Any:
    """Return a symbolic formula in which each real constant is one float, so that none cancels.

    Terms of a sum that differ only in a constant factor are added first. Fractions stay exact.
    """
    from sage.symbolic.operators import add_vararg, mul_vararg

    poll()
    ring, operation, operands = formula.parent(), formula.operator(), formula.operands()
    if operation is None or operation is tuple:
        return formula
    if not formula.variables():
        with suppress(TypeError, ValueError):
            return ring(to_float(formula))
        return formula
    if operation is not add_vararg:
        changed = list(map(with_float_constants, operands))
        return formula if all(map(operator.is_, changed, operands)) else operation(*changed)
    constants: dict[Written, Any] = defaultdict(ring.zero)
    for term in operands:
        factors = term.operands() if term.operator() is mul_vararg else [term]
        varying = Written(ring(math.prod(x for x in factors if x.variables())))
        constants[varying] += math.prod(x for x in factors if not x.variables())
    return sum(
        with_float_constants(constant) * with_float_constants(varying.value)
        for varying, constant in constants.items()
    )


def has_floats(expression: Any) -> bool:
    """Return whether a symbolic expression holds a floating-point number."""
    # Only those print with a point. Sage's is_exact is slower, and fails on Python's floats.
    return "." in repr(expression)


def has_proved_error(value: Any) -> bool:
    """Return whether the error of :func:`to_float` is proved, as it is for all usual functions."""
    try:
        return not _needs_intervals(value) or _for_floats(Written(value)).proved
    except OverflowError:
        return False


def to_fraction(value: Any) -> Fraction | None:
    """Return the exact value of a fraction or a float of any library, or ``None`` for a formula.

    What is neither raises a ``TypeError``, and what is not finite a ``ValueError`` or an
    ``OverflowError``.
    """
    if is_expression(value) and value.is_numeric():
        value = value.pyobject()
    if hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))
    if _needs_intervals(value):
        return None
    if hasattr(value, "_mpf_"):
        return of_mpmath(value._mpf_)
    if _is_of(value, "sage.structure.element", "Element"):
        from sage.all import RealField

        # This is an interval, which stands for its middle, or a complex float.
        bits = getattr(value.parent(), "precision", int)()
        return to_fraction(RealField(max(bits, _FLOAT_BITS))(value))
    parts: list[Any] = [getattr(value, name, None) for name in ("numerator", "denominator")]
    return Fraction(*(operator.index(part() if callable(part) else part) for part in parts))


def approximation(value: Any, error: Fraction) -> Fraction:
    """Return a fraction within the error of a real number. A fraction or a float stays exact."""
    if (exact := to_fraction(value)) is not None:
        return exact
    bits = max(error.denominator.bit_length() - error.numerator.bit_length(), 0) + 2
    found = _narrowed(value, lambda found: 2 * found.radius <= error, bits + _FIRST_BITS)
    return Fraction(round(found.middle * 2**bits), 2**bits) if found.radius else found.middle


def in_real_field(value: Any, field: Any) -> Any:
    """Return a real number in one of Sage's ``RealField``, with all its digits correct."""
    if _needs_intervals(value):
        bits = field.precision() + 2
        size = Fraction(min(max(abs(to_float(value)), LEAST_FLOAT), 1.0))
        value = approximation(value, size / 2**bits)
    return field(in_sage(value))


def in_sage(value: Any) -> Any:
    """Return a number of Python or SymPy as one of Sage."""
    if hasattr(value, "parent"):
        return value
    from sage.all import QQ

    exact = to_fraction(value)
    return value._sage_() if exact is None else QQ((exact.numerator, exact.denominator))


def in_one_ring(values: Sequence[Any]) -> list[Any]:
    """Return exact numbers in a ring of Sage in which they can be added and compared exactly."""
    require_sage("an irrational number")
    from sage.all import AA, CLF, RLF, SR, ZZ, QQbar
    from sage.structure.element import get_coercion_model

    # A residue stands for the integer that it prints as.
    residue = "sage.rings.finite_rings.integer_mod", "IntegerMod_abstract"
    values = [ZZ(x) if _is_of(x, *residue) else in_sage(x) for x in polling(values)]
    rings = {value.parent() for value in values}
    if SR in rings and rings & {AA, QQbar}:
        with suppress(TypeError, ValueError, NotImplementedError):
            return [AA(QQbar(value)) for value in values]
    try:
        ring = SR if SR in rings else get_coercion_model().common_parent(*rings)
    except TypeError:
        ring = AA
    if ring in (RLF, CLF) and ring not in rings:  # two number fields meet there
        ring = AA
    return list(map(ring, polling(values, 16)))


def seem_equal(one: Any, other: Any) -> bool:
    """Return whether two real numbers of any libraries agree in over 1200 decimals.

    This proves nothing, but unlike :func:`is_zero` it is quick and needs no rule for a function.
    """
    try:
        return _seems_zero(_difference(one, other))
    except (TypeError, ValueError, NotImplementedError):  # no ring holds both
        gap = approximation(one, _NEGLIGIBLE) - approximation(other, _NEGLIGIBLE)
        return abs(gap) <= 2 * _NEGLIGIBLE


def _difference(one: Any, other: Any) -> Any:
    first, second = (x if (exact := to_fraction(x)) is None else exact for x in (one, other))
    if hasattr(first, "parent") or hasattr(second, "parent"):
        first, second = in_one_ring([first, second])
    return first - second


def _seems_zero(value: Any) -> bool:
    def is_enough(found: Enclosure) -> bool:
        return found.radius < max(abs(found.middle), _NEGLIGIBLE)

    if (exact := to_fraction(value)) is not None:
        return exact == 0
    found = _narrowed(value, is_enough, _BITS_BEFORE_ALGEBRA)
    return abs(found.middle) <= found.radius


def is_zero(value: Any) -> bool:
    """Return whether a fraction or a number of Sage is zero, or raise a ``ValueError``."""
    if is_expression(value):
        if value.is_trivial_zero() or (value := value.expand()).is_trivial_zero():
            return True
    elif not _is_lazy(value):
        return bool(value == 0)
    return _formula_is_zero(Written(value))


@lru_cache(_REMEMBERED)
def _formula_is_zero(number: Written) -> bool:
    value = number.value
    for found in _enclosures(value, most=_BITS_BEFORE_ALGEBRA):
        if found.proved and found.radius < abs(found.middle):
            return False
    from sage_nac.runtime.workers.processes import in_child_if_limited

    answer = in_child_if_limited(lambda: _is_zero_by_algebra(value))
    if answer is None:
        raise ValueError(f"cannot decide whether {value} is zero")
    return answer


def _is_zero_by_algebra(value: Any) -> bool | None:
    """Return the answer for an algebraic number, and true for another that simplifies to zero."""
    from sage.all import QQbar

    with suppress(TypeError, ValueError, NotImplementedError):
        return bool(QQbar(value).is_zero())
    return (is_expression(value) and value.simplify_full().is_trivial_zero()) or None
