"""Constructions that settle a problem, or that are a good place to start."""

from itertools import chain

import numpy as np

from circulants._arithmetic.types import Array
from circulants._optimize.problem import Problem
from circulants.constructions._flat import flat, nearly_flat

# Each cell that is changed adds 2 / (the mean power) to the variance of the powers. A local
# search from nothing reaches a variance of about 0.11.
_MOST_CHANGES_PER_POWER = 0.07


def settled(problem: Problem) -> Array | None:
    """A pattern that nothing can beat, if one can be built."""
    if problem.best_weights[0] in (0, problem.cells):
        return np.full(problem.shape, problem.best_weights[0] > 0)
    for weight, build in flat(problem.shape):
        for complement in True, False:
            if problem.is_settled_by(problem.cells - weight if complement else weight):
                return np.asarray(build() ^ complement)
    return None


def starts(problem: Problem) -> list[Array]:
    target, found = problem.best_weights[0], []
    reach = 2 + _MOST_CHANGES_PER_POWER * problem.mean_power(target)
    reach += problem.cells**0.5 if problem.weight is None else 0
    for weight, build in chain(flat(problem.shape), nearly_flat(problem.shape)):
        miss, complement = min(
            (abs(weight - target), False), (abs(problem.cells - weight - target), True)
        )
        if miss <= reach:
            found.append(build() ^ complement)
    return found
