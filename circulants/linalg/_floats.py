"""Rows of floats. A system is solved by the FFT, or exactly where that could lose many digits."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import numpy as np

from circulants._arithmetic import cyclic
from circulants._arithmetic.scaling import Spectrum, gaussian_integers, scaled, spectrum
from circulants._arithmetic.types import Array
from circulants.linalg import _exact

# An eigenvalue is trusted from this many times the FFT's error.
_MARGIN = 64
_EPSILON = 2.0**-52
# From this condition number on, rounding the entries can change the result's first digit.
_HOPELESS = 0.1 / _EPSILON


@contextmanager
def _in_range() -> Iterator[None]:
    try:
        with np.errstate(over="raise", under="ignore"):
            yield
    except (OverflowError, FloatingPointError):
        raise OverflowError("the result is too large for floats: pass Fractions") from None


def _times(u: list[int], v: list[int], x: list[int], y: list[int]) -> tuple[list[int], list[int]]:
    """(u + iv)(x + iy), for rows of integers."""
    ux, uy, vx, vy = (np.array(cyclic.multiply(a, b)) for a in (u, v) for b in (x, y))
    return list(map(int, ux - vy)), list(map(int, uy + vx))


def _divided(real: list[int], imag: list[int], ratio: Fraction) -> list[complex]:
    """Each part is rounded once."""
    above, below = ratio.as_integer_ratio()
    return [complex(x * below / above, y * below / above) for x, y in zip(real, imag, strict=True)]


def multiply(first: list[Any], second: list[Any]) -> list[complex]:
    (u, v, scale), (x, y, other_scale) = gaussian_integers(first), gaussian_integers(second)
    with _in_range():
        return _divided(*_times(u, v, x, y), Fraction(scale * other_scale))


def _exact_spectrum(real: list[int], imag: list[int], ratio: Fraction) -> Spectrum:
    """Of (real + i imag) / ratio, which is not zero, however far it is from the range of floats."""
    exponent = max(x.bit_length() for x in real + imag)
    exponent -= ratio.numerator.bit_length() - ratio.denominator.bit_length()
    found = spectrum(_divided(real, imag, ratio * Fraction(2) ** exponent))
    assert found is not None
    return found._replace(exponent=found.exponent + exponent)


def _trusted_spectrum(row: list[Any]) -> Spectrum | None:
    """None unless each eigenvalue is surely not zero."""
    found = spectrum(row)
    return found if found and np.abs(found.values).min() > _MARGIN * found.error else None


def rank(row: list[Any]) -> int:
    return len(row) if _trusted_spectrum(row) else _exact.rank(*gaussian_integers(row)[:2])


def _by_fft(found: Spectrum, b: Array) -> Array:
    exponents = np.frexp(np.maximum(abs(b.real), abs(b.imag)).max(axis=0))[1]
    x = np.fft.ifft(np.fft.fft(scaled(b, -exponents), axis=0) / found.values[:, None], axis=0)
    return scaled(x, exponents - found.exponent)


def _log_norm(found: Spectrum) -> float:
    return math.log10(np.abs(found.values).max()) + found.exponent * math.log10(2)


def _solve_with_care(row: list[Any], b: Array) -> tuple[Array, float]:
    """The solution, and the logarithm of the condition number."""
    u, v, scale = gaussian_integers(row)
    _exact.check_nonsingular(u, v)
    found, zeros = _exact_spectrum(u, v, Fraction(scale)), [0] * len(row)
    # 1/(u + iv) = (u - iv)/(u^2 + v^2), as circulants commute.
    cofactor = (u, [-y for y in v]) if any(v) else ([1, *zeros[1:]], zeros)
    real, _ = _times(u, v, *cofactor)
    if not _exact.is_affordable(real):
        largest = (sizes := np.abs(found.values)).max()
        found.values[sizes < _EPSILON * largest] = _EPSILON * largest  # They are only noise.
        return _by_fft(found, b), math.log10(largest / np.abs(found.values).min())
    adjugate, determinant = _exact.adjugate(real)
    ratio = Fraction(determinant, scale)
    # A product with a column takes the reversed row.
    inverse = [cyclic.reverse(part) for part in _times(*cofactor, adjugate, zeros)]
    result = np.empty(b.shape, complex)
    for k, column in enumerate(b.T.tolist()):
        x, y, denominator = gaussian_integers(column)
        result[:, k] = _divided(*_times(inverse[0], inverse[1], x, y), ratio * denominator)
    return result, _log_norm(found) + _log_norm(_exact_spectrum(inverse[0], inverse[1], ratio))


def solve(row: list[Any], b: Array) -> Array:
    """For a matrix of columns. The result is complex."""
    with _in_range():
        if found := _trusted_spectrum(row):
            return _by_fft(found, b)
        result, digits = _solve_with_care(row, b)
    if digits >= math.log10(_HOPELESS):
        warnings.warn(
            f"row has a condition number of {10 ** (digits % 1):.1f}e+{int(digits)} or more, and "
            "no digit of the result can be trusted",
            RuntimeWarning,
            stacklevel=3,
        )
    return result
