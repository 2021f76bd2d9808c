"""The best few patterns so far, and the running of the jobs that add to them.

Each job has its own seed, and results are taken in order. So the outcome does not depend on who
does the jobs, or when.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from circulants._arithmetic.types import Array
from circulants._optimize.problem import Problem

_KEPT = 4


class Job(NamedTuple):
    seconds: float
    call: Callable[[], Any]


class Entry(NamedTuple):
    score: float
    pattern: Array


class Runner(Protocol):
    def run(self, jobs: Iterable[Job]) -> Iterator[Any]:
        """Do the jobs, and yield their results in order."""

    def offer(self, problem: Problem, entry: Entry) -> None:
        """Hear of a pattern that may be the best so far."""

    def offer_draft(self, problem: Problem, draft: Callable[[], Array]) -> None:
        """Hear of what a long stage has so far. It is drawn up only if it would be saved."""


def new_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(1 << 62))


def scored(problem: Problem, pattern: Array) -> Entry:
    pattern = problem.or_complement(pattern)
    return Entry(problem.score(pattern), pattern)


def _scored_result(problem: Problem, call: Callable[[], Array]) -> Entry:
    return scored(problem, call())


class Leaders:
    def __init__(self, problem: Problem, runner: Runner) -> None:
        self.problem, self.runner = problem, runner
        self.entries: list[Entry] = []  # the best first
        self.unbeatable = False

    def enter(self, entry: Entry) -> None:
        """Patterns with one score are most likely images of each other, and the first is kept."""
        if self.problem.weight not in (None, entry.pattern.sum()):
            return
        if any(math.isclose(entry.score, other.score, rel_tol=1e-13) for other in self.entries):
            return
        self.entries = sorted([*self.entries, entry], key=lambda each: -each.score)[:_KEPT]
        if self.entries[0] is entry:
            self.runner.offer(self.problem, entry)
            self.unbeatable = self.problem.is_unbeatable(entry.pattern)

    def attempt(self, jobs: Iterable[Job]) -> list[Entry]:
        """Do jobs that each return a pattern."""
        found, problem = [], self.problem
        scoring = (Job(job.seconds, partial(_scored_result, problem, job.call)) for job in jobs)
        for entry in self.runner.run(scoring):
            self.enter(entry)
            found.append(entry)
        return found
