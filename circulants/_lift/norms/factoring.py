"""Factoring norms of up to 170 bits, with the small primes first.

FLINT's `factor` takes several times as long on these, cannot stop at the first prime that rejects
a profile, holds the GIL, and writes a file for its quadratic sieve. It gets single words only.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import gmpy2
import numpy as np
from flint import fmpz

from circulants._arithmetic.types import Array
from circulants._compiled.buffers import aligned
from circulants._compiled.jit import kernel
from circulants._compiled.montgomery import LANES, LIMB_BITS, multiply_sums
from circulants._lift.norms import curves

# Two vectors of curves run side by side, so that each hides the other's latency.
_VECTORS = 2
_CURVES = _VECTORS * LANES
# The first stage's bound, and how many curves have been tried when it is left. They are about the
# best for primes of 28, 36, 44, 52 and 58 bits. The last bound stays.
_SCHEDULE = (110, 16), (350, 32), (1000, 48), (2500, 80), (5000, 128), (9000, math.inf)
_SMALL_PRIMES = gmpy2.primorial(1 << 16)


@kernel
def _run(instructions: Array, registers: Array, modulus: tuple[int, ...], inverse: int) -> None:
    """`registers` has the axes (vector, register, limb, lane)."""
    size = len(modulus) * LANES
    for i in range(len(instructions)):
        for vector in range(_VECTORS):
            first, row = vector * registers.shape[1] * size, instructions[i]
            offsets = (
                first + size * row[0],
                first + size * row[1],
                first + size * row[2],
                first + size * row[3],
                first + size * row[4],
            )
            multiply_sums(registers, offsets, modulus, inverse)


def _split(number: int, limbs: int) -> tuple[int, ...]:
    mask = (1 << LIMB_BITS) - 1
    return tuple([number >> shift & mask for shift in range(0, limbs * LIMB_BITS, LIMB_BITS)])


@cache
def _curves(first: int) -> tuple[list[Any], Any]:
    """Each curve's START, then each one's CURVE, over one denominator. Suyama's begin at 6."""
    fractions = [curves.suyama(6 + first + i) for i in range(_CURVES)]
    common = math.lcm(*(fraction[2] for fraction in fractions))
    numerators = [gmpy2.mpz(f[kind] * common // f[2]) for kind in (0, 1) for f in fractions]
    return numerators, gmpy2.mpz(common)


def _try_curves(n: int, limbs: int, program: curves.Program, first: int) -> set[int]:
    """The divisors of an odd n that some curves give."""
    numerators, denominator = _curves(first)
    if (shared := math.gcd(denominator, n)) > 1:
        return {shared}
    one = (1 << limbs * LIMB_BITS) % n
    scale = gmpy2.divm(one, denominator, n)
    inputs = np.array([_split(int(x * scale % n), limbs) for x in numerators])
    registers = aligned((_VECTORS, program.registers, limbs, LANES), np.int64)
    by_lane = registers.transpose(1, 0, 3, 2)
    by_lane[curves.START], by_lane[curves.CURVE] = inputs.reshape(2, _VECTORS, LANES, limbs)
    by_lane[curves.ONE], by_lane[curves.ONE + 1] = _split(one, limbs), _split(n - one, limbs)
    _run(program.instructions, registers, _split(n, limbs), pow(-n, -1, 1 << LIMB_BITS))
    places = np.array([1 << LIMB_BITS * i for i in range(limbs)], object)
    results = by_lane[curves.RESULT].reshape(_CURVES, limbs).astype(object) @ places
    return {int(gmpy2.gcd(result, n)) for result in results}


def _attempts(budget: int) -> Iterator[tuple[curves.Program, int]]:
    """Ever longer programs, each with the number of its first curve."""
    first = 0
    while budget > 0:
        program = curves.program(next(bound for bound, until in _SCHEDULE if first < until))
        yield program, first
        first, budget = first + _CURVES, budget - _CURVES * len(program.instructions)


def limbs_for(bits: int) -> int:
    """For numbers of up to so many bits. The kernel is compiled for each count, and here."""
    limbs = math.ceil((bits + 4) / LIMB_BITS)
    _run(np.empty((0, 5), np.uint16), np.empty((0,) * 4, np.int64), (0,) * limbs, 0)
    return limbs


def prime_powers(
    n: int, limbs: int, budget: int, watch: Callable[[], None]
) -> Iterator[tuple[int, int]]:
    """Probable primes that divide n, each with its exponent, the small ones first as a rule.

    Some are missing if they would take more than `budget` products, or if only a power is left.
    """
    divisors, attempts = [int(gmpy2.gcd(n, _SMALL_PRIMES))], _attempts(budget)
    while n > 1:
        divisor = math.gcd(divisors.pop(), n) if divisors else n
        if divisor < 1 << 64:
            primes = [int(prime) for prime, _ in fmpz(divisor).factor()]
        elif gmpy2.is_bpsw_prp(divisor):
            primes = [divisor]
        elif divisor % 2 == 0:
            primes = [2]
        elif not gmpy2.is_power(divisor) and (attempt := next(attempts, None)):
            watch()
            divisors += sorted(_try_curves(divisor, limbs, *attempt) - {1, divisor}, reverse=True)
            continue
        else:
            return
        for prime in primes:
            rest, exponent = gmpy2.remove(n, prime)
            n = int(rest)
            yield prime, exponent
