"""Large patterns, all cells at once: soft signs that roll uphill, and are pushed to -1 and +1.

Each step takes the score's gradient by two FFTs. The signs have momentum, stop dead at the walls,
and keep their sum. The push to the walls grows slowly, so the spectrum stays flat as they harden.
This is the ballistic simulated bifurcation of Goto and others (2021), with the weight held fixed.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.jit import rough_kernel
from circulants._optimize.budget import JOB_SECONDS
from circulants._optimize.leaders import Job, Leaders
from circulants._optimize.problem import Problem
from circulants._optimize.relaxed import transforms
from circulants._workers.tasks import stop_if_abandoned

_MOMENTUM = 0.97
# The size of a step and the last push, by whether the objective is the steep one, "noise". The push
# begins at a small share of that. They were tuned on masks of 4096 cells to a million.
_SCHEDULES, _FIRST_PUSH = {False: (0.7, 0.7), True: (0.3, 1.0)}, 0.06
# Powers are in units of their mean. The gradient of a much smaller one would be all noise.
_DAMPING, _LARGEST_DAMPING = 0.1, 2.0


class Run(NamedTuple):
    """The state between two segments."""

    signs: Array
    speeds: Array
    weight: int
    warmth: float  # how much of the schedule is skipped, to keep what is good in a start


class _Step(NamedTuple):
    size: Any
    push: Any
    mean: Any


def step_seconds(problem: Problem) -> float:
    """A model, so that the work does not depend on any clock."""
    per_cell = 3 + 0.8 * math.log2(problem.cells) * transforms.slowness(problem.shape)
    return 5e-5 * len(problem.shape) + 1e-9 * problem.cells * per_cell * (
        1 if problem.cells < 1 << 17 else 1.3
    )


@rough_kernel
def _reweigh(spectrum: Array, damping: Any, steep: bool) -> None:
    """Turn a flat array of real and imaginary parts into the spectrum of the gradient.

    The part along the signs themselves is left out, as the push takes its place.
    """
    one, count = np.float32(1), len(spectrum) // 2
    total = along = np.float32(0)
    for j in range(2 * count):
        total += spectrum[j] * spectrum[j]
    scale = np.float32(count) / (total + np.float32(1e-20))
    for j in range(count):
        power = (spectrum[2 * j] ** 2 + spectrum[2 * j + 1] ** 2) * scale
        slope = one / (power + damping)
        along += power * slope * (np.sqrt(slope) if steep else one)
    along /= np.float32(count)
    for j in range(count):
        slope = one / ((spectrum[2 * j] ** 2 + spectrum[2 * j + 1] ** 2) * scale + damping)
        factor = slope * (np.sqrt(slope) if steep else one) - along
        spectrum[2 * j] *= factor
        spectrum[2 * j + 1] *= factor


@rough_kernel
def _roll(signs: Array, speeds: Array, gradient: Array, step: _Step, shift: Any) -> Any:
    """Move, then shift all the signs so that their sum is right once they are clipped."""
    one = np.float32(1)
    for i in range(len(signs)):
        force = gradient[i] + step.push * (signs[i] - step.mean)
        speeds[i] = np.float32(_MOMENTUM) * speeds[i] + step.size * force
        signs[i] += speeds[i]
    low, high = np.float32(-9), np.float32(9)
    for _ in range(12):  # Newton's method, inside a bracket.
        excess = inside = np.float32(0)
        for i in range(len(signs)):
            moved = signs[i] - shift
            excess += min(max(moved, -one), one) - step.mean
            inside += one if abs(moved) < one else np.float32(0)
        if abs(excess) < 0.5 + 1e-5 * len(signs):
            break
        low, high = (shift, high) if excess > 0 else (low, shift)
        shift += excess / max(inside, one)
        shift = shift if low < shift < high else (low + high) / np.float32(2)
    for i in range(len(signs)):
        moved = signs[i] - shift
        speeds[i] = speeds[i] - shift if abs(moved) < one else np.float32(0)
        signs[i] = min(max(moved, -one), one)
    return shift


def _gradient(problem: Problem, signs: Array) -> Array:
    mean = problem.gain * max(problem.mean_power(problem.best_weights[0]), 0.5)
    damping = min(_DAMPING + (1 / (problem.snr * mean) if problem.snr else 0), _LARGEST_DAMPING)
    spectrum = transforms.forward(signs.reshape(problem.shape))
    spectrum.flat[0] = 0
    _reweigh(spectrum.view(np.float32).ravel(), np.float32(damping), problem.objective == "noise")
    # The slope falls with the square of the damping, and the schedule is made for the least.
    spectrum *= np.float32(((1 + damping) / (1 + _DAMPING)) ** 2)
    return transforms.inverse(spectrum, problem.shape).ravel()


def flip_gains(problem: Problem, pattern: Array, rng: np.random.Generator) -> Array:
    """For each cell, about how much a flip would raise the score. Ties are broken at random."""
    signs = 2 * pattern.ravel().astype(np.float32) - 1
    return np.asarray(-signs * _gradient(problem, signs) + rng.normal(0, 1e-3, problem.cells))


def fit_weight(problem: Problem, pattern: Array, rng: np.random.Generator) -> Array:
    """The pattern with the cells flipped that it takes to give it the problem's weight."""
    surplus = 0 if problem.weight is None else int(pattern.sum()) - problem.weight
    if not surplus:
        return pattern
    able = np.flatnonzero(pattern.ravel() == (surplus > 0))
    fitted = pattern.copy()
    fitted.flat[able[np.argsort(-flip_gains(problem, pattern, rng)[able])[: abs(surplus)]]] ^= True
    return fitted


def begin(
    problem: Problem, rng: np.random.Generator, start: Array | None = None, warmth: float = 0
) -> Run:
    weight = problem.best_weights[0] if start is None else int(start.sum())
    centre = 2 * weight / problem.cells - 1 if start is None else 1.8 * start.ravel() - 0.9
    signs = (centre + rng.normal(0, 0.1, problem.cells)).astype(np.float32)
    return Run(signs, np.zeros_like(signs), weight, warmth)


def advance(
    problem: Problem,
    run: Run,
    steps: range,
    total: int,
    constrain: Callable[[Array, Array, int], None] | None = None,
) -> Run:
    """`constrain` may change the signs and speeds after each step, given its index."""
    signs, speeds, shift = run.signs.copy(), run.speeds.copy(), np.float32(0)
    size, last_push = _SCHEDULES[problem.objective == "noise"]
    for index in steps:
        stop_if_abandoned()
        progress = run.warmth + (1 - run.warmth) * index / total
        push = last_push * (_FIRST_PUSH + (1 - _FIRST_PUSH) * progress)
        step = _Step(*np.array([size, push, 2 * run.weight / problem.cells - 1], np.float32))
        shift = np.float32(_roll(signs, speeds, _gradient(problem, signs), step, shift))
        if constrain:
            constrain(signs, speeds, index)
    return run._replace(signs=signs, speeds=speeds)


def harden(problem: Problem, run: Run) -> Array:
    pattern = np.zeros(problem.cells, bool)
    pattern[np.argsort(-run.signs, kind="stable")[: run.weight]] = True
    return pattern.reshape(problem.shape)


def complete(
    leaders: Leaders,
    runs: list[Run],
    total: int,
    advance: Callable[[Problem, Run, range, int], Run] = advance,
    harden: Callable[[Problem, Run], Array] = harden,
    cost: float | None = None,
) -> None:
    """Take each run through its steps, a short job at a time, and enter what it hardens to."""
    problem, runner = leaders.problem, leaders.runner
    cost = cost or step_seconds(problem)
    length = math.ceil(JOB_SECONDS / cost)
    for first in range(0, total, length):
        steps = range(first, min(first + length, total))
        calls = (partial(advance, problem, run, steps, total) for run in runs)
        runs = list(runner.run(Job(cost * len(steps), call) for call in calls))
        runner.offer_draft(problem, partial(harden, problem, runs[0]))
    leaders.attempt(Job(0.0, partial(harden, problem, run)) for run in runs)
