"""One run of the tabu search: over the orbits of a symmetry, or over some cells of a pattern."""

import math
from typing import NamedTuple

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.buffers import aligned
from circulants._compiled.jit import kernel
from circulants._compiled.simd import SINGLE_LANES
from circulants._optimize.problem import Problem, half_spectrum_copies
from circulants._optimize.relaxed.relaxation import fit_weight, flip_gains
from circulants._optimize.walks import tabu
from circulants._workers.tasks import stop_if_abandoned

# A product of this many powers fits a single.
_LONGEST_RUN = 32
# In units of the mean power. Past the second, singles lose the little that flatness adds.
_LEAST_FLOOR, _LARGEST_FLOOR = 1e-7, 8.0
# The bonus and the barrier of a weight that is not allowed, and the least that a single may hold.
_FORBIDDEN, _BARRIER, _LEAST_BONUS = -1e20, -1e30, -1e28
# A flip is tabu for up to this many steps, times the root of the number of variables.
_TENURE = 1.5
_SCATTER_STEPS = 60  # for each variable
# A polish goes back to its best after so many steps. Its table has up to so many cells and entries.
_POLISH_STEPS, _LONGEST_SHORTLIST, _LARGEST_TABLE = 60, 192, 1 << 23

# Nanoseconds for a step of a walk, for each variable and frequency in it, and for each vector.
_STEP_NS, _VARIABLE_NS, _FREQUENCY_NS = 50, 2.4, 1.5
_VECTOR_NS, _UNCACHED_VECTOR_NS, _VECTORS_IN_CACHE = 1.55, 2.4, 4000
# And to set a walk up, for each cell's wave at each frequency, and for each cell of the pattern.
_SETUP_NS, _WAVE_NS, _CELL_NS = 700_000, 5, 300


class Space(NamedTuple):
    """Patterns with one variable for each orbit. Cells and frequencies have flat indices."""

    cells: Array
    orbits: Array  # for each of those cells: its variable
    frequencies: Array  # one from each class with equal powers, as an index into `rfftn`
    copies: Array  # the size of each class
    signs: Array | None = None  # for each of the cells: whether it is the opposite of its variable

    @property
    def variables(self) -> int:
        return int(self.orbits.max()) + 1

    @property
    def step_seconds(self) -> float:
        """This and the next are a model, fitted to timings, so that no clock decides the work."""
        blocks, frequencies = math.ceil(self.variables / SINGLE_LANES), len(self.frequencies)
        per_vector = _VECTOR_NS if blocks * frequencies < _VECTORS_IN_CACHE else _UNCACHED_VECTOR_NS
        scoring = frequencies * (per_vector * blocks + _FREQUENCY_NS)
        return 1e-9 * (_STEP_NS + _VARIABLE_NS * self.variables + scoring)

    def setup_seconds(self, cells: int) -> float:
        return 1e-9 * (
            _SETUP_NS + _WAVE_NS * len(self.cells) * len(self.frequencies) + _CELL_NS * cells
        )


def space_of(problem: Problem, cells: Array) -> Space:
    copies = half_spectrum_copies(problem.shape).ravel()
    return Space(cells, np.arange(len(cells)), np.arange(1, len(copies)), copies[1:])


@kernel
def _add_waves(places: Array, frequencies: Array, waves: Array, columns: Array) -> None:
    """A place is (variable, sign, x, y). A frequency is (its steps for x and y), in `waves`."""
    period = len(waves)
    for place in places:
        column, lane = columns[place[0] // SINGLE_LANES], place[0] % SINGLE_LANES
        for j in range(len(frequencies)):
            phase = np.uint64(place[2] * frequencies[j, 0] + place[3] * frequencies[j, 1])
            wave = waves[phase % np.uint64(period)]
            column[j, 0, lane] += place[1] * wave[0]
            column[j, 1, lane] += place[1] * wave[1]


def _columns(
    problem: Problem, space: Space, changes: Array, frequencies: Array, unit: float
) -> Array:
    rows, length = (1, *problem.shape)[-2:]
    period = math.lcm(rows, length)
    angles = np.arange(period) * (-2 * np.pi / period)
    waves = (np.column_stack([np.cos(angles), np.sin(angles)]) / unit).astype(np.float32)
    steps = np.column_stack(np.divmod(frequencies, length // 2 + 1)) * [
        period // rows,
        period // length,
    ]
    places = np.column_stack([space.orbits, changes, *np.divmod(space.cells, length)])
    blocks = math.ceil(space.variables / SINGLE_LANES)
    columns = aligned((blocks, len(frequencies), 2, SINGLE_LANES), np.float32)
    _add_waves(places, steps, waves, columns)
    return columns


def _runs(copies: Array) -> Array:
    begins = np.flatnonzero(np.diff(copies, prepend=0))
    ends = [*begins[1:], len(copies)]
    runs = (np.arange(*span, _LONGEST_RUN) for span in zip(begins, ends, strict=True))
    return np.concatenate([*runs, [len(copies)]])


def _guidance(problem: Problem, exact_weight: bool) -> tuple[float, float, Array, Array]:
    """The unit of power, the floor in that unit, and each weight's bonus and barrier."""
    target, weights = problem.best_weights[0], np.arange(problem.cells + 1.0)
    mean = max(problem.mean_power(target), 0.5)
    wanted = 1 / (problem.snr * problem.gain * mean) if problem.snr else 0.0
    floor = min(max(wanted, _LEAST_FLOOR), _LARGEST_FLOOR)
    unit = mean * (1 + floor)
    flat = (problem.mean_power(weights) + floor * mean) / unit
    guide = (problem.cells - 1) * (1 - 1 / flat if problem.objective == "noise" else np.log(flat))
    misses = np.abs(weights - target)
    if problem.weight is None:
        # The bonus brings a flat spectrum's score to the true one, in the units of the walk.
        scale = (
            problem.gain * unit
            if problem.objective == "noise"
            else max((1 + wanted) / (1 + floor), 1) ** 2
        )
        true = problem.flat_score(weights)
        bonus, barrier = scale * (true - true[target]) - guide, np.zeros_like(weights)
    elif exact_weight:  # Out by one and back, which makes a swap.
        bonus, barrier = (
            _FORBIDDEN * np.maximum(misses - 1, 0) - guide,
            np.where(misses > 0, _BARRIER, 0.0),
        )
    else:  # About what it will cost to mend the weight.
        bonus, barrier = -misses * (problem.cells / mean / (1 + floor) ** 2) - guide, 0 * weights
    return (
        unit,
        floor / (1 + floor),
        np.maximum(bonus, _LEAST_BONUS).astype("f4"),
        barrier.astype("f4"),
    )


def _walk(problem: Problem, space: Space, start: Array, pace: tabu.Pace) -> Array:
    variables, order = space.variables, space.copies.argsort(kind="stable")
    frequencies, copies = space.frequencies[order], space.copies[order]
    unit, floor, bonus, barrier = _guidance(problem, exact_weight=variables == len(space.cells))
    changes = 1 - 2 * start.ravel()[space.cells].astype(np.int64)
    halfway = start.astype(float)
    halfway.flat[space.cells] = 0.5
    if space.signs is not None:  # The cells that no orbit can hold are taken to be halfway too.
        halfway[:] = 0.5
    centre = np.fft.rfftn(halfway).ravel()[frequencies] / math.sqrt(unit)
    runs = _runs(copies)
    landscape = tabu.Landscape(
        columns=_columns(problem, space, changes, frequencies, math.sqrt(unit)),
        centre=np.column_stack([centre.real, centre.imag]),
        runs=runs,
        copies=copies[runs[:-1]].astype(np.float32),
        floor=np.float32(floor),
        reciprocal=problem.objective == "noise",
        bonus=bonus,
        barrier=barrier,
    )
    walker = tabu.Walker(
        flipped=np.zeros(variables, np.int64),
        best=np.zeros(variables, np.int64),
        gains=np.bincount(space.orbits, changes).astype(np.int64),
        free_at=np.zeros(variables, np.int64),
        scores=aligned((len(landscape.columns) * SINGLE_LANES,), np.float32),
        spectrum=np.zeros((len(frequencies), 2), np.float32),
    )
    stop_if_abandoned()
    tabu.walk(landscape, walker, int(start.sum()), pace)
    found = start.copy()
    found.flat[space.cells] ^= walker.best[space.orbits] > 0
    return found


def _tenure(variables: int) -> int:
    return round(_TENURE * math.sqrt(variables))


def explore(problem: Problem, space: Space, base: Array | None, steps: int, seed: int) -> Array:
    """From a random pattern of the space. Cells outside it are random, or those of `base`."""
    rng, target = np.random.default_rng(seed), problem.best_weights[0]
    if space.signs is None:
        start = rng.permutation(problem.cells) < target
    else:
        start = rng.random(problem.cells) < target / problem.cells if base is None else base.copy()
        values = rng.random(space.variables) < target / problem.cells
        start[space.cells] = values[space.orbits] ^ space.signs
    pace = tabu.Pace(
        steps, _tenure(space.variables), steps + 1, _SCATTER_STEPS * space.variables, seed
    )
    return fit_weight(problem, _walk(problem, space, start.reshape(problem.shape), pace), rng)


def shortlist_size(problem: Problem) -> int:
    return min(
        problem.cells, _LONGEST_SHORTLIST, max(2 * _LARGEST_TABLE // problem.cells, SINGLE_LANES)
    )


def polish(problem: Problem, pattern: Array, steps: int, seed: int) -> Array:
    """Short walks from the best pattern so far, over the cells that most want to be flipped."""
    rng, size = np.random.default_rng(seed), shortlist_size(problem)
    ranked = np.argsort(-flip_gains(problem, pattern, rng))
    stop_if_abandoned()
    opened = pattern.ravel()[ranked]
    # Open and closed cells take turns, while there are both.
    turns = np.where(opened, opened.cumsum(), (~opened).cumsum())
    space = space_of(problem, ranked[turns.argsort(kind="stable")[:size]])
    return _walk(
        problem,
        space,
        pattern,
        tabu.Pace(steps, _tenure(size), _POLISH_STEPS, steps + size + 1, seed),
    )
