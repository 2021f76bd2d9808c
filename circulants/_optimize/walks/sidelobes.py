"""Tabu search on a row's sidelobes, at O(n) a step where the spectrum would take O(n^2).

The sum of the squares of the lags gives the variance of the powers, and every objective falls with
that, to second order. So the walk lowers this energy, and the few rows at which it is lowest get
their true scores.

For signs x, let a = x * conj(x) be the profile, c = x * x, and g = a * x, all cyclic convolutions.
To flip x(i) adds 8 (c(2i) - x(i) g(i) + 2n - 2) to the energy. Each of a, c and g then changes by
shifted copies of the others, so a step is a few passes over short vectors.
"""

import math
from typing import NamedTuple

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.buffers import aligned
from circulants._compiled.jit import inline, kernel
from circulants._compiled.simd import (
    SINGLE_LANES,
    least,
    load,
    minimum,
    positive_part,
    splat,
    store,
)
from circulants._optimize.problem import Problem

# A flip's cost is a whole number, and its place is added as a fraction. Singles hold both exactly.
_PLACE_BITS = 9
LONGEST = 1 << _PLACE_BITS
_BARRED = 1 << 13
# The walk is taken in stretches, and about this many rows of each are scored.
_STRETCH, _SCORED = 1 << 16, 96
# A flipped entry is tabu for 2 steps, and up to this share of n more. Tried at n = 65 to 101.
_LEAST_TENURE, _TENURE_SHARE = 2, 0.07

# The rows of the state. Each repeats with the period n, so that a shifted copy is one slice.
_X, _REVERSED, _EVEN, _ODD, _A, _C, _C_DOUBLED, _G, _FREE_AT, _PLACE = range(10)


class _Walk(NamedTuple):
    n: int
    weight: int
    state: Array
    penalties: Array  # [weight]: what it adds to the cost, which is an eighth of the energy
    tenure: int


@inline
def _update_products(state: Array, n: int, j: int, change: float) -> None:
    """Bring a, c and g to what they are once `change` is added to x(j)."""
    once, twice, four = (
        splat(np.float32(change)),
        splat(np.float32(2 * change)),
        splat(np.float32(4)),
    )
    back = n - j
    mirror = 2 * back - (n if 2 * back >= n else 0)
    for i in range(0, n, SINGLE_LANES):
        x = load(state, (_X, i))
        linear = twice * load(state, (_A, i + back)) + once * load(state, (_C, i + j))
        square = four * (load(state, (_REVERSED, i + mirror)) + x + x)
        store(state, (_G, i), load(state, (_G, i)) + linear + square)
        decimated = load(state, (_EVEN + (back & 1), i + (back >> 1)))
        store(state, (_C_DOUBLED, i), load(state, (_C_DOUBLED, i)) + twice * decimated)
    for i in range(0, 2 * n, SINGLE_LANES):
        neighbours = load(state, (_X, i + j)) + load(state, (_REVERSED, i + back))
        store(state, (_A, i), load(state, (_A, i)) + once * neighbours)
        store(state, (_C, i), load(state, (_C, i)) + twice * load(state, (_X, i + back)))
    state[_G, j] += 4 * change
    state[_A, 0] = state[_A, n] = n
    for start in 0, n:
        state[_C, start + 2 * j - (n if 2 * j >= n else 0)] += 4
    state[_C_DOUBLED, j] += 4
    if n & 1 == 0:
        state[_C_DOUBLED, j + (n >> 1) - (n if 2 * j >= n else 0)] += 4


@inline
def _write_sign(state: Array, n: int, j: int, sign: float) -> None:
    for start in 0, n, 2 * n:
        state[_X, start + j] = state[_REVERSED, start + n - j] = sign
        state[_EVEN + (start + j & 1), start + j >> 1] = sign
    state[_REVERSED, 0] = state[_X, 0]


@inline
def _cheapest_flip(state: Array, n: int, step: int, opening: float, closing: float) -> float:
    """Its cost less 2n - 2, with its place as the fraction. The last two are the penalties."""
    mean, half = (
        splat(np.float32((closing + opening) / 2)),
        splat(np.float32((closing - opening) / 2)),
    )
    now, barred, best = splat(np.float32(step)), splat(np.float32(_BARRED)), splat(np.float32(1e30))
    for i in range(0, n, SINGLE_LANES):
        cost = load(state, (_C_DOUBLED, i)) + load(state, (_X, i)) * (half - load(state, (_G, i)))
        tabu = barred * positive_part(load(state, (_FREE_AT, i)) - now)
        best = minimum(best, cost + mean + load(state, (_PLACE, i)) + tabu)
    return float(least(best))


@kernel
def _walk(walk: _Walk, steps: int, seed: int, low: int, out: Array) -> int:
    """Append each row whose cost is at most `low`, and return their count. The start costs 0."""
    n, weight, state, penalties, tenure = walk
    found = cost = 0
    for step in range(steps):
        here = penalties[weight]
        key = _cheapest_flip(
            state, n, step, penalties[weight + 1] - here, penalties[weight - 1] - here
        )
        packed = int(key * LONGEST)
        j, cost = min(packed & (LONGEST - 1), n - 1), cost + (packed >> _PLACE_BITS) + 2 * n - 2
        sign = state[_X, j]
        _update_products(state, n, j, -2 * sign)
        _write_sign(state, n, j, -sign)
        weight -= int(sign)
        seed = seed * 6364136223846793005 + 1442695040888963407
        state[_FREE_AT, j] = step + 1 + _LEAST_TENURE + ((seed >> 32 & 0xFFFFFFFF) * tenure >> 32)
        if cost <= low:
            if found < len(out):
                for i in range(n):
                    out[found, i] = state[_X, i] > 0
            found += 1
    return found


def _state(pattern: Array) -> tuple[Array, float]:
    """And an eighth of the energy."""
    n, signs = len(pattern), 2.0 * pattern - 1
    places, spectrum = np.arange(SINGLE_LANES * (3 * n // SINGLE_LANES + 2)), np.fft.fft(signs)
    power = np.abs(spectrum) ** 2
    a, c, g = np.rint(np.fft.ifft([power, spectrum**2, power * spectrum]).real)
    state = aligned((10, len(places)), np.float32)
    for row, values, index in (
        (_X, signs, places),
        (_REVERSED, signs, -places),
        (_EVEN, signs, 2 * places),
        (_ODD, signs, 2 * places + 1),
        (_A, a, places),
        (_C, c, places),
        (_C_DOUBLED, c, 2 * places),
        (_G, g, places),
    ):
        state[row] = values[index % n]
    state[_PLACE] = np.where(places < n, places / LONGEST, 1e30)
    return state, float(a @ a) / 8


def _penalties(guide: Problem) -> Array:
    """With these, the cost is to second order a constant less n/4 times the score for "det"."""
    n, target = guide.cells, guide.best_weights[0]
    weights = np.arange(n + 2.0).clip(max=n)
    first = (2 * weights - n) ** 2
    penalties = -(first**2 + (n * n - first) ** 2 / (n - 1)) / (
        8 * n
    )  # A flat row's energy is free.
    if guide.weight is None:
        penalties -= guide.flat_score(weights) * n / 4
    else:  # Out by one and back, which makes a swap.
        penalties += _BARRED / 4 * np.maximum(np.abs(weights - target) - 1, 0)
    return np.asarray(np.rint(penalties - penalties[target]).clip(max=1 << 20))


def step_seconds(n: int) -> float:
    """This and the next are a model, so that the work does not depend on any clock."""
    return 1e-9 * (20 + 0.9 * n)


def setup_seconds(n: int) -> float:
    return 1e-3 + _STRETCH / 2 * step_seconds(n)


def explore(problem: Problem, guide: Problem, steps: int, seed: int) -> Array:
    """The best row for the problem that a walk from a random one meets."""
    n, rng, penalties = problem.cells, np.random.default_rng(seed), _penalties(guide)
    best = pattern = rng.permutation(n) < guide.best_weights[0]
    # A good row's sidelobes have about a quarter of the energy of its peak.
    out, low, record = np.empty((16 * _SCORED, n), bool), 1.25 * n * n / 8, -math.inf
    # The first stretches are short, and find the cost at which rows are rare enough.
    for length in [_STRETCH >> 5] * 4 + [_STRETCH >> 2] + [_STRETCH] * (steps // _STRETCH):
        (state, cost), weight = _state(pattern), int(pattern.sum())
        walk = _Walk(n, weight, state, penalties, round(n * _TENURE_SHARE))
        above = int(low - cost - penalties[weight])
        found = _walk(walk, length, int(rng.integers(1 << 62)), above, out)
        # The count of rows grows about e-fold when the cost rises by n/30.
        low += n / 40 * np.clip(np.log(_SCORED * length / _STRETCH / (found + 0.5)), -3, 3)
        pattern, rows = state[_X, :n] > 0, out[:found]
        if problem.weight is not None:
            rows = rows[rows.sum(axis=1) == problem.weight]
        if len(rows) and (scores := problem.scores(rows)).max() > record:
            best, record = rows[scores.argmax()].copy(), scores.max()
    return best
