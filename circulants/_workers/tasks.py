"""Handing tasks to an executor, and abandoning them."""

import secrets
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import flint

from circulants._input.validation import integer, show
from circulants._workers.default import ThreadsThenProcesses
from circulants._workers.machine import usable_cores

_MOST_WORKERS = 1 << 16
# No wait is longer. On Windows, Ctrl-C is heard only between waits.
_TICK_SECONDS = 0.25

# Each task has a ticket of its own, because Dask gives equal calls one key, and cancels by key.
_TICKET: ContextVar[str] = ContextVar("ticket", default="")
_ABANDONED: set[str] = set()


def stop_if_abandoned(*progress: object) -> None:
    """A long task calls this now and then. It also serves as a `Watcher`."""
    if _TICKET.get() in _ABANDONED:
        raise CancelledError


def _forget(ticket: str, future: object) -> None:
    _ABANDONED.discard(ticket)


@dataclass(frozen=True)
class _Submission:
    call: Callable[[], Any]
    ticket: str


def _perform(submission: _Submission) -> Any:
    token = _TICKET.set(submission.ticket)
    try:
        stop_if_abandoned()
        return submission.call()
    finally:
        _TICKET.reset(token)
        flint.ctx.cleanup()  # FLINT's caches belong to the thread, and would outlive it.


class TaskQueue:
    """The tasks that have been handed to an executor, each under a label of the caller's."""

    def __init__(self, executor: Executor, workers: int) -> None:
        self.workers, self._executor = workers, executor
        self._pending: dict[Future[Any], Any] = {}
        self._tickets: dict[Future[Any], str] = {}
        # Unlike concurrent.futures.wait, a callback also hears of a cancelled future.
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()

    @property
    def has_room(self) -> bool:
        """One task waits behind each running one, so no worker idles during a round trip."""
        return len(self._pending) < 2 * self.workers

    def submit_aside(self, call: Callable[[], Any]) -> Future[Any]:
        """A task that `next_result` does not return. It is abandoned with the others."""
        ticket = secrets.token_hex(16)
        future = self._executor.submit(_perform, _Submission(call, ticket))
        self._tickets[future] = ticket
        return future

    def submit(self, label: Any, call: Callable[[], Any]) -> None:
        future = self.submit_aside(call)
        self._pending[future] = label
        future.add_done_callback(self._finished.put)

    def next_result(self) -> tuple[Any, Any] | None:
        """A label and a result, unless none comes soon. A failed or cancelled task raises."""
        stop_if_abandoned()  # This job may itself be a task.
        try:
            future = self._finished.get(timeout=_TICK_SECONDS)
        except Empty:
            return None
        del self._tickets[future]
        return self._pending.pop(future), future.result()

    def in_order(self, tasks: Iterable[tuple[Any, Callable[[], Any]]]) -> Iterator[tuple[Any, Any]]:
        """Each task's label and result, in the order of the tasks."""
        waiting, early, turn = enumerate(tasks), {}, 0
        while True:
            while self.has_room and (task := next(waiting, None)):
                index, (label, call) = task
                self.submit((index, label), call)
            if not self._pending:
                return
            if finished := self.next_result():
                (index, label), result = finished
                early[index] = label, result
            while turn in early:
                yield early.pop(turn)
                turn += 1

    def abandon(self) -> None:
        """Cancel every task. One that has begun, in this process, stops at its next chance."""
        while self._tickets:
            future, ticket = self._tickets.popitem()
            _ABANDONED.add(ticket)
            future.add_done_callback(partial(_forget, ticket))
            future.cancel()


class Workers(NamedTuple):
    size: int
    executor: Executor | None = None

    @contextmanager
    def started(self, prepare: Callable[[], object]) -> Iterator[TaskQueue]:
        """What is unfinished at the end is abandoned. The caller's executor is never shut down.

        `prepare` loads the job's kernels, in each process of ours.
        """
        with ExitStack() as stack:
            if self.executor is not None:
                executor = self.executor
            elif self.size == 1:
                executor = stack.enter_context(ThreadPoolExecutor(1, "circulants"))
            else:
                executor = stack.enter_context(ThreadsThenProcesses(self.size, prepare))
            queue = TaskQueue(executor, self.size)
            stack.callback(queue.abandon)
            yield queue


def checked_workers(workers: object, executor: object) -> Workers:
    count = integer("workers", usable_cores() if workers is None else workers, most=_MOST_WORKERS)
    if executor is None:  # More workers than cores would only make each task slower.
        return Workers(min(count, usable_cores()))
    if not isinstance(executor, Executor):
        raise TypeError(
            "executor must be a concurrent.futures.Executor (for Dask, client.get_executor()), "
            f"got {show(executor)}"
        )
    return Workers(count, executor)
