"""A row's eigenvalues in floats, scaled by a power of 2 so that no transform overflows."""

import math
from typing import Any, NamedTuple

import numpy as np

from circulants._arithmetic.types import Array

_TINY = 2.0**-900  # Smaller Fractions may have lost digits.


class Spectrum(NamedTuple):
    """Eigenvalue j, the row's polynomial at exp(2 pi i j / n), is values[j] * 2^exponent."""

    values: Array
    exponent: int
    error: float  # about the 2-norm of the rounding errors in `values`


def scaled(array: Array, exponents: Any) -> Array:
    """A complex array times 2^exponents."""
    result = np.empty(array.shape, complex)
    result.real, result.imag = np.ldexp(array.real, exponents), np.ldexp(array.imag, exponents)
    return result


def spectrum(row: list[Any]) -> Spectrum | None:
    """None if floats cannot hold the row."""
    try:
        array = np.array(row, np.complex128)
    except OverflowError:
        return None
    if (largest := float(np.abs(array.view(np.float64)).max())) < _TINY:
        return None
    exponent = math.frexp(largest)[1]
    with np.errstate(all="ignore"):
        values = np.fft.ifft(scaled(array, -exponent), norm="forward")
        error = 2.0**-52 * math.log2(4 * len(row)) * float(np.linalg.norm(values))
    return Spectrum(values, exponent, error)
