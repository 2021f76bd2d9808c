"""Rows, the words that number the binary ones, and the matrices that they stand for."""

import os
from collections.abc import Iterable
from fractions import Fraction
from operator import add, floordiv, sub, truediv
from typing import IO, Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from circulants._arithmetic import cyclic
from circulants._arithmetic.alphabets import SYMBOLS, AlphabetLike
from circulants._arithmetic.modular import powers, prime_divisors
from circulants._arithmetic.scaling import clear_denominators, gaussian_integers
from circulants._arithmetic.types import Array, Row
from circulants._arithmetic.words import from_row, to_row
from circulants._input import arrays, reading, supports
from circulants._input.files import is_text
from circulants._input.reading import RowLike
from circulants._input.scalars import Kind
from circulants._input.text import read_row
from circulants._input.tokens import Number
from circulants._input.validation import LONGEST_ROW, alphabet_name, integer, show

__all__ = [
    "autocorrelation",
    "circulant",
    "eigenvalues",
    "from_support",
    "gram_row",
    "multipliers",
    "parse_row",
    "row_to_word",
    "support",
    "to_01_matrix",
    "to_pm1_matrix",
    "word_to_row",
]

_LARGEST_MATRIX = 1 << 15


def parse_row(text: str | os.PathLike[str] | IO[Any]) -> tuple[Number, ...]:
    """The row that `text` spells, or that a `Path` or an open file holds.

    With no separators, the text is a run of 0 and 1, or of -, + and 0. Otherwise its entries are
    integers, fractions, decimals, complex numbers or lone signs, separated by commas, semicolons,
    spaces or line breaks. What Python, NumPy, MATLAB or PARI prints around a row is understood.
    Text with two readings, such as `1010 1100`, `123` or `0,5 1,5`, raises ValueError.

    Examples:
        >>> parse_row("0010111")
        (0, 0, 1, 0, 1, 1, 1)
        >>> parse_row("-+++") == parse_row("[-1, 1, 1, 1]")
        True
    """
    if not is_text(text):
        raise TypeError(f"text must be a str, a Path or an open file, got {show(text)}")
    return tuple(read_row("text", text))


def word_to_row(word: int, n: int, alphabet: AlphabetLike = "01") -> Row:
    """The row of length n whose first entry is the word's top bit, with 0 for -1 over {-1,+1}.

    Examples:
        >>> word_to_row(11, 6), word_to_row(1, 4, "pm1")
        ((0, 0, 1, 0, 1, 1), (-1, -1, -1, 1))
    """
    n = integer("n", n, most=LONGEST_ROW)
    return to_row(integer("word", word, 0, (1 << n) - 1), n, alphabet_name(alphabet))


def row_to_word(row: RowLike) -> int:
    """The word of a row over {0,1} or {-1,+1}.

    Examples:
        >>> row_to_word([0, 0, 1, 0, 1, 1]), row_to_word("--+-++")
        (11, 11)
    """
    return from_row(reading.bits(row))


def from_support(support: Iterable[Any], n: int, alphabet: AlphabetLike = "01") -> Row:
    """The binary row of length n with its ones (+1s) at these places, which are taken mod n.

    The places may be a set, or a sequence such as `lifting.difference_sets` gives. A repeat is a
    ValueError.

    Examples:
        >>> from_support({1, 2, 4}, 7), from_support([-1], 4, "pm1")
        ((0, 1, 1, 0, 1, 0, 0), (-1, -1, -1, 1))
    """
    row = [SYMBOLS[alphabet_name(alphabet)][0]] * integer("n", n, most=LONGEST_ROW)
    for place in supports.places("support", support, len(row)):
        row[place] = 1
    return tuple(row)


def support(row: RowLike) -> tuple[int, ...]:
    """The places of a binary row's ones (+1s), ascending.

    Examples:
        >>> support("0110100"), support("---+")
        ((1, 2, 4), (3,))
    """
    return tuple(place for place, bit in enumerate(reading.bits(row)) if bit)


def multipliers(row: RowLike) -> tuple[int, ...]:
    """The units u mod n for which the map s -> us only rotates the row, ascending.

    They form a group, which is built up one prime index at a time. So only a few units are tried,
    each in O(n).

    Examples:
        >>> multipliers("0110100"), multipliers("0010111110111")
        ((1, 2, 4), (1, 3, 9))
    """
    codes: dict[Any, int] = {}
    entries = np.array([codes.setdefault(x, len(codes)) for x in reading.in_ring(row).values])
    entries = entries.astype(f"S{len(str(len(codes))) + 1}")  # Padded, so that matches line up.
    n, twice = len(entries), entries.tobytes() * 2
    places = np.arange(n)
    units = places[np.gcd(places, n) == 1]
    inside = places == 1 % n
    for prime in prime_divisors(len(units)):
        raised, outside = np.ones_like(units), np.zeros(n, bool)
        for bit in f"{prime:b}":
            raised = raised * raised % n * units ** int(bit) % n
        while len(untried := units[inside[raised] & ~(inside | outside)[units]]):
            unit = int(untried[0])
            group = np.outer(np.flatnonzero(inside), powers(unit, prime, n)) % n
            (inside if entries[places * unit % n].tobytes() in twice else outside)[group] = True
    return tuple(np.flatnonzero(inside).tolist()) if n > 1 else (1,)


def circulant(row: RowLike) -> Array:
    """The circulant matrix with this first row, of order up to 32768. SciPy's is its transpose.

    Integers become int64. Larger ones, Fractions and expressions stay exact, as objects.
    Elements of a prime field become their residues.

    Examples:
        >>> circulant([1, 2, 3])
        array([[1, 2, 3],
               [3, 1, 2],
               [2, 3, 1]])
    """
    kind, values, _ = reading.in_ring(row)
    n = integer("the length of row", len(values), most=_LARGEST_MATRIX)
    if kind in (Kind.REAL, Kind.COMPLEX):
        array = arrays.floats("row", values, (1,))
    else:
        small = kind == Kind.INTEGER and min(values) >= -(2**63) and max(values) < 2**63
        array = np.array(values, np.int64 if small else object)
    return sliding_window_view(np.tile(array, 2), n)[n:0:-1].copy()


def eigenvalues(row: RowLike) -> Array:
    """The complex numbers f(w^j) for j = 0..n-1, where w = exp(2 pi i / n), by one FFT.

    f has the row as its coefficients. The eigenvector for j is (1, w^j, w^2j, ...).

    Examples:
        >>> eigenvalues([2, 1, 0, 1]).real
        array([4., 2., 0., 2.])
    """
    return np.fft.ifft(arrays.floats("row", reading.read(row)[1], (1,)), norm="forward")


def _complex_autocorrelation(values: list[Any]) -> tuple[complex, ...]:
    x, y, denominator = gaussian_integers(values)
    real = map(add, cyclic.autocorrelation(x), cyclic.autocorrelation(y))
    cross = cyclic.multiply(y, cyclic.reverse(x))
    imag = map(int, map(sub, cross, cyclic.reverse(cross)))
    scale = denominator**2
    return tuple(complex(a / scale, b / scale) for a, b in zip(real, imag, strict=True))


def autocorrelation(row: RowLike) -> tuple[Any, ...]:
    """The periodic autocorrelation: entry s is the sum of conj(row[i]) * row[i + s] over all i.

    It is exact for integers and Fractions, rounded once for floats and complex numbers, and
    reduced mod p for elements of a prime field. It costs one product, or three if complex.

    Examples:
        >>> autocorrelation([0, 0, 1, 0, 1, 1, 1])
        (4, 2, 2, 2, 2, 2, 2)
    """
    kind, values, _ = entries = reading.in_ring(row)
    if kind == Kind.SYMBOLIC:
        raise TypeError(f"row must have numbers as entries, got {show(values)}")
    if kind == Kind.COMPLEX:
        return _complex_autocorrelation(values)
    numerators, denominator = clear_denominators(values)
    divide = {Kind.INTEGER: floordiv, Kind.RATIONAL: Fraction, Kind.REAL: truediv}[kind]
    sums = cyclic.autocorrelation(numerators)
    return tuple(entries.reduced(divide(total, denominator**2)) for total in sums)


def gram_row(row: RowLike) -> tuple[Any, ...]:
    """The first row of the Gram matrix A* A, where A is the circulant of the row.

    It equals the row's autocorrelation. For Brent and Yedidia's G', pass a 0/1 row as signs.

    Examples:
        >>> gram_row("--+-+++")
        (7, -1, -1, -1, -1, -1, -1)
    """
    return autocorrelation(row)


def _binary_matrix(matrix: ArrayLike, symbols: tuple[int, int], least: int) -> Array:
    array = arrays.floats("matrix", matrix, (2,))
    if array.shape[0] != array.shape[1] or len(array) < least:
        raise ValueError(f"matrix must be square, of order >= {least}, got shape {array.shape}")
    if len(wrong := array[~np.isin(array, symbols)]):
        raise ValueError(f"matrix must have entries in {symbols}, got {show(wrong[0].item())}")
    return array.real.astype(np.int64)


def to_pm1_matrix(matrix: ArrayLike) -> Array:
    """The {-1,+1} matrix of order n + 1 whose determinant is 2^n times that of a {0,1} matrix.

    Examples:
        >>> to_pm1_matrix([[1, 0], [1, 1]])
        array([[ 1,  1,  1],
               [-1,  1, -1],
               [-1,  1,  1]])
    """
    signs = np.pad(2 * _binary_matrix(matrix, (0, 1), 1) - 1, (1, 0), constant_values=-1)
    signs[0] = 1
    return signs


def to_01_matrix(matrix: ArrayLike) -> Array:
    """The inverse of `to_pm1_matrix`, for any {-1,+1} matrix of order n + 1 >= 2.

    Rows and columns are first negated to give that border, which may change the determinant's sign.

    Examples:
        >>> to_01_matrix([[1, 1, 1], [-1, 1, -1], [-1, 1, 1]])
        array([[1, 0],
               [1, 1]])
    """
    signs = _binary_matrix(matrix, (-1, 1), 2)
    signs = signs * signs[0]
    return np.asarray((1 - signs[1:, 1:] * signs[1:, :1]) // 2)
