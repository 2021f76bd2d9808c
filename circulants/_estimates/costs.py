"""Estimating the core-seconds of a search, by timing samples of its keys.

An estimate may run as a task, and stops if that is abandoned. Nothing that it finds is kept.
"""

import math
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from time import perf_counter, thread_time
from typing import NamedTuple

import numpy as np

from circulants._arithmetic.modular import is_prime
from circulants._arithmetic.types import Array
from circulants._display.watchers import Watcher
from circulants._search.by_necklaces.method import WeightedNecklaces
from circulants._search.by_profiles.method import Profiles
from circulants._search.interface import Band, Method, Task
from circulants._workers.tasks import stop_if_abandoned

# Bands are timed at intervals of this share of their value. The cost grows up to fourfold in one.
_INTERVAL = 0.05
# The last band, which has most of the cost, gets this many times the sample of an early one.
# Each before it gets half as much as the next.
_LAST_BAND = 10
# Sampling ends with a band that overruns by the first, or after the second in all. The later bands
# are then extrapolated. A lift that overruns by the third is broken off.
_SLOW_SECONDS, _MOST_SECONDS, _PATIENCE_SECONDS = 1.0, 8.0, 4.0
_NECKLACE_SAMPLES = 16
_TICK = 1e-6  # A clock may stand still for a moment, and no time may be 0.

# A wait for a core or for Python's lock must neither count as work nor cut a sample short.
# Windows counts a thread's time too coarsely for that.
_work_clock = perf_counter if sys.platform == "win32" else thread_time


class _TooSlow(Exception):
    pass


def _overrunning(seconds: float) -> Watcher:
    deadline = _work_clock() + seconds + _PATIENCE_SECONDS

    def watch(length: int, done: float) -> None:
        stop_if_abandoned()
        if _work_clock() > deadline:
            raise _TooSlow

    return watch


def necklace_seconds(method: Method, level: int, seconds: float) -> float:
    """For all the necklaces. At `level`, few of them need an exact determinant."""
    cuts, band, spent, visited = method.cuts(), Band(0, method.goal.bound), 0.0, 0
    for position in (np.arange(_NECKLACE_SAMPLES) + 0.5) / _NECKLACE_SAMPLES * (len(cuts) - 1):
        low, high = cuts[int(position) : int(position) + 2]
        start, size, taken = low + int(position % 1 * (high - low)), 1, 0.0
        while taken < seconds / _NECKLACE_SAMPLES / 4 and start < method.keys:
            began = _work_clock()
            outcome = method.run(Task(band, start, min(start + size, method.keys), level))
            start, size, taken = outcome.reached, 4 * size, _work_clock() - began
        spent, visited = spent + taken, visited + outcome.visited
        stop_if_abandoned()
    return spent * (method.total or 0) / max(visited, 1)


class _Listing(NamedTuple):
    """A band's candidates: the seconds to list them all, their number, and a sample to lift."""

    seconds: float
    candidates: float
    sample: Array
    lift: Callable[[Array, Watcher], object]


def _list_band(method: Profiles, band: Band, seconds: float) -> _Listing:
    from circulants._search.by_profiles import tasks

    began, level = _work_clock(), tasks.widened(method, band, band.floor)
    watch = _overrunning(seconds)
    source = tasks.enumerator.__wrapped__(method, band)
    setup, listing, done = _work_clock() - began, 0.0, 0
    found, size = [], method.keys // max(len(source.roots), 1)
    while done < method.keys and listing < seconds / 2:
        began, stop = _work_clock(), min(done + size, method.keys)
        keys, candidates = source.candidates(done, stop, level, watch)
        found.append(candidates[(done <= keys) & (keys < stop)])
        listing, done, size = listing + _work_clock() - began, stop, 2 * size
        stop_if_abandoned()
    sample, scale = np.concatenate(found), method.keys / done
    if is_prime(method.goal.n):  # Neighbours are alike. At other orders they also share their work.
        sample = np.random.default_rng(0).permutation(sample)

    def lift(batch: Array, watch: Watcher) -> object:
        return tasks.best_word(method.goal, source, batch, level, watch)

    return _Listing(max(setup + listing * scale, _TICK), len(sample) * scale, sample, lift)


def _lift_seconds(listing: _Listing, seconds: float) -> float:
    """For one candidate, from ever larger batches."""
    done, size, spent = 0, 1, 0.0
    while done < len(listing.sample) and (left := seconds - spent) > 0:
        batch = listing.sample[done : done + size]
        with suppress(_TooSlow):  # A batch that is broken off counts as done.
            for _ in range(2):  # The first pays for the tables that a search builds only once.
                began = _work_clock()
                listing.lift(batch, _overrunning(left))
        taken = max(_work_clock() - began, _TICK)
        done, spent = done + len(batch), spent + taken
        size = max(min(3 * size, int((seconds - spent) * size / taken)), 1)
        stop_if_abandoned()
    return spent / max(done, 1)


def _interpolated(depths: Sequence[float], timed: dict[int, float]) -> float:
    """The sum over all bands. The cost grows about as a power of the depth, log(top / floor)."""
    x, known = np.log(depths), sorted(timed)
    y = np.log([timed[i] for i in known])
    logs = np.interp(x, x[known], y)
    if known[-1] < len(x) - 1 and len(known) > 1:
        slope = np.polyfit(x[known[-5:]], y[-5:], 1)[0]
        logs += max(slope, 0) * np.maximum(x - x[known[-1]], 0)
    return float(np.exp(logs).sum())


def bands_down_to(method: Method, band: Band, level: int) -> list[Band]:
    """Those after `band`, to the one that holds `level`."""
    bands = [band]
    while bands[-1].floor > level:
        bands.append(method.band(bands[-1].floor - 1))
    return bands[1:]


def band_seconds(method: Profiles, bands: list[Band], level: int, seconds: float) -> float:
    """For a run of bands. Some of them are timed, for about `seconds` each."""
    if bands and bands[-1].floor == 0:
        last = necklace_seconds(WeightedNecklaces(method.goal), level, seconds)
        return last + band_seconds(method, bands[:-1], level, seconds)
    if not bands:
        return 0.0
    depths, listings, spent = [math.log(method.top / band.floor) for band in bands], {}, 0.0
    stride = max(round(_INTERVAL / math.log(bands[0].ceiling / bands[0].floor + 1e-9)), 1)
    for i in sorted({0, *range(len(bands) - 1, 0, -stride)}):
        share = _LAST_BAND * 0.5 ** ((len(bands) - 1 - i) / stride)
        allowed, began = seconds * max(share, 1), _work_clock()
        try:
            listings[i] = _list_band(method, bands[i], allowed)
        except _TooSlow:
            break
        taken = _work_clock() - began
        spent += taken
        stop_if_abandoned()
        if len(listings) > 2 and (taken > allowed + _SLOW_SECONDS or spent > _MOST_SECONDS):
            break
    if not listings:
        return math.inf
    deepest = max(listings.values(), key=lambda listing: (len(listing.sample) > 0, listing.seconds))
    each = _lift_seconds(deepest, _LAST_BAND * seconds)
    return _interpolated(depths, {i: x.seconds + x.candidates * each for i, x in listings.items()})


def at_this_pace(estimate: Callable[[], float]) -> float:
    """The seconds on the clock, if the work is to wait as much as the estimate has."""
    began, worked = perf_counter(), _work_clock()
    return estimate() * (perf_counter() - began + 1) / (_work_clock() - worked + 1)
