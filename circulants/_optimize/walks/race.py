"""A race among spaces of patterns, in which those that do well get ever longer walks.

A space with a symmetry is small, so a short walk finds nearly its best. But most maxima have no
symmetry. So the whole space runs in every later round, and takes over as the others are exhausted.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from circulants._arithmetic.types import Array
from circulants._optimize.budget import JOB_SECONDS
from circulants._optimize.leaders import Job, Leaders, new_seed
from circulants._optimize.problem import Problem
from circulants._optimize.walks import sidelobes, symmetries, trials
from circulants._optimize.walks.trials import Space

# At most this share of the time goes to drawing the spaces and setting them up.
_DRAWING_SHARE, _DRAWING_SHARE_IF_SMALL = 0.25, 0.1
# Drawing ends after this many misses in a row, and four more for each space that has been found.
_MISSES, _MISSES_PER_SPACE = 30, 4
# A third of the spaces go on to the next round. Rounds are cheap while patterns are small.
_SURVIVING, _ROUNDS, _ROUNDS_IF_SMALL, _SMALL = 1 / 3, 4, 8, 200
# The whole space's share of a round: if it leads the unexhausted ones, and if it does not.
_LEADING_SHARE, _TRAILING_SHARE = 0.75, 0.15
# A space is exhausted once so many walks have ended at its record, or after 100 * 1.5^v steps.
_REPEATS, _EXHAUSTING_STEPS, _EXHAUSTING_GROWTH = 3, 100, 1.5
# Shorter rows are solved before the walk on their sidelobes has warmed up.
_SHORTEST_FOR_SIDELOBES = 40


@dataclass
class Entrant:
    """A space, with the scores of its walks so far."""

    explore: Callable[[int, int], Array]  # takes the steps and a seed
    variables: int
    step_seconds: float
    setup_seconds: float
    scores: list[float] = field(default_factory=list)
    spent: float = 0.0

    @classmethod
    def of(cls, problem: Problem, space: Space, base: Array | None = None) -> "Entrant":
        explore, setup = (
            partial(trials.explore, problem, space, base),
            space.setup_seconds(len(space.cells)),
        )
        return cls(explore, space.variables, space.step_seconds, setup)

    @property
    def record(self) -> float:
        return max(self.scores, default=-math.inf)

    @property
    def _seconds_to_exhaust(self) -> float:
        steps = _EXHAUSTING_STEPS * _EXHAUSTING_GROWTH ** min(self.variables, 99)
        return float(steps * self.step_seconds)

    @property
    def is_exhausted(self) -> bool:
        repeats = sum(math.isclose(score, self.record, rel_tol=1e-12) for score in self.scores)
        return repeats >= _REPEATS or self.spent >= self._seconds_to_exhaust

    def jobs(self, seconds: float, rng: np.random.Generator) -> list[Job]:
        """Walks that take so long in all. There are two if they are worth a second worker."""
        seconds = min(seconds, self._seconds_to_exhaust)
        self.spent += seconds
        count = math.ceil(seconds / max(JOB_SECONDS, 2 * self.setup_seconds))
        count = max(count, 2 if seconds > 40 * self.setup_seconds else 1)
        steps = max(int(seconds / count / self.step_seconds), 2 * self.variables)
        cost = self.setup_seconds + steps * self.step_seconds
        return [Job(cost, partial(self.explore, steps, new_seed(rng))) for _ in range(count)]


def _is_dense(problem: Problem) -> bool:
    return bool(problem.mean_power(problem.best_weights[0]) >= problem.cells / 6)


def _guide(problem: Problem) -> Problem:
    """What steers the walks whose outcome is mostly luck.

    Unless the pattern is sparse, all objectives want much the same spectrum. Then they take the
    same walks, and each picks its own best, so that none is beaten by the luck of another.
    """
    guide = replace(problem, objective="det", snr=None)
    alike = abs(guide.best_weights[0] - problem.best_weights[0]) <= problem.cells**0.5 / 2
    return guide if alike and _is_dense(problem) else problem


def _whole_space(problem: Problem, guide: Problem) -> Entrant | None:
    n, fits = problem.cells, len(problem.shape) == 1 and guide.objective == "det"
    if fits and _SHORTEST_FOR_SIDELOBES <= n <= sidelobes.LONGEST and _is_dense(problem):
        explore = partial(sidelobes.explore, problem, guide)
        return Entrant(explore, n, sidelobes.step_seconds(n), sidelobes.setup_seconds(n))
    return Entrant.of(problem, trials.space_of(problem, np.arange(n))) if n <= _SMALL else None


def _symmetric_spaces(
    guide: Problem, rng: np.random.Generator, seconds: float
) -> tuple[list[Entrant], float]:
    """As many as can be drawn and set up in this time, or until new ones are rare; and the time."""
    found: list[Entrant] = []
    drawn, spent, misses = symmetries.spaces(guide, rng), 0.0, 0
    while spent < seconds and misses < _MISSES + _MISSES_PER_SPACE * len(found):
        spent, misses = spent + symmetries.draw_seconds(guide), misses + 1
        if (space := next(drawn)) is not None:
            spent, misses = spent + space.setup_seconds(guide.cells), 0
            found.append(Entrant.of(guide, space))
    return found, spent


def _shares(running: list[Entrant], whole: Entrant | None) -> list[tuple[Entrant, float]]:
    if whole is None:
        return [(entrant, 1 / len(running)) for entrant in running]
    if not running:
        return [(whole, 1.0)]
    leads = whole.scores and whole.record >= running[0].record
    share = _LEADING_SHARE if leads else _TRAILING_SHARE
    return [(whole, share), *((entrant, (1 - share) / len(running)) for entrant in running)]


def race(leaders: Leaders, rng: np.random.Generator, seconds: float) -> None:
    guide = _guide(leaders.problem)
    whole, small = _whole_space(leaders.problem, guide), guide.cells <= _SMALL
    drawing = seconds * (_DRAWING_SHARE_IF_SMALL if small else _DRAWING_SHARE)
    entrants, spent = _symmetric_spaces(guide, rng, drawing)
    rounds, places = _ROUNDS_IF_SMALL if small else _ROUNDS, float(len(entrants))
    each = max(seconds - spent, seconds / 2) / rounds
    for remaining in range(rounds, 0, -1):
        if leaders.unbeatable:
            return
        able = sorted((e for e in entrants if not e.is_exhausted), key=lambda e: -e.record)
        chosen = able[: max(round(places), min(remaining, 3))]
        jobs = [
            (e, job) for e, share in _shares(chosen, whole) for job in e.jobs(share * each, rng)
        ]
        found = leaders.attempt(job for _, job in jobs)
        for (entrant, _), entry in zip(jobs, found, strict=True):
            entrant.scores.append(
                entry.score if guide == leaders.problem else guide.score(entry.pattern)
            )
        places *= _SURVIVING
