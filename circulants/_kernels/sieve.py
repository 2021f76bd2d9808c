"""The candidate loop at odd lengths: 1024 words at a time, bit-sliced.

Vector i of a block holds coefficient i of each of its 1024 words, so a rotation is only an
index. A word passes a lag if its runs along that lag, weight - a_lag, are right mod 4.
"""

from typing import Any, NamedTuple

from circulants._kernels.jit import inline, kernel, routine
from circulants._kernels.ring import rotate
from circulants._kernels.simd import (
    WORD_LANES,
    load,
    lowest_bit,
    nonzero_lanes,
    popcount,
    splat,
    store,
)
from circulants._types import Array

LANES = 64 * WORD_LANES


class Walks(NamedTuple):
    """Blocks of walks w' = c * w + (the word before w) + constant, which cover a group."""

    starts: Array  # for each block: the first words, the words before them, the constants
    steps: int
    taps: Array  # taps[i]: the coefficients of w that add up to coefficient i of c * w
    lags: Array
    cycles: Array  # cycles[j]: 0, lag, 2 lag, ..., 0, then more zeros, for lag = lags[j]


@routine
def _begin(starts: Array, base: int, fixed: int, walks: Walks, state: Array) -> None:
    """Multiply a block's starts by `base`, and move its walks by `fixed`."""
    length = len(walks.taps)
    for i in range(length):
        own, tapped = fixed >> i & 1, 0
        for tap in walks.taps[i]:
            tapped ^= fixed >> tap & 1
        word, before, constant = splat(-own), splat(-own), splat(-tapped)
        shifts = base
        while shifts:
            source = i - lowest_bit(shifts)
            source += length if source < 0 else 0
            shifts &= shifts - 1
            word = word ^ load(starts, source)
            before = before ^ load(starts, length + source)
            constant = constant ^ load(starts, 2 * length + source)
        store(state, i, word)
        store(state, length + i, before)
        store(state, 2 * length + i, constant)


@inline
def _advance(words: Array, before: Array, constants: Array, taps: Array) -> None:
    """Overwrite `before` with the words that follow `words`."""
    for i in range(len(taps)):
        following = load(before, i) ^ load(constants, i)
        for j in range(taps.shape[1]):
            following = following ^ load(words, taps[i, j])
        store(before, i, following)


@inline
def _wrong_runs(words: Array, cycle: Array, runs: int) -> Any:
    """The lanes whose number of rises from 0 to 1 along the cycle is not `runs` mod 4."""
    low, high = splat(-(-runs & 1)), splat(-(-runs >> 1 & 1))
    first = load(words, 0)
    for i in range(len(cycle) >> 1):
        second, third = load(words, cycle[2 * i]), load(words, cycle[2 * i + 1])
        rise = third ^ (second & (third ^ first ^ splat(-1)))  # Two steps hold at most one rise.
        high = high ^ (low & rise)
        low = low ^ rise
        first = third
    return low | high


@inline
def _has_profile(word: int, profile: Array) -> bool:
    length = len(profile)
    for lag in range((length + 1) >> 1):  # noqa: SIM110 (Numba has no generator expressions)
        if popcount(word & rotate(word, lag, length)) != profile[lag]:
            return False
    return True


@inline
def _gather(words: Array, lane: int, bit: int) -> int:
    word = 0
    for i in range(len(words)):
        word |= (words[i, lane] >> bit & 1) << i
    return word


@kernel
def sieve(profiles: Array, seeds: Array, walks: Walks, state: Array, out: Array) -> int:
    """For each seed (owner, fixed, base), the words in fixed + base * group with its profile.

    Each row of `out` holds the owner and the word. `state` is scratch space.
    """
    found = 0
    survivors = state[3, 0]
    for i in range(len(seeds)):
        profile = profiles[seeds[i, 0]]
        for block in range(len(walks.starts)):
            _begin(walks.starts[block], seeds[i, 2], seeds[i, 1], walks, state)
            for step in range(walks.steps):
                words = state[step & 1]
                wrong = splat(0)
                for j in range(len(walks.lags)):
                    runs = profile[0] - profile[walks.lags[j]]
                    wrong = wrong | _wrong_runs(words, walks.cycles[j], runs)
                right = wrong ^ splat(-1)
                store(survivors, 0, right)
                lanes = nonzero_lanes(right)
                while lanes:
                    lane = lowest_bit(lanes)
                    word = _gather(words, lane, lowest_bit(survivors[lane]))
                    survivors[lane] &= survivors[lane] - 1
                    lanes ^= (survivors[lane] == 0) << lane
                    if _has_profile(word, profile):
                        if found < len(out):
                            out[found, 0], out[found, 1] = seeds[i, 0], word
                        found += 1
                _advance(words, state[1 - (step & 1)], state[2], walks.taps)
    return found
