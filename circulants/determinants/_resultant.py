"""Determinants as resultants with x^n - 1, by FLINT."""

from collections.abc import Sequence

from flint import fmpz_poly


def by_resultant(row: Sequence[int]) -> int:
    return int(fmpz_poly([-1] + [0] * (len(row) - 1) + [1]).resultant(fmpz_poly(list(row))))
