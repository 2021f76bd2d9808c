"""The class test, for 0/1 words of a prime length p. docs/lifting.md has the argument.

A word f generates an ideal of norm N. The factors of N leave a few choices of that ideal, and in a
subfield it is cheap to see whether one has a generator x that could be the norm of f.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import fmpz, nmod_poly

from circulants._arithmetic.types import Array
from circulants._display.watchers import Watcher
from circulants._lift.norms import subfields
from circulants._lift.norms.budget import PRODUCT_COST, Budget, Undecided, lattice_cost
from circulants._lift.norms.factoring import limbs_for, prime_powers
from circulants._lift.norms.inert_primes import norms

# The degrees of the subfields to try, in turn. The first is a cheap filter, and the last also
# shortens the sieve. Below 67, a whole sieve costs about as much as the test.
DEGREES = {67: (22,), 71: (2, 14), 73: (8, 24), 79: (2, 26)}


class Verdicts(NamedTuple):
    """A profile that is in neither list has no word."""

    undecided: list[int]
    # Up to reversal and sign, each word of any other has one of these norms to the last subfield.
    norms: list[tuple[int, list[int]]]


def _rules_out(profile: Array, norm: int, prime: int, exponent: int) -> bool:
    """Whether no norm can hold this power of a probable prime."""
    p = len(profile)
    if math.gcd(prime, norm // prime**exponent) > 1:  # A composite has hidden some of the exponent.
        return False
    if pow(prime, exponent, p) != 1:  # Every ideal away from p has a norm that is 1 mod p.
        return True
    if prime >> 64 or p - 1 not in (pow(prime, i, p) for i in range(p)):
        return False
    # Conjugation fixes each ideal over this prime, so one that divides f conj(f) divides f.
    common = nmod_poly(profile.tolist(), prime).gcd(nmod_poly([1] * p, prime))
    return bool(exponent < common.degree())


def _subfield_norms(
    profile: Array, norm: int, limbs: int, candidates: int, watch: Callable[[], None]
) -> list[list[int]]:
    p, factors = len(profile), []
    # Then the form is positive definite, and p does not divide N. The FFT is good to 1e-10.
    if np.fft.rfft(profile).real.min() < 1e-6 or profile.sum() % p == 0:
        raise Undecided
    for prime, exponent in prime_powers(norm, limbs, candidates // PRODUCT_COST, watch):
        if prime % p != 1 and _rules_out(profile, norm, prime, exponent):
            return []
        factors.append((prime, exponent))
    # FLINT proves each prime. At a composite, a word could vanish at r and 1/r in turn.
    if not all(prime % p == 1 and fmpz(prime).is_prime() for prime, _ in factors):
        raise Undecided
    roots = [root for power in sorted(factors)[::-1] for root in subfields.roots(profile, *power)]
    if math.prod(root.prime for root in roots) != norm:  # A factor is missing, or an ideal repeats.
        raise Undecided
    budget = Budget(candidates, watch)
    budget.require(2 ** len(roots) // 2 * lattice_cost(DEGREES[p][0]))  # one for each choice
    allowed, solutions = subfields.choices(roots), {}
    for degree in DEGREES[p]:
        solutions = subfields.solve(profile, degree, roots, allowed, budget)
        if not (allowed := list(solutions)):
            break
    return list(solutions.values())


def class_test(profiles: Array, candidates: int, watch: Watcher) -> Verdicts:
    """`candidates` is the size of one sieve, which neither the factors nor the lattices outlast."""
    p, verdicts = profiles.shape[1], Verdicts([], [])
    # By AM-GM, as a profile of weight k has the mean eigenvalue k(p - k)/(p - 1).
    limbs = limbs_for(math.ceil(p // 2 * math.log2((p + 1) / 4)))
    for i, norm in enumerate(norms(profiles) if len(profiles) else []):
        report = partial(watch, p, i / len(profiles))
        report()
        try:
            found = _subfield_norms(profiles[i], norm, limbs, candidates, report)
        except Undecided:
            verdicts.undecided.append(i)
        else:
            verdicts.norms.extend((i, x) for x in found)
    return verdicts
