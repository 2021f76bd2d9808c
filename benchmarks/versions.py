"""Each order of the search beside another version of the library, on one core.

    python benchmarks/versions.py FOLDER [orders]

FOLDER is a checkout. Small orders are searched whole. Of a larger one, both versions take the same
slice of keys, in the band of its least proved bound. The class test's orders have class_group.py.
"""

import sys
from concurrent.futures import Executor, ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean, median

from measure import duration, report, seconds

LARGEST_WHOLE, KEYS = 52, 1 << 40
ORDERS = [n for n in range(24, 82) if n not in (67, 71, 73, 79)]
SLICE_SECONDS, RACE_SECONDS, FEWEST_ROUNDS = 0.05, 2, 7
NOISE = 0.1  # Give this checkout as FOLDER to see it.


# These three run in a process for each version, so they import the library late.
def use(folder: str) -> None:
    sys.path.insert(0, folder)
    import circulants

    assert Path(circulants.__file__).is_relative_to(folder)


def least_bound(n: int, alphabet: str) -> int:
    from circulants import tables

    return tables.best_known(alphabet)[n].upper


def timed(n: int, alphabet: str, level: int, keys: int) -> float:
    from circulants import search
    from circulants._search.by_profiles.method import Profiles
    from circulants._search.goal import Goal
    from circulants._search.interface import Band, Task

    if n <= LARGEST_WHOLE:
        return seconds(lambda: search(n, alphabet, workers=1, progress=False))
    method, band = Profiles(Goal(n, alphabet)), Band(level, level + level // 50)

    def run_slice() -> None:
        start = 0
        while start < keys:
            start = method.run(Task(band, start, keys, level)).reached

    return seconds(run_slice)


def speedup(ours: Executor, theirs: Executor, n: int, alphabet: str) -> float:
    job, keys = (timed, n, alphabet, ours.submit(least_bound, n, alphabet).result()), 1
    for version in ours, theirs:  # Compiles, or loads the kernels.
        version.submit(*job, keys).result()
    while n > LARGEST_WHOLE and keys < KEYS and ours.submit(*job, keys).result() < SLICE_SECONDS:
        keys *= 4
    times = []
    while len(times) < FEWEST_ROUNDS or sum(map(sum, times)) < RACE_SECONDS:
        times.append([version.submit(*job, keys).result() for version in (ours, theirs)])
    # The machine's pace drifts, so only the two times of one round are compared.
    ratio = median(old / new for new, old in times)
    print(f"n = {n} over {alphabet}: {ratio:.2f}, in {duration(min(times)[0])}", flush=True)
    return ratio


def main() -> None:
    here, there = Path(__file__).resolve().parents[1], Path(sys.argv[1]).resolve()
    orders, context = list(map(int, sys.argv[2:])) or ORDERS, get_context("spawn")
    with (
        ProcessPoolExecutor(1, context, use, (str(here),)) as ours,
        ProcessPoolExecutor(1, context, use, (str(there),)) as theirs,
    ):
        found = {(n, a): speedup(ours, theirs, n, a) for n in orders for a in ("01", "pm1")}
        # The lowest of a hundred ratios are mostly noise, so those orders are raced afresh.
        again = {job: speedup(ours, theirs, *job) for job in sorted(found, key=found.get)[:5]}
    slowest = min(again, key=again.get)
    report("times as fast: geometric mean", geometric_mean(found.values()))
    report("times as fast: least", again[slowest], least=1 - NOISE, note=str(slowest))


if __name__ == "__main__":
    main()
