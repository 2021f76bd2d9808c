"""The class test beside the sieve alone, on one slice of keys; and two workers against one.

python benchmarks/class_test.py [a folder with another version, in place of the sieve alone]
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

from measure import duration, in_new_process, report  # isort: skip
import numpy as np

from circulants._search.by_profiles.method import Profiles
from circulants._search.goal import Goal
from circulants._search.interface import Band, Best
from circulants._search.scheduler import advance
from circulants._search.state import State
from circulants._workers.tasks import Workers

# By the order over {-1,+1}: the band's floor in hundredths of U, the profiles, and the target.
SLICES = {67: (53, 481, 1.8), 71: (54, 331, 4.5), 73: (49, 120, 8)}
SETUP = """
from circulants._search.by_profiles import tasks
from circulants._search.by_profiles.method import Profiles
from circulants._search.goal import Goal
from circulants._search.interface import Band, Task
{change}
method = Profiles(Goal({n}, "pm1"))
band = Band(method.goal.bound * {floor} // 100, method.goal.bound * {floor} // 99)
def run(start, stop):
    while start < stop:
        start = method.run(Task(band, start, stop, band.floor)).reached
def key_after(start, count):
    source, size, keys = tasks.enumerator(method, band), 1 << 24, []
    while len(keys) <= count:
        keys, size = source.candidates(start, start + size, band.floor, None)[0], 2 * size
        keys = sorted(keys[keys >= start].tolist())
    return keys[count]
run(0, key_after(0, {warm}))
stop = key_after(2**39, {count})
"""
SIEVE_ALONE = "from circulants._lift.norms.class_test import DEGREES; DEGREES.clear()"


def one_core() -> None:
    for n, (floor, count, least) in SLICES.items():
        code = "run(2**39, stop)"
        peer = {"PYTHONPATH": sys.argv[1]} if sys.argv[1:] else {}
        setup = partial(SETUP.format, n=n, floor=floor, count=count)
        slow, _ = in_new_process(code, setup(change="" if peer else SIEVE_ALONE, warm=3), **peer)
        fast, _ = in_new_process(code, setup(change="", warm=count))
        note = f"{duration(slow)} and {duration(fast)}"
        report(f"n = {n}: times as fast", slow / fast, least=least, note=note)


def pace(n: int, workers: Workers, seconds: float) -> float:
    """Profiles a second, as the slope of their count, once the tasks have their full size."""
    method, marks = Profiles(Goal(n, "pm1")), {}
    band = Band(*(method.goal.bound * SLICES[n][0] // parts for parts in (100, 99)))
    began = time.perf_counter()
    with workers.started() as queue:
        for state, _ in advance(method, State(band, ((0, method.keys),), Best(), 0), queue):
            if (now := time.perf_counter() - began) > seconds:
                break
            marks.setdefault(state.visited, now)
    counts = [count for count in marks if marks[count] > seconds / 6]
    return np.polyfit([marks[count] for count in counts], counts, 1)[0]


def two_workers() -> None:
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for n in 67, 71:
            pools = Workers(1), Workers(2), Workers(2, pool)
            for workers in pools[::2]:
                pace(n, workers, 4)  # Loads the kernels, and writes the programs for factoring.
            one, threads, processes = (pace(n, workers, 9) for workers in pools)
            note = f"{duration(1 / one)} a profile; two threads: {threads / one:.2f}"
            report(
                f"n = {n}: two processes against one worker", processes / one, least=1.7, note=note
            )


if __name__ == "__main__":
    one_core()
    two_workers()
