"""Exact arithmetic with integer rows as elements of Z[x]/(x^n - 1)."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from flint import fmpz_mod_poly_ctx, fmpz_poly, nmod_poly


def cycle(n: int) -> Any:
    """x^n - 1."""
    return fmpz_poly(1).left_shift(n) - 1


@lru_cache(maxsize=64)
def polynomials_mod(prime: int) -> Callable[[Any], Any]:
    """What takes one of FLINT's integer polynomials to GF(p)[x]."""
    if prime < 2**64:
        return lambda polynomial: nmod_poly(polynomial, prime)
    return fmpz_mod_poly_ctx(prime)  # type: ignore[no-any-return]


def reduced(product: fmpz_poly, n: int, sign: int = 1) -> Any:
    """A polynomial of degree below 2n, at x^n = sign."""
    low, high = product.truncate(n), product.right_shift(n)
    return low + high if sign > 0 else low - high


def as_row(polynomial: Any, n: int) -> list[Any]:
    """The n coefficients of one of FLINT's polynomials, in its own types."""
    entries: list[Any] = polynomial.coeffs()
    return entries + [0] * (n - len(entries))


def wrap(product: fmpz_poly, n: int, sign: int = 1) -> list[Any]:
    return as_row(reduced(product, n, sign), n)


def multiply(first: Sequence[Any], second: Sequence[Any]) -> list[Any]:
    return wrap(fmpz_poly(list(first)) * fmpz_poly(list(second)), len(first))


def reverse(row: Sequence[Any]) -> list[Any]:
    """f(1/x)."""
    return [row[0], *row[:0:-1]]


def autocorrelation(row: Sequence[int]) -> list[int]:
    return list(map(int, multiply(row, reverse(row))))


def fold(row: Sequence[int], length: int) -> list[int]:
    """f mod x^length - 1, for a length that divides the row's."""
    return [sum(row[i::length]) for i in range(length)]
