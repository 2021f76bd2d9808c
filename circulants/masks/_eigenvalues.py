"""The filter that undoes a mask."""

import math
import sys
from functools import reduce

import numpy as np

from circulants._arithmetic.spectra import eigenvalues
from circulants._arithmetic.types import Array
from circulants._input import arrays, scalars
from circulants._input.validation import show


def checked_snr(snr: object) -> float:
    ratio = scalars.real("snr", snr)
    if ratio < 0:
        raise ValueError(f"snr must be at least 0 (a ratio, not decibels), got {show(snr)}")
    return ratio  # type: ignore[return-value]


def noise_over_signal(snr: object) -> float:
    """1 / snr, as a float above 0."""
    ratio = checked_snr(snr)
    return 1 / float(min(ratio, sys.float_info.max)) if ratio > 1e-300 else np.inf


def _cell_powers(shape: tuple[int, ...], sampling: int) -> Array:
    """|The transform|^2 of one open cell, on the detector's grid."""
    sides = (np.abs(np.fft.fft(np.ones(sampling), side * sampling)) ** 2 for side in shape)
    return np.asarray(reduce(np.multiply.outer, sides))


def inverse_filter(mask: Array, snr: object, sampling: int = 1) -> Array:
    """1 / eigenvalue, or Wiener's conj(eigenvalue) / (|eigenvalue|^2 + 1 / snr).

    On a finer grid, the mask is its cells spread out with zeros between them, blurred by one cell.
    The first has the mask's own eigenvalues over and over, and is all that is undone.
    """
    spectrum, copies = eigenvalues(mask), (sampling,) * mask.ndim
    if snr is not None:
        spread, cell = np.tile(spectrum, copies), _cell_powers(mask.shape, sampling)
        gain = cell / (np.abs(spread) ** 2 * cell + noise_over_signal(snr))
        return np.asarray(spread.conj() * (gain / math.prod(copies)))
    if not spectrum.all():
        frequency = tuple(np.argwhere(spectrum == 0)[0].tolist())
        raise ValueError(
            f"mask must be nonsingular, got one whose eigenvalue at frequency {frequency} is zero "
            "to within rounding: a decoder cannot exist, but snr= gives Wiener's estimate"
        )
    return np.tile(1 / spectrum / math.prod(copies), copies)


def checked_cells(name: str, value: object) -> Array:
    """A mask or a plate, whose eigenvalues are at most the sum of its entries' sizes."""
    array = arrays.floats(name, value, (1, 2))
    with np.errstate(over="ignore"):
        total = np.abs(array).sum()
    if not np.isfinite(total):
        raise ValueError(f"{name} must have a sum that fits a float, got {show(array)}")
    return array
