"""Primes p = 1 mod n, and roots of unity modulo them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

import gmpy2
from flint import fmpz


@lru_cache(maxsize=1024)
def prime_divisors(n: int) -> tuple[int, ...]:
    """The primes that divide n, ascending."""
    return tuple(sorted(int(prime) for prime, _ in fmpz(n).factor()))


@lru_cache(maxsize=256)
def is_prime(n: int) -> bool:
    """The Baillie-PSW test: a proof below 2^64, and with no known exception above."""
    return n > 1 and bool(gmpy2.is_bpsw_prp(n))


def word_primes(n: int, bits: int) -> Iterator[int]:
    """The primes p = 1 mod n below 2^bits <= 2^64, descending."""
    for candidate in range((2**bits - 2) // n * n + 1, 2, -n):
        if fmpz(candidate).is_prime():
            yield candidate


def root_of_unity(n: int, prime: int) -> int:
    """An element of order n modulo a prime p = 1 mod n, found without factoring p - 1."""
    roots = (int(gmpy2.powmod(base, (prime - 1) // n, prime)) for base in count(1))
    return next(r for r in roots if all(pow(r, n // q, prime) != 1 for q in prime_divisors(n)))
