"""The circulants of order n are the ring R[x]/(x^n - 1), here for R = GF(p), Q and Q(i).

The rank of f is n less the degree of gcd(f, x^n - 1), even if p divides n.
"""

import numbers
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2
from flint import fmpz, fmpz_poly
from numpy.linalg import LinAlgError

from circulants._arithmetic import cyclic
from circulants._arithmetic.modular import centred, word_primes
from circulants.determinants import _mod_two
from circulants.determinants._exact import by_auto
from circulants.determinants._size import check_bits, determinant_bits

# Of a whole inverse over the rationals: about 6000 signs.
_LARGEST_INVERSE_BITS = 1 << 28


@numbers.Rational.register
class _LowestTerms(NamedTuple):
    """`Fraction` copies a Rational as it is, and would otherwise take a slow gcd again."""

    numerator: int
    denominator: int


def fraction(numerator: Any, denominator: int) -> Fraction:
    reduced = gmpy2.mpq(int(numerator), denominator)
    return Fraction(_LowestTerms(int(reduced.numerator), int(reduced.denominator)))  # type: ignore[call-overload, no-any-return]


def _singular(n: int, rank: int) -> LinAlgError:
    return LinAlgError(f"row must be nonsingular, got one of order {n} and rank {rank}")


def rank_mod(row: list[int], prime: int) -> int:
    if prime == 2 and len(row) in _mod_two.LENGTHS:
        return len(row) - _mod_two.euclid(_mod_two.pack(row), len(row))[0]
    reduce = cyclic.polynomials_mod(prime)
    return len(row) - int(reduce(fmpz_poly(row)).gcd(reduce(cyclic.cycle(len(row)))).degree())


def rank(real: list[int], imag: list[int]) -> int:
    """u + iv has as many zeros as u - iv. u^2 + v^2 has those of either, and u and v of both."""
    n, u, v = len(real), fmpz_poly(real), fmpz_poly(imag)
    both = cyclic.cycle(n).gcd(u).gcd(v).degree()
    either = cyclic.cycle(n).gcd(u * u + v * v).degree() if v else both
    return n - int(both + either) // 2


def check_nonsingular(real: list[int], imag: list[int]) -> None:
    if (found := rank(real, imag)) < len(real):
        raise _singular(len(real), found)


def inverse_mod(row: list[int], prime: int) -> list[int]:
    n, reduce = len(row), cyclic.polynomials_mod(prime)
    if packed := prime == 2 and n in _mod_two.LENGTHS:
        degree, inverse = _mod_two.euclid(_mod_two.pack(row), n, invert=True)
    else:
        common, inverse, _ = reduce(fmpz_poly(row)).xgcd(reduce(cyclic.cycle(n)))
        degree = common.degree()
    if degree:
        raise _singular(n, n - degree)
    return list(_mod_two.unpack(inverse, n) if packed else map(int, cyclic.as_row(inverse, n)))


def is_affordable(row: list[int]) -> bool:
    """Whether `adjugate` takes it."""
    return determinant_bits(row) < _LARGEST_INVERSE_BITS // len(row)


def adjugate(row: list[int]) -> tuple[list[int], int]:
    """The first row of det * inverse, and det, which must not be 0.

    Newton's iteration lifts an inverse mod a prime.
    """
    n, bits = len(row), determinant_bits(row) + 1  # Hadamard's bound holds for the cofactors too.
    check_bits(bits, _LARGEST_INVERSE_BITS // n, "an exact inverse", "use floats, or a field")
    determinant = by_auto(row, False)
    prime = next(p for p in word_primes(2, 62) if determinant % p)
    polynomial, inverse = fmpz_poly(row), fmpz_poly(inverse_mod(row, prime))
    exponents = [bits // 61 + 1]
    while exponents[-1] > 1:
        exponents.append((exponents[-1] + 1) // 2)
    for exponent in reversed(exponents[:-1]):
        error = 1 - cyclic.reduced(polynomial * inverse, n)
        inverse += cyclic.reduced(inverse * error, n)
        power = fmpz(prime) ** exponent
        inverse = fmpz_poly([x % power for x in inverse.coeffs()])
    modulus = gmpy2.mpz(prime) ** exponents[0]
    cofactors = (
        centred(gmpy2.mpz(int(x)) * determinant, modulus) for x in cyclic.as_row(inverse, n)
    )
    return list(map(int, cofactors)), determinant


def apply(row: Sequence[int], columns: list[list[int]]) -> list[list[Any]]:
    """circulant(row) times each column, which is a product with row(1/x)."""
    reverse = fmpz_poly(cyclic.reverse(row))
    return [cyclic.wrap(reverse * fmpz_poly(column), len(row)) for column in columns]
