"""The default executor. A long job moves from threads to processes, if it leaves cores idle.

Threads cost nothing to start, but share Python's lock, which some jobs hold most of the time.
"""

import logging
import pickle
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

# Starting a worker takes about a second of a core.
LONG_SECONDS = 5.0
_BUSY = 0.9  # Threads that use this share of their cores have nothing to gain.
# A larger task would take over 1% of its time to send. Its time goes to long arrays, which do not
# hold the lock, so it stays on threads.
_LARGEST_SENT = 1 << 19
_TICK_SECONDS = 0.1


def _is_small(task: object) -> bool:
    arrays: list[pickle.PickleBuffer] = []  # They are measured, and not copied.
    rest = pickle.dumps(task, 5, buffer_callback=arrays.append)
    return len(rest) + sum(array.raw().nbytes for array in arrays) <= _LARGEST_SENT


class ThreadsThenProcesses(Executor):
    """For pure tasks. Whatever goes wrong in a process, the threads do that task again.

    They also work while the processes start, and wherever those cannot be had.
    """

    def __init__(self, size: int, prepare: Callable[[], object]) -> None:
        self._size, self._prepare = size, prepare
        self._threads = ThreadPoolExecutor(size, "circulants")
        self._processes: Executor | None = None
        self._keeper = threading.Thread(target=self._keep_processes, name="circulants-keeper")
        self._keeper.daemon = True
        # The clock and the processor time, from the first task on: compiling does not count.
        self._since: tuple[float, float] | None = None
        self._ended = threading.Event()

    def _left_cores_idle(self) -> bool:
        """Judged after each stretch of LONG_SECONDS."""
        now = time.monotonic(), time.process_time()
        began, used = self._since = self._since or now
        if now[0] - began < LONG_SECONDS:
            return False
        self._since = now
        return now[1] - used <= _BUSY * self._size * (now[0] - began)

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        task = partial(function, *args, **kwargs)
        with suppress(RuntimeError, OSError):  # The pool has just broken, or no thread starts.
            if (processes := self._processes) and _is_small(task):
                return self._send(processes, task)
            if self._keeper.ident is None and self._left_cores_idle() and _is_small(task):
                self._keeper.start()
        return self._threads.submit(task)

    def _send(self, processes: Executor, task: Callable[[], Any]) -> Future[Any]:
        outcome: Future[Any] = Future()
        outcome.set_running_or_notify_cancel()

        def on_thread() -> None:
            try:
                outcome.set_result(task())
            except BaseException as error:
                outcome.set_exception(error)

        def returned(attempt: Future[Any]) -> None:
            if attempt.exception() is None:
                outcome.set_result(attempt.result())
            elif self._ended.is_set():
                outcome.set_exception(CancelledError())
            else:
                self._threads.submit(on_thread)

        processes.submit(task).add_done_callback(returned)
        return outcome

    def _use_one_pool(self) -> None:
        """Until the job ends or a worker dies."""
        from circulants._workers import processes

        with processes.started(self._size, self._prepare) as pool:
            ready = pool.executor.submit(int)
            while not self._ended.wait(_TICK_SECONDS) and not pool.has_lost_a_worker():
                self._processes = pool.executor if ready.done() else None
            self._processes = None

    def _keep_processes(self) -> None:
        """The pauses grow while no pool lasts, so that vain starts cost little."""
        pause, told = LONG_SECONDS / 2, False
        while True:
            began = time.monotonic()
            try:
                self._use_one_pool()
            except Exception as error:
                if not told:
                    logging.getLogger("circulants").info("The job goes on in threads: %r", error)
                told = True
            pause = LONG_SECONDS if time.monotonic() - began > 4 * LONG_SECONDS else 2 * pause
            if self._ended.wait(pause):
                return

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._ended.set()
        if self._keeper.ident is not None:
            # On Windows, a start waits until its worker has read. The keeper then ends them all.
            self._keeper.join(1 if sys.platform == "win32" else None)
        self._threads.shutdown(wait and not self._keeper.is_alive(), cancel_futures=cancel_futures)
