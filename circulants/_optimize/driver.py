"""Taking a local search to its end, with its checkpoint and its progress bar."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from circulants._arithmetic.types import Array
from circulants._checkpoints import CheckpointFile
from circulants._display.progress import Progress
from circulants._input import scalars
from circulants._input.validation import generator, optional_flag, show
from circulants._optimize import budget, checkpoint
from circulants._optimize.algebraic import seeds
from circulants._optimize.leaders import Entry, Job, new_seed, scored
from circulants._optimize.problem import Problem
from circulants._workers.tasks import TaskQueue, Workers

_LARGEST_EFFORT = 10**4
_SECONDS_BETWEEN_DRAFTS = 3.0


class Options(NamedTuple):
    """How hard to try, and with what."""

    effort: float
    rng: np.random.Generator
    pool: Workers
    file: CheckpointFile | None
    progress: bool | None


def checked_options(
    effort: object, rng: object, pool: Workers, path: object, progress: object
) -> Options:
    if not 0 < (amount := scalars.real("effort", effort)) <= _LARGEST_EFFORT:
        raise ValueError(
            f"effort must be above 0 and at most {_LARGEST_EFFORT}, got {show(effort)}"
        )
    file, shown = checkpoint.open_file(path), optional_flag("progress", progress)
    return Options(float(amount), generator(rng), pool, file, shown)


class _Driver:
    """The plan's `Runner`. It counts the effort that is spent, and keeps the best pattern."""

    def __init__(self, problem: Problem, options: Options) -> None:
        self._problem, self._options = problem, options
        self._title, self._drafted_at = " x ".join(map(str, problem.shape)), time.monotonic()
        saved = checkpoint.load(options.file, problem) if options.file else checkpoint.Saved()
        self.best = None if saved.pattern is None else scored(problem, saved.pattern)
        # Effort that left no pattern behind has to be spent again.
        self.spent = saved.effort if self.best else 0.0
        self._bar: Progress
        self._queue: TaskQueue

    def document(self) -> dict[str, Any]:
        saved = checkpoint.Saved(self.spent, self.best.pattern if self.best else None)
        return checkpoint.encode(self._problem, saved)

    def offer(self, problem: Problem, entry: Entry) -> None:
        better = problem == self._problem and (not self.best or entry.score > self.best.score)
        if better and problem.allows(entry.pattern):
            self.best = entry

    def offer_draft(self, problem: Problem, draft: Callable[[], Array]) -> None:
        if self._options.file and time.monotonic() - self._drafted_at >= _SECONDS_BETWEEN_DRAFTS:
            self._drafted_at = time.monotonic()
            self.offer(problem, scored(problem, draft()))

    def run(self, jobs: Iterable[Job]) -> Iterator[Any]:
        effort, file = self._options.effort, self._options.file
        for seconds, result in self._queue.in_order(jobs):
            # The model may overrun a little, and only the end of the plan means that all is spent.
            self.spent = min(
                self.spent + seconds / budget.seconds_for(self._problem, 1), 0.99 * effort
            )
            self._bar.show(f"{self._title}: optimizing", self.spent / effort)
            yield result
            if file and file.is_due:
                file.save(self.document())

    def search(self, starts: list[Array]) -> None:
        from circulants._compiled.jit import on_compile
        from circulants._optimize import plan
        from circulants._optimize.plates import supported

        problem, rng = self._problem, self._options.rng
        if self.best and self.spent:  # The same seed would take the same walks again.
            rng = np.random.default_rng([new_seed(rng), int(self.spent * 1e9)])
            starts = [self.best.pattern, *starts]
        stages = supported if problem.self_supporting else plan
        with (
            Progress(self._options.progress) as self._bar,
            self._options.pool.started(partial(stages.warm_up, problem)) as self._queue,
        ):
            with on_compile(
                lambda: self._bar.show(f"{self._title}: compiling (first use only)", 0)
            ):
                stages.warm_up(problem)  # Here and not in a worker, so Ctrl-C can stop it.
            seconds = budget.seconds_for(problem, self._options.effort - self.spent)
            stages.search(problem, rng, self, seconds, starts)
            self._bar.finish()


def best_pattern(problem: Problem, options: Options, start: Array | None = None) -> Array | None:
    """None if no pattern is found that the problem allows, which takes a self-supporting one."""
    driver, starts = _Driver(problem, options), [] if start is None else [start]
    settled = seeds.settled(problem)
    if settled is not None and problem.allows(settled):
        driver.best, driver.spent = Entry(np.inf, settled), max(driver.spent, options.effort)
    for pattern in starts:
        driver.offer(problem, scored(problem, pattern))
    if options.file:
        options.file.claim(driver.document())
    if driver.spent < options.effort:
        with ExitStack() as stack:
            if file := options.file:
                stack.enter_context(file.named_on_interrupt())
                stack.callback(lambda: file.save(driver.document()))
            driver.search(starts)
            driver.spent = options.effort
    return driver.best.pattern if driver.best else None
