"""What `optimize` returns."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from circulants._arithmetic import spectra
from circulants._arithmetic.alphabets import LABELS, Alphabet
from circulants._arithmetic.types import Row
from circulants._arithmetic.words import from_row, to_text
from circulants._display import markup
from circulants.bounds import upper_bound
from circulants.determinants import det_circulant, slogdet_circulant

_LONGEST_SHOWN = 200
# Past this order a bound has so many digits that its rounding is of no account.
_EXACT_BOUND_UP_TO = 2000


@dataclass(frozen=True, repr=False)
class Design(markup.Facts):
    """A good binary row. Unless it is `optimal`, its value is only a lower bound on the maximum.

    Attributes:
        n: The order.
        alphabet: "01" or "pm1".
        row: The row.
        optimal: Whether it is proved that no competing row is better for the objective.
        objective: What was sought: "det", "noise" or "information".
        snr: The signal-to-noise ratio, for "information".
        fixed_weight: Whether only rows of this one's weight competed.
    """

    n: int
    alphabet: Alphabet
    row: Row
    optimal: bool
    objective: str
    snr: float | None
    fixed_weight: bool

    @property
    def weight(self) -> int:
        """The number of ones, or of +1s."""
        return self.row.count(1)

    @cached_property
    def value(self) -> int:
        """The exact absolute determinant. It takes seconds past n = 20,000, and hours at 2^20."""
        return int(abs(det_circulant(self.row)))

    @cached_property
    def bound(self) -> int:
        """The upper bound U, or the bound at the weight if that was fixed."""
        return upper_bound(self.n, self.alphabet, weight=self.weight if self.fixed_weight else None)

    @cached_property
    def efficiency(self) -> float:
        """(value / bound)^(2/n), whatever the objective: 1 at the bound, and 0.56 if random.

        At a free weight a flat row may have less. `masks.efficiency` measures flatness alone.
        """
        sign, log_value = slogdet_circulant(self.row)
        if not sign:
            return 0.0
        if self.optimal and self.objective == "det" and self.n > _EXACT_BOUND_UP_TO:
            return 1.0
        log_ratio = log_value - math.log(self.bound)
        if log_ratio > -1e-9 and self.n <= _EXACT_BOUND_UP_TO and self.value == self.bound:
            return 1.0
        return min(math.exp(2 * log_ratio / self.n), 1.0)

    def _own_measure(self) -> dict[str, str]:
        """As `masks.efficiency` and `masks.mutual_information` give it."""
        if self.objective == "det":
            return {}
        sizes = np.abs(spectra.eigenvalues(np.array(self.row, float)))
        if self.snr is None:
            return {"noise efficiency": f"{spectra.flatness(sizes, 'noise'):.4f}"}
        return {"information": f"{spectra.information(sizes, self.snr):.6g} bits"}

    def _facts(self) -> dict[str, str]:
        text = to_text(
            from_row(self.row[:_LONGEST_SHOWN]), min(self.n, _LONGEST_SHOWN), self.alphabet
        )
        if self.n > _LONGEST_SHOWN:
            text += "..."
        return {
            "objective": self.objective + ("" if self.snr is None else f" at snr {self.snr:g}"),
            **self._own_measure(),
            "det efficiency": f"{self.efficiency:.4f}",
            "optimal": "proved" if self.optimal else "not proved",
            "weight": f"{self.weight} ({'fixed' if self.fixed_weight else 'free'})",
            "row": text,
        }

    def _title(self) -> str:
        return f"A {LABELS[self.alphabet]} row of order {self.n}"


# Pickles name the public path, so that this module is free to move.
Design.__module__ = "circulants"
