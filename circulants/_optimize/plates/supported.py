"""A mask with no islands, by a relaxation in which a cell crosses zero only if it may be flipped.

The plate starts closed and follows the soft signs, so it has no island at any step. A cell that
may not be flipped is held at its wall, as it would otherwise pass for half open.
"""

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.jit import kernel
from circulants._optimize.leaders import Leaders, Runner
from circulants._optimize.plates import topology
from circulants._optimize.plates.topology import Plate, flip, may_flip
from circulants._optimize.problem import Problem
from circulants._optimize.relaxed import relaxation
from circulants._optimize.relaxed.relaxation import Run
from circulants._workers.tasks import stop_if_abandoned

# To relink at every step, or at every 16th, gave the same masks.
_RELINK_STEPS = 8
# What the plate adds to a step, for each cell.
_CELL_SECONDS = 1.7e-8
# A run gains little after its usual steps. A small plate may get stuck, and needs several runs.
_FEWEST_STEPS, _USUAL_STEPS, _SMALL_PLATE, _RUNS_IF_SMALL = 60, 4000, 100, 24
_WARMTH, _RUNS_AT_ONCE = 0.5, 16


@kernel
def _follow(plate: Plate, signs: Array, speeds: Array) -> None:
    for cell in range(len(signs)):
        wall = 1.0 if plate.opened[cell] else -1.0
        if signs[cell] == wall:
            continue
        if not may_flip(plate, cell):
            signs[cell], speeds[cell] = wall, 0
        elif (signs[cell] > 0) != plate.opened[cell]:
            flip(plate, cell)


def _plate(problem: Problem, run: Run) -> Plate:
    return topology.new_plate(run.signs.reshape(problem.shape) > 0)


def _begin(problem: Problem, rng: np.random.Generator, start: Array | None = None) -> Run:
    if start is None:
        run = relaxation.begin(problem, rng)
        return run._replace(signs=-np.abs(run.signs))
    return relaxation.begin(problem, rng, start, _WARMTH)


def _advance(problem: Problem, run: Run, steps: range, total: int) -> Run:
    plate = _plate(problem, run)

    def constrain(signs: Array, speeds: Array, index: int) -> None:
        if index % _RELINK_STEPS == 0:
            topology.relink(plate)
        _follow(plate, signs, speeds)

    return relaxation.advance(problem, run, steps, total, constrain)


def _harden(problem: Problem, run: Run) -> Array:
    """The plate, brought to its weight if flips allow that. Each gradient serves a quarter."""
    plate, rng = _plate(problem, run), np.random.default_rng(0)
    while surplus := int(plate.opened.sum()) - run.weight:
        stop_if_abandoned()
        able = np.flatnonzero(plate.opened == (surplus > 0))
        gains = relaxation.flip_gains(problem, plate.opened, rng)
        topology.relink(plate)
        if not topology.flip_some(plate, able[np.argsort(-gains[able])], abs(surplus) // 4 + 1):
            break
    return plate.opened.reshape(problem.shape)


def warm_up(problem: Problem) -> None:
    small = Problem((4, 4), "01", 5, "det", None, self_supporting=True)
    run = _begin(small, np.random.default_rng(0))
    _harden(small, run)
    _advance(small, run, range(1), 1)


def search(
    problem: Problem, rng: np.random.Generator, runner: Runner, seconds: float, starts: list[Array]
) -> None:
    """What it finds is offered to the runner."""
    cost = relaxation.step_seconds(problem) + _CELL_SECONDS * problem.cells
    count = max(round(seconds / cost / _USUAL_STEPS), 1)
    if problem.cells <= _SMALL_PLATE:
        count = max(count, _RUNS_IF_SMALL)
    steps, leaders = max(int(seconds / cost / count), _FEWEST_STEPS), Leaders(problem, runner)
    for first in range(0, count, _RUNS_AT_ONCE):
        batch = range(first, min(first + _RUNS_AT_ONCE, count))
        runs = [_begin(problem, rng, starts[i] if i < len(starts) else None) for i in batch]
        relaxation.complete(leaders, runs, steps, _advance, _harden, cost)
