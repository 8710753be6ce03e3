"""Floats of exact numbers, against integer arithmetic and mpmath with many digits."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy

from sage_nac.graphs.exact_numbers import (
    RELATIVE_ERROR,
    approximation,
    has_proved_error,
    in_one_ring,
    in_real_field,
    is_zero,
    seem_equal,
    to_float,
    to_fraction,
)


def small_unit(power):
    """Return p and q with (sqrt(2) - 1)^power = p + q sqrt(2), and that number to 4000 bits."""
    p, q = 1, 0
    for _ in range(power):
        p, q = 2 * q - p, p - q
    return p, q, p + q * Fraction(math.isqrt(2 << 8000), 1 << 4000)


def square_roots_of_two(sage):
    x = sage.polygen(sage.QQ)
    quartic = sage.NumberField(x**4 - 2, "r", embedding=sage.RR(1.19))
    negative = sage.NumberField(x**2 - 2, "m", embedding=sage.RR(-1.4))
    eighth = sage.UniversalCyclotomicField().gen(8)
    return [
        sage.sqrt(2), sage.QuadraticField(2).gen(), quartic.gen() ** 2, -negative.gen(),
        sage.AA(2).sqrt(), sage.QQbar(2).sqrt(), sage.SR(sage.AA(2).sqrt()), eighth + 1 / eighth,
        sage.RLF(2).sqrt(), sympy.sqrt(2), (3 + 2 * sage.sqrt(2)).sqrt() - 1,
        sympy.sqrt(3 + 2 * sympy.sqrt(2)) - 1,
    ]  # fmt: skip


def test_no_digit_is_lost_to_cancellation(sage):
    chance = random.Random(1)
    for root in square_roots_of_two(sage):
        for power in chance.sample(range(1, 700), 20):
            p, q, true = small_unit(power)
            number = p + q * root
            assert abs(Fraction(to_float(number)) / true - 1) <= RELATIVE_ERROR, (root, power)
            assert has_proved_error(number)
            assert abs(approximation(number, true / 2**300) - true) <= true / 2**300
        precise = to_fraction(in_real_field(number, sage.RealField(200)))
        assert abs(precise / true - 1) < Fraction(1, 2**198)


@pytest.mark.parametrize("name", ["sqrt", "log", "sin", "exp", "atan", "erf"])
def test_functions_of_such_numbers(sage, name):
    p, q, true = small_unit(200)
    with mpmath.workprec(300):
        expected = float(getattr(mpmath, name)(mpmath.mpf(true.numerator) / true.denominator))
    for library in (sage, sympy):
        number = getattr(library, name)(p + q * library.sqrt(2))
        assert to_float(number) == pytest.approx(expected, rel=RELATIVE_ERROR, abs=0)
        assert has_proved_error(number)


def test_the_angle_between_parallel_vectors(sage):
    one = (1 + sage.sqrt(2)) / (3 + 2 * sage.sqrt(2)).sqrt()
    assert (to_float(sage.acos(one)), to_float(sage.acos(-one))) == (0, math.pi)
    assert to_float(sage.asin(one)) == math.pi / 2
    nearly = one * (1 - sage.QQ(2) / 10**200)
    assert to_float(sage.acos(nearly)) == pytest.approx(2e-100, rel=RELATIVE_ERROR, abs=0)
    with pytest.raises((TypeError, ValueError)):
        to_float(sage.acos(1 / nearly))


def test_a_function_without_intervals_is_only_estimated(sage):
    number = sage.bessel_J(0, 1) - sage.QQ(7651976865579665) / 10**16
    with mpmath.workprec(300):
        expected = float(mpmath.besselj(0, 1) - mpmath.mpf(7651976865579665) / 10**16)
    assert to_float(number) == pytest.approx(expected, rel=1e-15, abs=0)
    assert not has_proved_error(number)


def test_fractions_and_floats_of_all_libraries_are_exact(sage):
    for number in (
        0.375, Fraction(3, 8), Decimal("0.375"), np.float32(0.375), np.longdouble(0.375),
        mpmath.mpf(0.375), gmpy2.mpq(3, 8), gmpy2.mpfr(0.375), sympy.Rational(3, 8),
        sympy.Float(0.375), sage.QQ((3, 8)), sage.SR(3) / 8, sage.RR(0.375), sage.RIF(0.375),
        sage.pari(3) / 8,
    ):  # fmt: skip
        assert to_fraction(-number) == Fraction(-3, 8) and to_float(number) == 0.375


def test_numbers_beyond_the_range_of_floats(sage):
    for huge in (10**400, Fraction(10**400, 3), sage.sqrt(2) * 10**400, sage.exp(10**10)):
        assert (to_float(huge), to_float(-huge), to_float(1 / huge)) == (math.inf, -math.inf, 0)
    assert to_float(Fraction(10**400 + 1, 2 * 10**400)) == 0.5


def test_what_is_not_real_has_no_float(sage):
    x = sage.polygen(sage.QQ)
    without_embedding = sage.NumberField(x**2 - 2, "d").gen()
    for bad in (
        sage.I, sage.sqrt(1 - sage.sqrt(2)), sage.var("y"), sage.QQbar(-2).sqrt(), sympy.I,
        sympy.sqrt(1 - sympy.sqrt(2)), sympy.Symbol("y"), without_embedding, None,
    ):  # fmt: skip
        with pytest.raises((TypeError, ValueError)):
            to_float(bad)


def test_equality_across_libraries(sage):
    def are_equal(*numbers):
        one, other = in_one_ring(numbers)
        return is_zero(one - other)

    roots = [root for root in square_roots_of_two(sage) if root.__class__.__name__[:4] != "Lazy"]
    for one in roots:
        for other in roots[:2] + roots[-2:]:
            assert are_equal(one, other) and seem_equal(one, other), (one, other)
            assert not seem_equal(one, (other * 10**1000 + 1) / 10**1000)
            assert not are_equal(one, (other * 10**3000 + 1) / 10**3000)
    assert to_float(roots[-2] - roots[0]) == to_float(roots[-1] - sympy.sqrt(2)) == 0
