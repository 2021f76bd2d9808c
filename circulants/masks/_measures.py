"""How good a mask is."""

import math

import numpy as np
from numpy.typing import ArrayLike

from circulants._arithmetic import spectra
from circulants._arithmetic.types import Array
from circulants._input.validation import choice
from circulants.masks._eigenvalues import checked_cells, checked_snr, noise_over_signal


def _sizes(mask: ArrayLike) -> Array:
    return np.abs(spectra.eigenvalues(checked_cells("mask", mask))).ravel()


def efficiency(mask: ArrayLike, objective: str = "det") -> float:
    """How near the mask's spectrum is to a flat one of its weight: 1 if flat, 0 if singular.

    It is the geometric mean ("det") or the harmonic mean ("noise") of |eigenvalue|^2 over the
    nonzero frequencies, divided by their plain mean. For k open cells of N, that is k(N-k)/(N-1).
    Decoding adds 1 / (the "noise" efficiency) times the noise variance that a flat mask would.

    Examples:
        >>> round(efficiency([0, 1, 1, 0, 1, 0, 0]), 9), round(efficiency("1110000", "noise"), 3)
        (1.0, 0.3)
    """
    choice("objective", objective, ("det", "noise"))
    return spectra.flatness(_sizes(mask), objective)


def decoding_error(mask: ArrayLike, *, snr: float | None = None) -> float:
    """The mean square error of a pixel from `decode`, if the detector's noise has variance 1.

    It is the mean of 1 / (|eigenvalue|^2 + 1 / snr), which is infinite for a singular mask with no
    `snr`. The noise is taken to be white, and with `snr` so is the scene.

    Examples:
        >>> round(decoding_error([1, 1, 0, 1, 0, 0, 0]), 6)
        0.444444
    """
    powers = _sizes(mask) ** 2 + (0 if snr is None else noise_over_signal(snr))
    return float((1 / powers).mean()) if powers.all() else math.inf


def mutual_information(mask: ArrayLike, snr: float) -> float:
    """The bits that pass from a white Gaussian scene, through the mask, into white noise.

    It is the sum of log2(1 + snr |eigenvalue|^2) / 2 over the mask's eigenvalues. `snr` is a ratio
    of variances, not decibels. As it grows, masks of one size rank as their determinants do.

    Examples:
        >>> round(mutual_information([1, 0, 0, 0], snr=3), 9)
        4.0
    """
    ratio, sizes = checked_snr(snr), _sizes(mask)
    return spectra.information(sizes, ratio)
