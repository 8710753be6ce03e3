"""A user's points, in the user's own numbers, and when two of them are equal."""

from __future__ import annotations

import copy
import math
import statistics
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import cycle, islice
from typing import Any, TypeVar

from sage_nac.graphs.points import plane_points, precision_of
from sage_nac.graphs.snapshot import Snapshot
from sage_nac.motions.arithmetic import has_floats
from sage_nac.runtime.sage_access import require_sage

_Result = TypeVar("_Result")

# These are shares of the largest coordinate: the noise of doubles, and that of float32.
_ROUNDING, _SHORT_ROUNDING = 1e-14, 1e-6
# A tolerance above this share of a typical edge would describe another drawing.
_LARGEST_ADVISED = 0.05
_DOUBLE_BITS = 53


class Coordinates:
    """A point for each vertex number, from ``positions`` or else from the graph.

    ``points`` are complex floats, which differ from the given points by less than ``rounding``.
    ``axes`` has all x and all y in numbers of one kind. If those are ``exact``, then
    ``tolerance`` only tells which floats are surely unequal.
    """

    def __init__(self, graph: Snapshot, positions: Any, tolerance: Any = None) -> None:
        given = _with_shared_expressions(plane_points(graph, positions))
        distinct = [{id(x): x for x in axis} for axis in (given[::2], given[1::2])]
        as_float = {key: float(x) for axis in distinct for key, x in axis.items()}
        floats = [as_float[id(x)] for x in given]
        # The precision depends only on the values that occur on each axis.
        xs, ys = (cycle(axis.values()) for axis in distinct)
        precision = precision_of(list(islice(zip(xs, ys), max(map(len, distinct)))))
        self.points = list(map(complex, floats[::2], floats[1::2]))
        self.exact = precision.kind == "exact"
        values = _of_one_kind(given, self.exact) or floats
        self.axes = (values[::2], values[1::2])
        self.size = max(
            max(axis, default=0) - min(axis, default=0) for axis in (floats[::2], floats[1::2])
        )
        largest = max(map(abs, floats), default=0)
        self.rounding = _ROUNDING * largest
        self.tolerance = precision.tolerance
        # Doubles often come out of a computation in float32, as NetworkX's layouts do.
        self._advised = precision.advised or float(f"{_SHORT_ROUNDING * largest:.0e}")
        if tolerance is not None:
            self._set_tolerance(_checked_tolerance(tolerance))
        self._graph = graph
        self._known: dict[str, bool] = {}

    def _set_tolerance(self, tolerance: float) -> None:
        self.tolerance, self.exact, self._advised = max(tolerance, self.rounding), False, 0.0

    def as_rounded(self) -> Coordinates | None:
        """Return these points with a tolerance that covers their rounding, if they look rounded.

        Exact points never do, and neither do points for which the user gave a tolerance.
        """
        if self.exact or self._advised <= self.tolerance or not self._graph.m:
            return None
        lengths = (abs(self.points[u] - self.points[v]) for u, v in self._graph.index_edges())
        if self._advised > _LARGEST_ADVISED * statistics.median(lengths):
            return None
        rounded = copy.copy(self)
        rounded._set_tolerance(self._advised)
        return rounded

    def naming_a_tolerance(self, attempt: Callable[[Coordinates], _Result]) -> _Result:
        """Return ``attempt(self)``. If that fails for rounded points, name a tolerance for it."""
        try:
            return attempt(self)
        except ValueError as error:
            if (rounded := self.as_rounded()) is None:
                raise
            try:
                attempt(rounded)
            except ValueError:
                raise error from None
            advice = f"the points look rounded, and it works with tolerance={rounded.tolerance:g}"
            raise ValueError(f"{str(error).removesuffix(self.precision())}; {advice}") from None

    def is_zero(self, value: Any) -> bool:
        """Return whether a number computed from exact coordinates is zero."""
        if not hasattr(value, "is_trivial_zero"):
            return bool(value == 0)
        if value.is_trivial_zero() or (value := value.expand()).is_trivial_zero():
            return True
        if (key := repr(value)) not in self._known:
            self._known[key] = _is_zero_expression(value)
        return self._known[key]

    def are_equal(self, one: Any, other: Any) -> bool:
        """Return whether two such numbers are equal. Most equal expressions are written alike."""
        alike = hasattr(one, "is_trivially_equal") and one.is_trivially_equal(other)
        return alike or self.is_zero(one - other)

    def coinciding_pair(self) -> tuple[int, int] | None:
        """Return two vertices at one point."""

        def coincide(u: int, v: int) -> bool:
            return not self.exact or all(self.are_equal(axis[u], axis[v]) for axis in self.axes)

        return next(close_pairs(self.points, self.tolerance, coincide), None)

    def rationals(self) -> list[tuple[Fraction, Fraction]] | None:
        """Return the points as fractions if they are rational, as floats always are."""

        def fraction(value: Any) -> Fraction:
            if hasattr(value, "parent"):
                from sage.all import QQ

                value = value.exact_rational() if hasattr(value, "exact_rational") else QQ(value)
                return Fraction(int(value.numerator()), int(value.denominator()))
            return Fraction(value)

        try:
            return [(fraction(x), fraction(y)) for x, y in zip(*self.axes)]
        except (TypeError, ValueError):
            return None

    def closes(self, a: int, b: int, c: int, d: int) -> bool:
        """Return whether the quadrilateral is a parallelogram, which may be flat."""
        p = self.points
        return abs(p[a] - p[b] + p[c] - p[d]) <= self.tolerance and (
            not self.exact or all(self.are_equal(x[a] + x[c], x[b] + x[d]) for x in self.axes)
        )

    def in_line(self, a: int, b: int, c: int) -> bool:
        """Return whether three distinct points lie on a line."""
        p, (x, y) = self.points, self.axes
        first, second = sorted((p[a] - p[b], p[c] - p[b]), key=abs)
        if second and abs((first / second).imag) * abs(second) > self.tolerance:
            return False
        return not self.exact or self.is_zero(
            (x[a] - x[b]) * (y[c] - y[b]) - (y[a] - y[b]) * (x[c] - x[b])
        )

    def precision(self) -> str:
        """Return the words that end a message about unequal points."""
        return "" if self.exact else f" (with tolerance={self.tolerance:.2g})"


def close_pairs(
    points: Sequence[complex], distance: float, counts: Callable[[int, int], bool]
) -> Iterator[tuple[int, int]]:
    """Yield for each point at most one earlier point within the distance for which ``counts``."""
    side = 2 * distance or 1.0
    cells: dict[tuple[int, int], list[int]] = {}
    for v, z in enumerate(points):
        x, y = z.real / side, z.imag / side
        # A disk of half a cell's side meets at most four cells.
        left, low = math.floor(x - 0.5), math.floor(y - 0.5)
        near = (
            u
            for cell in ((left, low), (left + 1, low), (left, low + 1), (left + 1, low + 1))
            for u in cells.get(cell, ())
        )
        for u in near:
            if abs(points[u] - z) <= distance and counts(u, v):
                yield u, v
                break
        cells.setdefault((math.floor(x), math.floor(y)), []).append(v)


def _checked_tolerance(tolerance: Any) -> float:
    if isinstance(tolerance, (str, bool)) or not hasattr(tolerance, "__float__"):
        raise TypeError(f"tolerance must be a distance or None, not {tolerance!r}")
    if not 0 < float(tolerance) < math.inf:
        raise ValueError(f"tolerance must be a positive distance, not {tolerance}")
    return float(tolerance)


def _with_shared_expressions(points: list[tuple[Any, Any]]) -> list[Any]:
    """Return x and y of each vertex in turn, with equal expressions as one object.

    Work on an expression is slow, and a large drawing repeats a few of them.
    """
    by_hash: dict[int, Any] = {}

    def shared(value: Any) -> Any:
        if not hasattr(value, "is_trivially_equal"):
            return value
        first = by_hash.setdefault(hash(value), value)
        return first if first is value or first.is_trivially_equal(value) else value

    return [shared(value) for point in points for value in point]


def _of_one_kind(given: list[Any], exact: bool) -> list[Any] | None:
    """Return numbers that can be added to each other, or ``None`` if doubles hold them all."""
    if all(isinstance(value, (int, Fraction)) for value in given):
        return given
    if any(isinstance(value, float) for value in given):
        return None
    require_sage("an irrational coordinate")
    from sage.all import QQ, SR, RealField

    def in_sage(value: Any) -> Any:
        if isinstance(value, (int, Fraction)):
            return QQ((value.numerator, value.denominator))
        return value if hasattr(value, "parent") else value._sage_()

    distinct = {key: in_sage(value) for key, value in {id(x): x for x in given}.items()}
    if exact:
        ring = _common_ring(list(distinct.values()))
    else:
        rings = {value.parent() for value in distinct.values()}
        bits = min((r.precision() for r in rings if r is not SR and not r.is_exact()), default=0)
        if bits <= _DOUBLE_BITS or any(
            has_floats(x) for x in distinct.values() if x.parent() is SR
        ):
            return None
        ring = RealField(bits)
    distinct = {key: ring(value) for key, value in distinct.items()}
    return [distinct[id(value)] for value in given]


def _common_ring(values: list[Any]) -> Any:
    from sage.all import AA, SR
    from sage.structure.element import get_coercion_model

    rings = {value.parent() for value in values}
    if SR in rings:
        return SR
    try:
        return get_coercion_model().common_parent(*rings)
    except TypeError:
        return AA


def _is_zero_expression(value: Any) -> bool:
    from sage.all import QQbar, RealIntervalField

    try:
        if not RealIntervalField(256)(value).contains_zero():
            return False
    except (TypeError, ValueError):
        pass  # intervals lack some functions, and the tests below need none
    try:
        return bool(QQbar(value).is_zero())
    except (TypeError, ValueError, NotImplementedError):
        if value.simplify_full().is_trivial_zero():
            return True
    raise ValueError(f"cannot decide whether {value} is zero; pass a tolerance")
