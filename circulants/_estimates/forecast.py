"""How long a search will take: `search_cost`, the bar's time left, and one warning."""

import logging
import math
import time
from concurrent.futures import Future
from functools import partial

from circulants._arithmetic.alphabets import AlphabetLike
from circulants._display.progress import Progress, Stage, duration
from circulants._estimates import costs
from circulants._optimize.api import optimize
from circulants._search.by_profiles.method import Profiles
from circulants._search.goal import Goal, checked_goal
from circulants._search.interface import Band, Method
from circulants._search.methods import choose
from circulants._search.scheduler import advance
from circulants._search.state import State
from circulants._workers.tasks import TaskQueue, Workers, stop_if_abandoned

_WARN_AFTER_SECONDS, _WARN_ABOVE_SECONDS = 60.0, 3600.0
# Later bands are first sampled at these times: for a bar, once any processes are at work, or else
# in time for the warning. They are sampled again at the third interval: once to replace that
# quick sample, as a resumed band can last for hours, and then only in a new band.
_SAMPLE_FOR_BAR, _SAMPLE_FOR_WARNING, _SAMPLE_AGAIN = 10.0, 45.0, 300.0
# The time for each band that is sampled: in a search's first sample, and in any other.
_QUICK_SAMPLE, _CAREFUL_SAMPLE = 0.1, 0.25
# `search_cost` first runs the search for so long, which is enough for most.
_TRIAL_SECONDS = 2.0
_SETTLING_SECONDS = 3.0


def _best_known(goal: Goal) -> int:
    """The value down to which the search will have to go, at worst."""
    from circulants import tables  # A short search does not load them.

    if goal.weight is None:
        return tables.best_known(goal.alphabet)[goal.n].value
    return optimize(
        goal.n, goal.alphabet, weight=goal.weight, effort=0.3, rng=0, workers=1, progress=False
    ).value


def _advice(goal: Goal, has_checkpoint: bool) -> list[str]:
    from circulants import tables

    advice = [] if has_checkpoint else ["With checkpoint=, it could be stopped and resumed."]
    if goal.weight is None and goal.n in tables.known(goal.alphabet):
        return [*advice, f"tables.known({goal.alphabet!r})[{goal.n}] already has its result."]
    return [*advice, "optimize finds a good row in seconds, without a proof."]


def _bands_below(method: Profiles, state: State) -> tuple[list[Band], int]:
    """The bands that will follow this one, at worst, and the value at which they end."""
    level = max(_best_known(method.goal), state.best.value)
    return costs.bands_down_to(method, state.band, level), level


def _seconds_below(method: Profiles, state: State, seconds: float) -> float:
    """A task for a worker. At a fixed weight it runs `optimize`, which may have to be compiled."""
    from circulants._compiled.jit import on_compile

    with on_compile(stop_if_abandoned):
        later = _bands_below(method, state)
    return costs.at_this_pace(partial(costs.band_seconds, method, *later, seconds))


class Forecast:
    """The `Observer` of a running search, which says how many seconds it has left."""

    def __init__(self, method: Method, queue: TaskQueue, bar: Progress, has_checkpoint: bool):
        self._method, self._queue, self._has_checkpoint = method, queue, has_checkpoint
        self._bar, self._began, self._warned = bar, time.monotonic(), False
        self._sample_from = self._began + (_SAMPLE_FOR_BAR if bar.enabled else _SAMPLE_FOR_WARNING)
        self._sample: tuple[int, Future[float]] | None = None  # the floor, and the task
        self._samples = 0
        self._band: Band | None = None
        self._stage = Stage(self._began, 0.0)
        # The seconds for the bands below a floor, once they are known, and when those bands began.
        self._floor, self._later, self._later_began = math.inf, math.inf, math.inf

    def _sample_later_bands(self, state: State, now: float) -> None:
        """A worker does it, so it is timed as the search will be, and the caller stays idle."""
        method = self._method
        due = now >= self._sample_from and (self._samples < 2 or state.band.floor < self._floor)
        if due and isinstance(method, Profiles):
            self._sample_from = math.inf
            seconds = _CAREFUL_SAMPLE if self._samples else _QUICK_SAMPLE
            self._samples += 1
            task = partial(_seconds_below, method, state, seconds)
            self._sample = state.band.floor, self._queue.submit_aside(task)
        if self._sample and self._sample[1].done():
            (floor, future), self._sample = self._sample, None
            self._floor, self._later = floor, future.result() / self._queue.workers
            self._sample_from, self._later_began = now + _SAMPLE_AGAIN, math.inf

    def _in_this_band(self, state: State, done: float, now: float) -> float | None:
        if self._band != state.band:
            self._band, self._stage = state.band, Stage(now, done)
        # A band's first tasks are tiny, and say nothing of its pace.
        if now - self._stage.began < _SETTLING_SECONDS and done < 0.5:
            return None
        return self._stage.seconds_left(now, done)

    def _with_later_bands(self, state: State, in_this_band: float, now: float) -> float:
        try:
            self._sample_later_bands(state, now)
        except Exception:  # No fault in an estimate may cost the search.
            logging.getLogger("circulants").debug("no estimate", exc_info=True)
        if state.band.floor >= self._floor:
            return in_this_band + self._later
        self._later_began = min(self._later_began, now)
        return max(in_this_band, self._later - (now - self._later_began))

    def __call__(self, state: State, done: float) -> float | None:
        """`done` is the share of the band. None while there is nothing to go by."""
        now = time.monotonic()
        left = self._in_this_band(state, done, now)
        if state.best.value < state.band.floor:  # Otherwise this band is the last.
            left = self._with_later_bands(state, left or 0.0, now)
        if left is None or left == math.inf:
            return None
        if now - self._began >= _WARN_AFTER_SECONDS and left >= _WARN_ABOVE_SECONDS:
            self._warn_once(left)
        return left

    def _warn_once(self, seconds: float) -> None:
        if not self._warned:
            self._warned, goal = True, self._method.goal
            advice = " ".join(_advice(goal, self._has_checkpoint))
            self._bar.clear()
            logging.getLogger("circulants").warning(
                "The search for %s may need about %s more. %s", goal, duration(seconds), advice
            )


def search_cost(n: int, alphabet: AlphabetLike = "01", *, weight: int | None = None) -> float:
    """About how many seconds `search` would take with these arguments, on one core of this machine.

    It runs the start of the search, and times samples of the rest, within 30 s. Where the maximum
    is stored, it is good to a factor of 3. Elsewhere it is the cost down to the best known row,
    which errs on the high side. Compiling is not counted.

    Examples:
        >>> search_cost(30) < 60
        True
    """
    method = choose(checked_goal(n, alphabet, weight), "auto")
    method.prepare()
    began, first = time.perf_counter(), State.initial(method)
    with Workers(1).started(method.prepare) as queue:
        for state, _ in advance(method, first, queue):
            spent = time.perf_counter() - began
            if state.finished or spent > _TRIAL_SECONDS:
                break
    if state.finished:
        return spent
    if not isinstance(method, Profiles):
        return costs.necklace_seconds(method, state.level, _TRIAL_SECONDS)
    later, level = _bands_below(method, state)
    return spent + costs.band_seconds(method, [state.band, *later], level, _CAREFUL_SAMPLE)
