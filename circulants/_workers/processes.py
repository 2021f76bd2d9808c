"""A pool of loky's processes that never outlives its caller, and never hangs.

loky's workers do not import `__main__`, so a script needs no guard.
"""

import gc
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import connection, current_process, resource_tracker, util
from pathlib import Path
from typing import Any, NamedTuple

import loky
import psutil

from circulants._compiled import store
from circulants._workers.machine import free_memory

WORKER_BYTES = 300_000_000
_WATCH_SECONDS = 0.5
_STARTING = threading.Lock()
# What a pool needs, tried where a failure prints nothing: loky, and so many threads or processes.
_TRIAL = """
import loky, psutil, threading, time
for _ in range({}): threading.Thread(target=time.sleep, args=[9], daemon=True).start()
"""


class Pool(NamedTuple):
    executor: Executor
    sentinels: list[int]

    def has_lost_a_worker(self) -> bool:
        return bool(connection.wait(self.sentinels, 0))


def _follow(caller: int) -> None:
    """End this worker when the caller ends, even by kill -9. An orphan has its own queue open."""
    with suppress(psutil.Error):
        process = psutil.Process(caller)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_WATCH_SECONDS)
    os._exit(1)


def _begin(caller: int, prepare: Callable[[], object]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process of a terminal.
    threading.Thread(target=_follow, args=(caller,), daemon=True).start()
    prepare()
    gc.freeze()  # Numba's objects would slow down every later collection.


def _obstacle(size: int) -> str | None:
    if current_process().daemon:
        return "a daemon may have no children"
    # In a frozen or an embedding program, a worker would be another copy of that program.
    if getattr(sys, "frozen", False) or "python" not in Path(sys.executable or "").name.lower():
        return "there is no interpreter to start"
    if size < 2:
        return "loky allows one core"
    if free_memory() < size * WORKER_BYTES:
        return "there is too little memory"
    command = [sys.executable, "-P", "-c", _TRIAL.format(3 * size + 4)]
    trial = subprocess.run(command, input="", capture_output=True, errors="replace")
    cause = trial.stderr.strip().rpartition("\n")[2]
    return f"a new interpreter says {cause}" if trial.returncode else None


@contextmanager
def _altered(module: Any, name: str, call: Callable[..., Any]) -> Iterator[None]:
    """For a while, this thread alone gets call(function, ...) for one function of a module."""
    function, thread = getattr(module, name), threading.get_ident()

    def either(*args: Any) -> Any:
        return call(function, *args) if threading.get_ident() == thread else function(*args)

    setattr(module, name, either)
    try:
        yield
    finally:
        setattr(module, name, function)


@contextmanager
def _careful_starts() -> Iterator[None]:
    """loky has no option for either of these, and its resource trackers take no environment."""
    with _STARTING, ExitStack() as stack:
        # No file in the working directory may stand in for a module.
        stack.enter_context(_altered(util, "_args_from_interpreter_flags", lambda f: [*f(), "-P"]))
        if sys.platform == "win32":  # A new group of processes is deaf to Ctrl-C from its start.
            group, api = subprocess.CREATE_NEW_PROCESS_GROUP, sys.modules["_winapi"]
            stack.enter_context(
                _altered(api, "CreateProcess", lambda f, *a: f(*a[:5], a[5] | group, *a[6:]))
            )
        yield


def _block_signals() -> None:
    """For this thread, and for the threads and the workers that it starts.

    A worker is then deaf to Ctrl-C from the start, and a write to a dead one only fails.
    """
    if sys.platform != "win32":
        resource_tracker.ensure_running()  # loky starts it anyway, and its start unblocks them.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGPIPE})


@contextmanager
def started(most: int, prepare: Callable[[], object]) -> Iterator[Pool]:
    """Raises where processes cannot be had. Call it on a thread of its own.

    Each worker calls `prepare` first. At the end all are killed, and unfinished tasks fail.
    """
    if obstacle := _obstacle(size := min(most, loky.cpu_count())):
        raise RuntimeError(obstacle)
    environment = {
        "NUMBA_CACHE_DIR": store.chosen_root(),
        "OPENBLAS_NUM_THREADS": "1",  # Or each worker would start a thread for every core.
        "PYTHONSAFEPATH": "1",  # The same as -P, which loky passes to no worker but on Windows.
        "LOKY_MAX_MEMORY_LEAK_SIZE": "1e18",  # A band's tables are no leak.
    }
    with _careful_starts():  # The trackers start here.
        _block_signals()
        executor = loky.ProcessPoolExecutor(
            size,
            context=loky.backend.get_context("loky"),
            initializer=_begin,
            initargs=(os.getpid(), prepare),
            env=environment,
        )
    # loky keeps the workers' ends of its two pipes open. So it would wait for ever for the rest of
    # a message that a death has cut short. Closing them takes its internals, which a test guards.
    ends = executor._call_queue._reader, executor._result_queue._writer
    processes, workers = [], list[psutil.Process]()
    try:
        try:
            with _careful_starts():
                executor.submit(int)  # The first task starts them all.
        finally:
            processes = list(executor._processes.values())
            workers += (psutil.Process(process.pid) for process in processes)
        for end in ends:
            end.close()
        yield Pool(executor, [process.sentinel for process in processes])
    finally:
        for worker in workers:
            with suppress(psutil.Error):
                worker.kill()
        executor.shutdown()
        for process in processes:  # loky does not, if only some could be started.
            process.join()
