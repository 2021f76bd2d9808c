"""The public functions: each reads its arguments, and passes them to the code for their kind."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circulants._arithmetic import cyclic
from circulants._arithmetic.scaling import clear_denominators
from circulants._arithmetic.types import Array
from circulants._input import arrays, reading, validation
from circulants._input.reading import Entries, RowLike
from circulants._input.scalars import FieldLike, Kind, prime_field
from circulants._input.validation import show
from circulants.linalg import _exact, _floats

_LONGEST_EXACT = 1 << 20


def _numeric(entries: Entries, name: str) -> Entries:
    if entries.kind == Kind.SYMBOLIC:
        raise TypeError(f"{name} must have numbers as entries, got {show(entries.values)}")
    return entries


def _read(row: object, field: object, name: str = "row") -> Entries:
    entries = _numeric(reading.in_ring(row, name, prime_field(field)), name)
    if entries.field:
        validation.integer(f"the length of {name}", len(entries.values), most=_LONGEST_EXACT)
    return entries


def _integers(entries: Entries) -> tuple[list[int], int]:
    """And their common denominator."""
    return clear_denominators(entries.values) if entries.kind else (entries.values, 1)


def _exact_inverse(entries: Entries) -> tuple[list[int], int]:
    """Its first row, as integers over a denominator."""
    row, scale = _integers(entries)
    if entries.field:
        inverse, denominator = _exact.inverse_mod(row, entries.field), 1
    else:
        _exact.check_nonsingular(row, [])
        inverse, denominator = _exact.adjugate(row)
    return [x * scale for x in inverse], denominator


def _quotients(numerators: list[Any], denominator: int, prime: int | None) -> list[Any]:
    if prime is None:
        return [_exact.fraction(x, denominator) for x in numerators]
    scale = pow(denominator, -1, prime)
    return [int(x * scale % prime) for x in numerators]


def multiply(a: RowLike, b: RowLike, field: FieldLike = None) -> tuple[Any, ...]:
    """The first row of `circulant(a) @ circulant(b)`: the product of polynomials mod x^n - 1.

    Its entries are ints or Fractions, ints in 0..p-1, or floats or complex numbers, by the kinds of
    the rows. Floats are multiplied exactly, and each entry is rounded once.

    Examples:
        >>> multiply([1, 2, 0], [0, 1, 3]), multiply([0, 1, 1], [2, 3, 3], field=5)
        ((6, 1, 5), (1, 0, 0))
    """
    first = _read(a, field, "a")
    second = _read(b, first.field, "b")
    if second.field and not first.field:
        first = _read(first.values, second.field, "a")
    if len(second.values) != (n := len(first.values)):
        raise ValueError(f"b must have the length of a, which is {n}, got {len(second.values)}")
    if (kind := max(first.kind, second.kind)) > Kind.RATIONAL:
        product = _floats.multiply(first.values, second.values)
        return tuple(product if kind == Kind.COMPLEX else (x.real for x in product))
    (x, scale), (y, other_scale) = _integers(first), _integers(second)
    sums = list(map(int, cyclic.multiply(x, y)))
    return tuple(
        _quotients(sums, scale * other_scale, first.field) if kind or first.field else sums
    )


def rank(row: RowLike, field: FieldLike = None) -> int:
    """The rank of the circulant with this first row, over the complex numbers or over GF(field).

    It is exact, and a float is taken at its binary value, as `det_circulant` takes it. So it is n
    just when the determinant is not zero. The cost is one gcd of polynomials, at most.

    Examples:
        >>> rank("0010111"), rank("0010111", field=2), rank([0.5, 0.5, 0.5])
        (7, 3, 1)
    """
    entries = _read(row, field)
    if entries.field:
        return _exact.rank_mod(_integers(entries)[0], entries.field)
    return _floats.rank(entries.values)


def inverse(row: RowLike, field: FieldLike = None) -> tuple[Any, ...]:
    """The first row of the inverse, which is a circulant too.

    Its entries are Fractions, ints in 0..p-1, or floats or complex numbers, by the kind of the row.

    Raises:
        numpy.linalg.LinAlgError: If the row is singular. The message gives its rank.

    Warns:
        RuntimeWarning: For floats, if the condition number leaves no digit to trust.

    Examples:
        >>> inverse([0, 1, 1]), inverse([0, 1, 1], field=5)
        ((Fraction(-1, 2), Fraction(1, 2), Fraction(1, 2)), (2, 3, 3))
    """
    kind, values, prime = entries = _read(row, field)
    if prime and kind == Kind.INTEGER:  # Its inverse needs no scaling.
        return tuple(_exact.inverse_mod(values, prime))
    if kind <= Kind.RATIONAL:
        return tuple(_quotients(*_exact_inverse(entries), prime))
    column = _floats.solve(values, np.eye(len(values), 1))[-np.arange(len(values)), 0]
    return tuple((column if kind == Kind.COMPLEX else column.real).tolist())


def solve(row: RowLike, b: ArrayLike | RowLike, field: FieldLike = None) -> Array:
    """The x with `circulant(row) @ x = b`, where b is a vector, or a matrix of columns.

    This takes the first *row*. `scipy.linalg.solve_circulant` takes the first *column*, which is
    `row[0], *row[:0:-1]`. The result has the shape of b. It holds Fractions, ints in 0..p-1, or, if
    there is a float anywhere, floats or complex numbers, which are found by the FFT. Mod p < 2^63
    its dtype is int64, whose products can overflow: take `x.astype(object)` to compute with it.

    Raises:
        numpy.linalg.LinAlgError: If the row is singular. The message gives its rank.

    Warns:
        RuntimeWarning: For floats, if the condition number leaves no digit to trust.

    Examples:
        >>> solve([1, 1, 0], [3.0, 5.0, 4.0]).round(9)
        array([1., 2., 3.])
        >>> solve([1, 1, 0], [1, 0, 0], field=7)
        array([4, 4, 3])
    """
    entries, grid = _read(row, field), arrays.grid("b", b)
    n = len(entries.values)
    if grid.ndim not in (1, 2) or len(grid) != n or not grid.size:
        raise ValueError(f"b must have the shape ({n},) or ({n}, columns), got {grid.shape}")
    if grid.dtype.kind in "fc" and not entries.field:  # A large array is not read entry by entry.
        sides = Entries(Kind.COMPLEX if grid.dtype.kind == "c" else Kind.REAL, [], None)
    else:
        sides = _numeric(reading.in_ring(grid.T.ravel().tolist(), "b", entries.field), "b")
    if sides.field and not entries.field:
        entries = _read(entries.values, sides.field)
    if (kind := max(entries.kind, sides.kind)) > Kind.RATIONAL:
        # Each column is a system of its own, and must fit floats by itself.
        is_wide = grid.ndim == 2 and grid.dtype.char in "OgG"
        parts = np.hsplit(grid, grid.shape[1]) if is_wide else [grid]
        right = np.column_stack([arrays.floats("b", part, (1, 2)) for part in parts])
        x = _floats.solve(entries.values, right)
        return np.array(x if kind == Kind.COMPLEX else x.real).reshape(grid.shape)
    (first_row, denominator), (flat, scale) = _exact_inverse(entries), _integers(sides)
    columns = _exact.apply(first_row, [flat[i : i + n] for i in range(0, len(flat), n)])
    found = [_quotients(column, denominator * scale, entries.field) for column in columns]
    small = entries.field is not None and entries.field < 2**63
    return np.array(found, np.int64 if small else object).T.reshape(grid.shape)
