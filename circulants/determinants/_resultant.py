"""Determinants as resultants with x^n - 1, by FLINT."""

from collections.abc import Sequence

from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly


def _polynomials(row: Sequence[int]) -> tuple[fmpz_poly, fmpz_poly]:
    return fmpz_poly(1).left_shift(len(row)) - 1, fmpz_poly(list(row))


def by_resultant(row: Sequence[int]) -> int:
    cycle, polynomial = _polynomials(row)
    return int(cycle.resultant(polynomial))


def by_resultant_mod(row: Sequence[int], prime: int) -> int:
    """x^n - 1 is monic, so this holds for every prime, even if the row's degree drops mod p."""
    cycle, polynomial = _polynomials(row)
    if prime < 2**64:
        return int(nmod_poly(cycle, prime).resultant(nmod_poly(polynomial, prime)))
    ring = fmpz_mod_poly_ctx(prime)
    return int(ring(cycle).resultant(ring(polynomial)))
