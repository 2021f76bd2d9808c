"""Systems in floats: by the FFT, or exactly where it could not tell an eigenvalue from zero."""

from typing import Any

import numpy as np

from circulants._arithmetic import cyclic
from circulants._arithmetic.scaling import Spectrum, scaled, spectrum
from circulants._arithmetic.types import Array
from circulants._input.reading import gaussian_integers
from circulants.linalg import _exact

# An eigenvalue is trusted from this many times the FFT's error.
_MARGIN = 64


def _trusted_spectrum(row: list[Any]) -> Spectrum | None:
    """None unless each eigenvalue is surely not zero."""
    found = spectrum(row)
    return found if found and np.abs(found.values).min() > _MARGIN * found.error else None


def rank(row: list[Any]) -> int:
    return len(row) if _trusted_spectrum(row) else _exact.rank(*gaussian_integers(row)[:2])


def _solve_exactly(row: list[Any], b: Array) -> Array:
    """1/(u + iv) = (u - iv)/(u^2 + v^2), as circulants commute."""
    u, v, scale = gaussian_integers(row)
    _exact.check_nonsingular(u, v)
    if any(v):
        norm = [
            int(x + y) for x, y in zip(cyclic.multiply(u, u), cyclic.multiply(v, v), strict=True)
        ]
        cofactors, determinant = _exact.adjugate(norm)
        u, v = cyclic.multiply(cofactors, u), cyclic.multiply(cofactors, v)
    else:
        u, determinant = _exact.adjugate(u)
    result = np.empty(b.shape, complex)
    for k, column in enumerate(b.T.tolist()):
        *parts, denominator = gaussian_integers(column)
        (ux, uy), (vx, vy) = (np.array(_exact.apply(w, parts), object) for w in (u, v))
        for out, sums in (result.real, ux + vy), (result.imag, uy - vx):
            out[:, k] = [int(x) * scale / (determinant * denominator) for x in sums]
    return result


def _solve_by_fft(found: Spectrum, b: Array) -> Array:
    exponents = np.frexp(np.maximum(abs(b.real), abs(b.imag)).max(axis=0))[1]
    x = np.fft.ifft(np.fft.fft(scaled(b, -exponents), axis=0) / found.values[:, None], axis=0)
    with np.errstate(over="raise", under="ignore"):
        return scaled(x, exponents - found.exponent)


def solve(row: list[Any], b: Array) -> Array:
    """For a matrix of columns. The result is complex."""
    try:
        found = _trusted_spectrum(row)
        return _solve_by_fft(found, b) if found else _solve_exactly(row, b)
    except (OverflowError, FloatingPointError):
        raise OverflowError("the result is too large for floats: pass Fractions") from None
