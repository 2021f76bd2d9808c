"""What a local search is asked for, and how it scores a pattern: an array of bools."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import gmpy2
import numpy as np

from circulants._arithmetic.alphabets import Alphabet
from circulants._arithmetic.types import Array
from circulants._input import scalars
from circulants._input.validation import choice, show
from circulants.bounds import flat_bound, upper_bound

MOST_CELLS = 1 << 20
OBJECTIVES = ("det", "noise", "information")
# An eigenvalue's power counts as at least this, so that singular patterns can be compared.
_LEAST_POWER = 1e-18
_BOUND_TRIED_UP_TO = 2000
_FAINT = 1e-3
_SNR_RANGE = 1e-30, 1e30


def half_spectrum_copies(shape: tuple[int, ...]) -> Array:
    """How many frequencies each entry of `rfftn` stands for. The frequency 0 is left out."""
    columns = np.arange(shape[-1] // 2 + 1)
    copies = np.where(2 * columns % shape[-1] == 0, 1.0, 2.0) * np.ones((*shape[:-1], 1))
    copies.flat[0] = 0
    return np.asarray(copies)


def powers(pattern: Array, axes: tuple[int, ...] | None = None) -> Array:
    """|eigenvalue|^2 of the zeros and ones, over half of the frequencies."""
    spectrum = np.fft.rfftn(pattern.astype(float), axes=axes)
    return np.asarray(spectrum.real**2 + spectrum.imag**2)


@dataclass(frozen=True)
class Problem:
    """A score is a sum over the eigenvalues, to be made as large as possible."""

    shape: tuple[int, ...]
    alphabet: Alphabet
    weight: int | None
    objective: str
    snr: float | None
    self_supporting: bool = False

    @property
    def cells(self) -> int:
        return math.prod(self.shape)

    @property
    def gain(self) -> int:
        """A row's power at a nonzero frequency, over that of its zeros and ones."""
        return 4 if self.alphabet == "pm1" else 1

    @property
    def _is_faint(self) -> bool:
        """Whether information is nearly the sum of the powers, and all patterns share that sum.

        Doubles could not then tell patterns apart, so the sum is left out of the score.
        """
        shared = self.alphabet == "pm1" or self.weight is not None
        return shared and self.snr is not None and self.snr * self.cells**2 < _FAINT

    def _merit(self, power: Any, functions: Any = np) -> Any:
        power = power + _LEAST_POWER
        if self.objective == "noise":
            return -1 / power
        if self.snr is None:
            return functions.log(power)
        x = self.snr * power
        if functions is np and self._is_faint:
            return x * x * (-1 / 2 + x * (1 / 3 - x / 4))  # log(1 + x) - x
        return functions.log1p(x)

    def _first_merit(self, weight: Any, functions: Any = np) -> Any:
        total = weight if self.alphabet == "01" else self.cells - 2 * weight
        return self._merit(total * total, functions)

    def mean_power(self, weight: Any) -> Any:
        """Of the zeros and ones, over the nonzero frequencies, by Parseval's identity."""
        return weight * (self.cells - weight) / max(self.cells - 1, 1)

    def flat_score(self, weight: Any, functions: Any = np) -> Any:
        """The merit is concave, so no pattern of this weight scores more."""
        others = self._merit(self.gain * self.mean_power(weight), functions)
        return self._first_merit(weight, functions) + (self.cells - 1) * others

    def scores(self, patterns: Array) -> Array:
        """Of a stack of patterns."""
        axes = tuple(range(1, patterns.ndim))
        merits = self._merit(self.gain * powers(patterns, axes)) * half_spectrum_copies(self.shape)
        return np.asarray(merits.sum(axes) + self._first_merit(patterns.sum(axes, float)))

    def score(self, pattern: Array) -> float:
        return float(self.scores(pattern[None])[0])

    def allows(self, pattern: Array) -> bool:
        if self.weight not in (None, pattern.sum()):
            return False
        if self.self_supporting:
            from circulants._optimize.plates import topology

            return topology.is_self_supporting(pattern)
        return True

    def or_complement(self, pattern: Array) -> Array:
        """The better of the two, if both compete. Only their first eigenvalues differ in size."""
        lighter = 2 * pattern.sum() < self.cells
        return ~pattern if lighter and self.weight is None and self.alphabet == "01" else pattern

    @cached_property
    def best_weights(self) -> list[int]:
        """The allowed weights that would score most with a flat spectrum, heaviest first."""
        if self.weight is not None:
            return [self.weight]
        near = np.argsort(self.flat_score(np.arange(self.cells + 1.0)))[-16:].tolist()
        if self.alphabet == "pm1":  # The flattest spectrum has the sum +-sqrt(n).
            middle = (self.cells - math.isqrt(self.cells)) // 2
            lighter = [k for k in range(middle - 2, middle + 3) if 0 <= k <= self.cells]
            near = list({*near, *lighter, *(self.cells - k for k in lighter)})
        with gmpy2.context(precision=400):  # Doubles cannot tell the best two apart.
            scores = {k: self.flat_score(gmpy2.mpfr(k), gmpy2) for k in near}
        return sorted((k for k in near if scores[k] == max(scores.values())), reverse=True)

    def is_settled_by(self, weight: int) -> bool:
        """Whether nothing could beat a flat spectrum of this weight."""
        if weight in self.best_weights:
            return True
        # A better weight may have no flat row, as one would exceed U.
        free_row = self.objective == "det" and self.weight is None and len(self.shape) == 1
        n, alphabet = self.cells, self.alphabet
        small = free_row and n <= _BOUND_TRIED_UP_TO
        return small and flat_bound(n, weight, alphabet) == upper_bound(n, alphabet)

    def is_unbeatable(self, pattern: Array) -> bool:
        """Whether the spectrum is flat, at a weight that settles the problem."""
        weight = int(pattern.sum())
        if weight * (weight - 1) % max(self.cells - 1, 1) or not self.is_settled_by(weight):
            return False
        # The lags are integers, and the FFT is good to 1e-6 on them.
        lags = np.fft.irfftn(powers(pattern), self.shape, tuple(range(len(self.shape))))
        return len(np.unique(np.rint(lags.ravel()[1:]))) <= 1


def checked_objective(objective: object, snr: object) -> tuple[str, float | None]:
    name = choice("objective", objective, OBJECTIVES)
    if (snr is None) == (name == "information"):
        raise ValueError(
            f"snr must be given for the objective 'information' and for no other, got {show(snr)} "
            f"with {name!r}"
        )
    if snr is None:
        return name, None
    if not _SNR_RANGE[0] <= (ratio := scalars.real("snr", snr)) <= _SNR_RANGE[1]:
        raise ValueError(f"snr must be from 1e-30 to 1e30 (a ratio, not decibels), got {show(snr)}")
    return name, float(ratio)
