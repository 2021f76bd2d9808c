"""A row of length 4m from two of length m.

Let the odd places hold a row a twice over, and the even places a row b and then its complement. At
the even frequencies only a is seen, and at the odd ones only the negacyclic spectrum of b. Shorter
rows can be made flatter, and there may be a construction for a. If m is odd, b is a with every
second entry changed.
"""

import numpy as np

from circulants._arithmetic.types import Array
from circulants._optimize.problem import Problem
from circulants._optimize.walks.trials import Space

_SHORTEST, _LONGEST_NEGACYCLIC = 45, 500


def quarter(problem: Problem) -> Problem | None:
    """The problem for a, if it is worth trying. A row's weight is m more than twice that of a."""
    m, surplus = problem.cells // 4, 2 * problem.best_weights[0] - problem.cells
    if (
        len(problem.shape) > 1
        or problem.cells % 4
        or m < _SHORTEST
        or surplus**2 > 4 * problem.cells
    ):
        return None
    if m % 2 == 0 and m > _LONGEST_NEGACYCLIC:
        return None
    snr = problem.snr and problem.snr * problem.gain
    if problem.weight is None:
        return Problem((m,), "pm1", None, problem.objective, snr)
    return Problem((m,), "01", (problem.weight - m) // 2, problem.objective, snr and 4 * snr)


def interleave(problem: Problem, short: Array) -> Array:
    """For an even m, the even places are still to be found."""
    light = problem.weight is None and 2 * short.sum() < len(short)
    twice = np.tile(short ^ light, 2)
    return np.column_stack([twice ^ (np.arange(len(twice)) % 2 == 1), twice]).ravel()


def even_places(problem: Problem) -> Space:
    """The choices of b for an even m, with the powers that they decide."""
    m = problem.cells // 4
    places, frequencies = np.arange(2 * m), np.arange(1, m, 2)
    return Space(2 * places, places % m, frequencies, np.full(len(frequencies), 4.0), places >= m)
