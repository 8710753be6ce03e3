"""An interval around an irrational number of Sage or SymPy, computed with so many bits.

Sage's balls are used, and not its ``RealIntervalField``, which claims the width zero for a
function that it cannot enclose. SymPy's numbers go through the intervals of mpmath.
"""

from __future__ import annotations

import math
import numbers
import operator
import sys
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

# A fraction with a longer exponent of two would take too long to write down.
_LARGEST_EXPONENT = 2**23
_IMMENSE = "a number has over a million digits"
# Where no intervals exist, an evaluation is compared with another that has so many more bits.
_SPARE_BITS = 1024
_SYMPY_NAMES = {
    "sin": "sin", "cos": "cos", "tan": "tan", "exp": "exp", "log": "ln", "Abs": "fabs",
    "Pi": "pi", "Exp1": "e", "GoldenRatio": "phi",
}  # fmt: skip


class Enclosure(NamedTuple):
    """A number lies within ``radius`` of ``middle``. Unless ``proved``, that is an estimate."""

    middle: Fraction
    radius: Fraction
    proved: bool = True


def enclosure(value: Any, bits: int) -> Enclosure | None:
    """Return an interval around a number, or ``None`` if these bits give no finite one.

    Raise a ``TypeError`` if the number is not real, and an ``OverflowError`` if it is immense.
    """
    with suppress(NotImplementedError):
        if hasattr(value, "parent"):
            return _by_balls(value, bits)
        with suppress(NotImplementedError):
            return _by_mpmath(value, bits)
        if "sage.symbolic.ring" in sys.modules:  # Sage encloses more functions than mpmath
            return _by_balls(value._sage_(), bits)
    return _estimate(value, bits)


def _binary_fraction(sign: int, mantissa: Any, exponent: Any) -> Fraction:
    """Return sign * mantissa * 2^exponent."""
    if not mantissa:
        return Fraction(0)
    whole = int(sign) * int(mantissa)
    zeros = (whole & -whole).bit_length() - 1
    whole, exponent = whole >> zeros, int(exponent) + zeros
    if abs(exponent) > _LARGEST_EXPONENT:
        raise OverflowError(_IMMENSE)
    return Fraction(whole << exponent) if exponent >= 0 else Fraction(whole, 1 << -exponent)


def of_mpmath(parts: tuple[Any, ...]) -> Fraction:
    """Return the value of a float in the inner form of mpmath, which SymPy shares."""
    negative, mantissa, exponent, _ = parts
    if exponent and not mantissa:
        raise ValueError("the number is not finite")
    return _binary_fraction(-1 if negative else 1, mantissa, exponent)


def _by_balls(value: Any, bits: int) -> Enclosure | None:
    from sage.all import SR, ComplexBallField, RealBallField

    ball = None
    # Only expressions get real balls, because those are too narrow for a field of complex numbers.
    if value.parent() is SR:
        with suppress(TypeError, ValueError, ZeroDivisionError):
            ball = _real_ball(value, RealBallField(bits))
    if ball is None or not ball.is_finite():
        # A real number may be written with complex ones, or as the root of a ball around zero.
        try:
            in_plane = ComplexBallField(bits)(value)
        except (TypeError, ValueError):
            if ball is None:
                raise NotImplementedError from None
            return None
        except ZeroDivisionError:
            return None
        if not in_plane.imag().contains_zero():
            raise TypeError(f"{value} is not a real number")
        ball = in_plane.real().add_error(in_plane.imag())
    return _of_ball(ball) if ball.is_finite() else None


def _real_ball(expression: Any, balls: Any) -> Any:
    """Return ``balls(expression)``. For radicals this way is four times as fast."""
    operation, operands = expression.operator(), expression.operands()
    name = getattr(operation, "__name__", None)
    if name in ("add_vararg", "mul_vararg"):
        return operation(*(_real_ball(operand, balls) for operand in operands))
    if expression.is_numeric():
        if not isinstance(number := expression.pyobject(), numbers.Real):
            raise TypeError
        return balls(number)
    if operation is operator.pow and (base := _real_ball(operands[0], balls)) > 0:
        return base ** _real_ball(operands[1], balls)
    if str(operation) in ("arccos", "arcsin"):
        angle = _arccos(_real_ball(operands[0], balls))
        return angle if str(operation) == "arccos" else balls.pi() / 2 - angle
    return balls(expression)


def _arccos(cosine: Any) -> Any:
    """Return the angle, also for a ball around 1 or -1, where Sage's is never finite."""
    for end in map(cosine.parent(), (1, -1)):
        if cosine.overlaps(end) and (distance := (cosine - end).above_abs()) < 1:
            return end.arccos().add_error(2 * distance.sqrt())
    return cosine.arccos()


def _of_ball(ball: Any) -> Enclosure | None:
    size, limit = ball.above_abs(), _LARGEST_EXPONENT // 2
    if size >> limit > 1:
        if ball.contains_zero():
            return None
        raise OverflowError(_IMMENSE)
    if size << limit < 1:
        return Enclosure(Fraction(0), Fraction(0 if ball.is_zero() else 1, 1 << limit))
    ball = ball.trim()  # this drops the bits of the middle that the radius has made worthless
    middle, radius = (x.sign_mantissa_exponent() for x in (ball.mid(), ball.rad()))
    return Enclosure(_binary_fraction(*middle), _binary_fraction(*radius))


@cache
def _mpmath_intervals(bits: int) -> Any:
    """Return an arithmetic of our own, since the precision of ``mpmath.iv`` is the user's."""
    from mpmath.ctx_iv import MPIntervalContext  # type: ignore[import-untyped, unused-ignore]

    intervals = MPIntervalContext()
    intervals.prec = bits
    return intervals


def _by_mpmath(value: Any, bits: int) -> Enclosure | None:
    intervals = _mpmath_intervals(bits)

    def evaluated(term: Any) -> Any:
        if term.is_Rational:
            return intervals.mpf(term.p) / term.q
        if term.is_Add or term.is_Mul:
            return (sum if term.is_Add else math.prod)(map(evaluated, term.args))
        if term.is_Pow:
            base, exponent = map(evaluated, term.args)
            if term.exp.is_Integer or base.a > 0:
                return base**exponent
            if base.b < 0 or exponent.a <= 0:
                raise NotImplementedError if base.b < 0 else ValueError
            return intervals.mpf([0, (base.b**exponent).b])
        if (name := _SYMPY_NAMES.get(type(term).__name__)) is None:
            raise NotImplementedError
        known = getattr(intervals, name)
        return known(*map(evaluated, term.args)) if term.args else +known

    try:
        interval = evaluated(value)
        low, high = map(of_mpmath, interval._mpi_)
    except (ValueError, ZeroDivisionError):
        return None
    except OverflowError:
        if interval.delta.b < abs(interval).a:
            raise
        return None
    return Enclosure((low + high) / 2, (high - low) / 2)


def _estimate(value: Any, bits: int) -> Enclosure:
    """Judge the error by two evaluations, for a function without intervals such as Bessel's."""

    def evaluated(precision: int) -> Fraction:
        if hasattr(value, "parent"):
            from sage.all import RealField

            return Fraction(*map(int, RealField(precision)(value).as_integer_ratio()))
        number = value.evalf(precision // 3, maxn=precision)
        if not (number.is_Float or number.is_zero):
            raise TypeError(f"{value} is not a real number")
        return of_mpmath(number._mpf_) if number else Fraction(0)

    rough, fine = (evaluated(bits + k * _SPARE_BITS) for k in (1, 2))
    return Enclosure(fine, abs(fine - rough) + (abs(fine) or Fraction(1)) / 2**bits, proved=False)
