"""Tabu search on the spectrum.

A variable is a cell, or an orbit of cells. To flip it adds a fixed column to the eigenvalues, so
one pass over a table scores every flip, with a variable to each lane. The best flip that is not
tabu is taken, even if it makes things worse. Singles are enough, as nothing is proved here.
"""

from typing import Any, NamedTuple

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.jit import inline, kernel, routine
from circulants._compiled.simd import SINGLE_LANES, load, splat, split_exponent, store

_WORST, _BARRED = np.float32(-1e30), -1e12
_RESYNC_STEPS = 1024


class Landscape(NamedTuple):
    """The score is a sum over runs of frequencies, plus a bonus for the weight.

    A run adds its copies times the sum of log(power + floor), or of -1 / (power + floor).
    """

    columns: Array  # [block, frequency, real or imaginary, lane]: what the next flip would add
    centre: Array  # [frequency, real or imaginary]: the spectrum with every variable halfway
    runs: Array  # where each begins, and then the end
    copies: Array
    floor: Any
    reciprocal: bool
    bonus: Array  # [weight]
    barrier: Array  # [weight]: 0 if a pattern of that weight may be the best, else very low


class Walker(NamedTuple):
    flipped: Array  # [variable]: whether it differs from the start
    best: Array  # the same, for the best pattern seen
    gains: Array  # [variable]: what its next flip would add to the weight
    free_at: Array  # [variable]: the step at which it stops being tabu
    scores: Array
    spectrum: Array


class Pace(NamedTuple):
    steps: int
    tenure: int  # a flipped variable is tabu for 1 to this many steps
    home_every: int  # so often the walk goes back to the best pattern
    scatter_every: int  # so often it takes a random step for each variable, to leave any trap
    seed: int


@inline
def _log(values: Any) -> Any:
    mantissa, exponent = split_exponent(values)
    one = splat(np.float32(1))
    ratio = (mantissa - one) / (mantissa + one)
    square = ratio * ratio
    series = splat(np.float32(2 / 5)) + square * splat(np.float32(2 / 7))
    series = splat(np.float32(2)) + square * (splat(np.float32(2 / 3)) + square * series)
    return ratio * series + exponent * splat(np.float32(0.6931471805599453))


@inline
def _power(landscape: Landscape, spectrum: Array, at: int, frequency: int) -> Any:
    place = at + 2 * SINGLE_LANES * frequency
    real = load(landscape.columns, place) + splat(spectrum[np.uint64(frequency), 0])
    imag = load(landscape.columns, place + SINGLE_LANES) + splat(spectrum[np.uint64(frequency), 1])
    return real * real + (imag * imag + splat(landscape.floor))


@inline
def _score_flips(landscape: Landscape, walker: Walker) -> None:
    runs, one = landscape.runs, splat(np.float32(1))
    for block in range(len(landscape.columns)):
        at, score = 2 * SINGLE_LANES * len(walker.spectrum) * block, splat(np.float32(0))
        for run in range(len(runs) - 1):
            if landscape.reciprocal:
                merit = splat(np.float32(0))
                for frequency in range(runs[run], runs[run + 1]):
                    merit = merit + (one - one / _power(landscape, walker.spectrum, at, frequency))
            else:
                merit = one
                for frequency in range(runs[run], runs[run + 1]):
                    merit = merit * _power(landscape, walker.spectrum, at, frequency)
                merit = _log(merit)
            score = score + merit * splat(landscape.copies[run])
        store(walker.scores, SINGLE_LANES * block, score)


@routine
def _flip(landscape: Landscape, walker: Walker, variable: int) -> int:
    """Returns the change in weight."""
    column, lane = landscape.columns[variable // SINGLE_LANES], np.uint64(variable % SINGLE_LANES)
    for frequency in range(len(walker.spectrum)):
        for part in range(2):
            change = column[frequency, part, lane]
            walker.spectrum[frequency, part] += change
            column[frequency, part, lane] = -change
    walker.flipped[variable] ^= 1
    walker.gains[variable] = -walker.gains[variable]
    return int(-walker.gains[variable])


@routine
def _resync(landscape: Landscape, spectrum: Array) -> None:
    for frequency in range(len(spectrum)):
        for part in range(2):
            total = 0.0
            for block in range(len(landscape.columns)):
                for lane in range(SINGLE_LANES):
                    total += landscape.columns[block, frequency, part, lane]
            spectrum[frequency, part] = landscape.centre[frequency, part] - total / 2


@kernel
def walk(landscape: Landscape, walker: Walker, weight: int, pace: Pace) -> None:
    """From a start of this weight. A flip that gives a new best is never tabu."""
    variables, best, noise = len(walker.flipped), _WORST, pace.seed
    for step in range(1, pace.steps + 1):
        if step % _RESYNC_STEPS == 1:
            _resync(landscape, walker.spectrum)
        _score_flips(landscape, walker)
        chosen, chosen_score, record = noise % variables, _WORST, -1
        for i in range(variables):
            after = np.uint64(weight + walker.gains[i])
            score = walker.scores[i] + landscape.bonus[after]
            if score + landscape.barrier[after] > best:
                record, best = i, score + np.float32(1e-5)
            score = score if walker.free_at[i] <= step else _WORST
            if score > chosen_score:
                chosen, chosen_score = i, score
        if step % pace.scatter_every + variables >= pace.scatter_every:
            drawn = (noise >> 8 & 0xFFFFFF) * variables >> 24
            chosen = drawn if landscape.bonus[weight + walker.gains[drawn]] > _BARRED else chosen
        chosen = chosen if record < 0 else record
        weight += _flip(landscape, walker, chosen)
        noise = noise * 6364136223846793005 + 1442695040888963407
        walker.free_at[chosen] = step + 2 + ((noise >> 32 & 0xFFFFFFFF) * pace.tenure >> 32)
        if record >= 0:
            for i in range(variables):
                walker.best[i] = walker.flipped[i]
        if step % pace.home_every == 0:
            for i in range(variables):
                if walker.flipped[i] != walker.best[i]:
                    weight += _flip(landscape, walker, i)
