"""The stages on the way to a good pattern, in their order."""

import math
from functools import partial

import numpy as np

from circulants._arithmetic.types import Array
from circulants._optimize import budget
from circulants._optimize.algebraic import interleaving, seeds
from circulants._optimize.budget import JOB_SECONDS
from circulants._optimize.leaders import Job, Leaders, Runner, new_seed, scored
from circulants._optimize.problem import Problem
from circulants._optimize.relaxed import relaxation
from circulants._optimize.walks import sidelobes, symmetries, trials
from circulants._optimize.walks.race import Entrant, race

# Beyond the first, a few flips make no difference, but to mend a construction. Beyond the second,
# they do not change the order of the leaders, so only the first is polished.
_LARGEST_POLISHED, _LARGEST_REORDERED = 100_000, 1000
# A relaxation gains little after its usual steps, and more runs are then better than longer ones.
_FEWEST_STEPS, _USUAL_STEPS, _MOST_RUNS = 150, 4000, 8
# A start is relaxed from these points of the schedule, and such runs get this share of the time.
_WARMTHS, _WARM_SHARE = (0.3, 0.7), 0.3
# Interleaving's share of all the time. Of that, the short row's share if it is all that has to be
# found, and otherwise; the share of the even places; and that of the polish.
_INTERLEAVED_SHARE = 0.3
_ODD_QUARTER_SHARE, _EVEN_QUARTER_SHARE, _EVEN_PLACES_SHARE, _MENDING_SHARE = 0.8, 0.3, 0.6, 0.1
# The fewest steps that are worth the setting up of a polish, or of a warm relaxation.
_FEW_STEPS = 10


def warm_up(problem: Problem) -> None:
    """Call each kernel that the problem may need, on a job too small to take any time."""
    small, rng = Problem((7,), "01", 3, "det", None), np.random.default_rng(0)
    run = relaxation.advance(small, relaxation.begin(small, rng), range(1), 1)
    trials.polish(small, relaxation.harden(small, run), 1, 0)
    next(symmetries.spaces(small, rng))
    if len(problem.shape) == 1 and problem.cells <= 16 * sidelobes.LONGEST:  # or an interleaved row
        sidelobes.explore(small, small, 0, 0)


class Plan:
    def __init__(self, problem: Problem, rng: np.random.Generator, runner: Runner) -> None:
        self._problem, self._rng, self._runner = problem, rng, runner
        self._leaders = Leaders(problem, runner)
        self._race_rng = np.random.default_rng(new_seed(rng))  # The same for every objective.

    def _interleave(self, quarter: Problem, seconds: float) -> None:
        problem, odd = self._problem, quarter.cells % 2
        short = seeds.settled(quarter)
        if short is None:
            share = _ODD_QUARTER_SHARE if odd else _EVEN_QUARTER_SHARE
            short = Plan(quarter, self._rng, self._runner).best(seconds * share, [])
        pattern = interleaving.interleave(problem, short)
        if not odd:
            entrant = Entrant.of(problem, interleaving.even_places(problem), pattern)
            found = self._leaders.attempt(entrant.jobs(seconds * _EVEN_PLACES_SHARE, self._rng))
            pattern = max(found, key=lambda entry: entry.score).pattern
        self._polish([relaxation.fit_weight(problem, pattern, self._rng)], seconds * _MENDING_SHARE)

    def _relax(self, seconds: float, starts: list[Array]) -> None:
        problem, steps = self._problem, seconds / relaxation.step_seconds(self._problem)
        warm = [(start, warmth) for start in starts for warmth in _WARMTHS]
        cold = min(max(int(steps / _USUAL_STEPS), 1), _MOST_RUNS)
        cold_steps = steps * (1 - _WARM_SHARE) if warm else steps
        runs = [relaxation.begin(problem, self._rng) for _ in range(cold)]
        relaxation.complete(self._leaders, runs, max(int(cold_steps / cold), _FEWEST_STEPS))
        if warm:
            runs = [relaxation.begin(problem, self._rng, *each) for each in warm]
            each = max(int(steps * _WARM_SHARE / len(warm)), _FEW_STEPS)
            relaxation.complete(self._leaders, runs, each)

    def _polish(self, patterns: list[Array], seconds: float) -> None:
        problem = self._problem
        space = trials.space_of(problem, np.arange(trials.shortlist_size(problem)))
        setup, each = space.setup_seconds(2 * problem.cells), seconds / len(patterns)
        # Each round draws up a new shortlist, and lasts from two to eight times as long as that.
        rounds = math.ceil(each / max(min(JOB_SECONDS, 8 * setup), 2 * setup)) or 1
        steps = max(int((each / rounds - setup) / space.step_seconds), _FEW_STEPS)
        cost = setup + steps * space.step_seconds
        for _ in range(rounds):
            calls = [
                partial(trials.polish, problem, p, steps, new_seed(self._rng)) for p in patterns
            ]
            patterns = [
                entry.pattern for entry in self._leaders.attempt(Job(cost, c) for c in calls)
            ]

    def best(self, seconds: float, starts: list[Array]) -> Array:
        problem, leaders, shares = self._problem, self._leaders, budget.shares(self._problem)
        starts = [
            relaxation.fit_weight(problem, p, self._rng) for p in starts + seeds.starts(problem)
        ]
        for pattern in starts:
            leaders.enter(scored(problem, pattern))
        if starts:
            self._polish(starts, seconds * shares.polish / 3)
        if (quarter := interleaving.quarter(problem)) and not leaders.unbeatable:
            self._interleave(quarter, seconds * _INTERLEAVED_SHARE)
            seconds *= 1 - _INTERLEAVED_SHARE
        if not leaders.unbeatable:
            race(leaders, self._race_rng, seconds * shares.race)
        if shares.relaxation and not leaders.unbeatable:
            self._relax(seconds * shares.relaxation, starts)
        if problem.cells <= _LARGEST_POLISHED and not leaders.unbeatable:
            entries = (
                leaders.entries if problem.cells <= _LARGEST_REORDERED else leaders.entries[:1]
            )
            self._polish([entry.pattern for entry in entries], seconds * shares.polish)
        return leaders.entries[0].pattern


def search(
    problem: Problem, rng: np.random.Generator, runner: Runner, seconds: float, starts: list[Array]
) -> None:
    """What it finds is offered to the runner."""
    Plan(problem, rng, runner).best(seconds, starts)
