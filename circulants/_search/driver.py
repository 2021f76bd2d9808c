"""Taking a search to its end, with its checkpoint and its progress bar."""

from collections.abc import Callable
from contextlib import ExitStack
from decimal import ROUND_CEILING, Context
from typing import TypeAlias

from circulants._display.progress import Progress, duration
from circulants._search.checkpoint import Checkpoint
from circulants._search.interface import Best, Method
from circulants._search.scheduler import advance
from circulants._search.state import State
from circulants._workers.tasks import TaskQueue, Workers

# It is shown each state with the share of its band that is done, and hands back only the seconds
# that are left. So it cannot affect a result.
Observer: TypeAlias = Callable[[State, float], float | None]


class _Report:
    """What the bar says."""

    def __init__(self, method: Method, progress: Progress) -> None:
        self._progress, self._total = progress, method.total
        self._title, self._bound = str(method.goal), max(method.goal.bound, 1)
        self._unit = "U" if method.goal.weight is None else "of the bound"
        self._is_search = method.goal.floor == 0

    def compiling(self) -> None:
        self._progress.show(f"{self._title}: compiling (first use only)", 0.0)

    def show(self, state: State, done: float, seconds_left: float | None) -> None:
        if self._total is not None:
            self._progress.show(f"{self._title}: necklaces", done)
            return
        floor, ceiling = state.band.floor, state.band.ceiling
        proved = Context(5, ROUND_CEILING).create_decimal(ceiling)
        band = f"{floor / self._bound:.4f}-{ceiling / self._bound:.4f} {self._unit}"
        whole = "" if seconds_left is None else f"about {duration(seconds_left)} left in all"
        status = f"max <= {proved:g}" if self._is_search else f"{len(state.best.ranked)} found"
        self._progress.show(
            f"{self._title}: {status}, band {band}", done, left="left in it", note=whole
        )


def complete(
    method: Method,
    state: State,
    pool: Workers,
    checkpoint: Checkpoint | None = None,
    progress: bool | None = False,
    observer: Callable[[Method, TaskQueue, Progress, bool], Observer] | None = None,
) -> Best:
    if not state.finished:
        with ExitStack() as stack:
            if checkpoint:
                checkpoint.claim(method, state)
                stack.enter_context(checkpoint.file.named_on_interrupt())
            bar = stack.enter_context(Progress(progress))
            report = _Report(method, bar)
            method.prepare(report.compiling)  # Here and not in a worker, so Ctrl-C can stop it.
            queue = stack.enter_context(pool.started(method.prepare))
            observe = observer and observer(method, queue, bar, checkpoint is not None)
            steps = advance(method, state, queue)
            try:
                for state, done in steps:
                    share = done if method.total is None else state.visited / method.total
                    report.show(state, share, observe(state, share) if observe else None)
                    if checkpoint:
                        checkpoint.save_if_due(method, state)
            finally:
                queue.abandon()  # First, so that no waiting task starts during the save.
                if checkpoint:
                    checkpoint.save(method, state)
    if method.total not in (None, state.visited):
        raise RuntimeError(f"the search visited {state.visited} necklaces, not {method.total}")
    return state.best
