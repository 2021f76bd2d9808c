"""The default workers beside one worker and an explicit pool, on a slice of order 71.

python benchmarks/workers.py [about how many seconds the slice should take on one core]
"""

import math
import sys
import tempfile
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from measure import report, seconds

from circulants import optimize, search, tables
from circulants._search.by_profiles.method import Profiles
from circulants._search.checkpoint import Checkpoint
from circulants._search.goal import Goal
from circulants._search.interface import Band, Best
from circulants._search.state import State
from circulants._workers import default
from circulants._workers.machine import usable_cores

# About how long the band just above the maximum takes on one core.
BAND_SECONDS = 2400


def search_slice(share: float, **options: object) -> tuple[float, float]:
    """The seconds on the clock, and the caller's share of a core after the first 15 of them."""
    known, method = tables.known("pm1")[71], Profiles(Goal(71, "pm1"))
    band, best = Band(known.value, known.value * 101 // 100), Best.among(known.classes, method.goal)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "slice.json"
        Checkpoint(path).claim(method, State(band, ((0, int(share * method.keys)),), best, 0))
        marks = []
        (timer := threading.Timer(15, lambda: marks.append(time.process_time()))).start()
        taken = seconds(lambda: search(71, "pm1", checkpoint=path, progress=False, **options))
        timer.join()
    return taken, (time.process_time() - marks[0]) / (taken - 15)


def main(share: float) -> None:
    cores = usable_cores()
    Profiles(Goal(71, "pm1")).prepare()
    plain, caller = search_slice(share)
    one, _ = search_slice(share, workers=1)
    with ProcessPoolExecutor(cores, get_context("spawn")) as pool:
        pooled, _ = search_slice(share, workers=cores, executor=pool)
    note = f"{one:.0f} s and {plain:.0f} s"
    report(f"n = 71: {cores} cores against one", one / plain, least=0.9 * cores, note=note)
    report("  against an explicit pool", pooled / plain, least=0.95)
    report("  the caller, in % of a core for each worker", 100 * caller / cores, most=1)

    long_seconds, jobs = default.LONG_SECONDS, {}
    jobs["search(63, 'pm1')"] = lambda: search(63, "pm1")
    jobs["search(80)"] = lambda: search(80)
    for n in 150, 1000, 2**20:
        jobs[f"optimize({n})"] = lambda n=n: optimize(n, effort=8 if n < 2**20 else 2, rng=0)
    for n in 63, 80:
        Profiles(Goal(n, "01")).prepare()
    optimize(150, effort=0.01)
    for name, job in jobs.items():
        times = []
        for default.LONG_SECONDS in math.inf, long_seconds:
            times.append(seconds(job))
        note = f"{times[0]:.1f} s and {times[1]:.1f} s"
        report(f"{name}: seconds more than on threads", times[1] - times[0], most=3, note=note)


if __name__ == "__main__":
    main(float(sys.argv[1] if sys.argv[1:] else 240) / BAND_SECONDS)
