"""Determinants as resultants with x^n - 1, by FLINT."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import fmpz_poly

from circulants._arithmetic import cyclic


def by_resultant(row: Sequence[int]) -> int:
    return int(cyclic.cycle(len(row)).resultant(fmpz_poly(list(row))))


def resultant_mod(n: int, prime: int) -> Callable[[Any], Any]:
    """For FLINT's integer polynomials. x^n - 1 is monic, so a row's degree may drop mod p."""
    reduce = cyclic.polynomials_mod(prime)
    resultant = reduce(cyclic.cycle(n)).resultant
    return lambda polynomial: resultant(reduce(polynomial))


def by_resultant_mod(row: Sequence[int], prime: int) -> int:
    return int(resultant_mod(len(row), prime)(fmpz_poly(list(row))))
