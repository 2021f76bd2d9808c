"""Random groups of symmetries, and the patterns that they fix.

A symmetry is an affine map of the cells. It may also complement them all, or every second one.
Any such map permutes the powers, so a pattern that it fixes has few distinct ones, and few
variables. A short walk there goes much deeper, and meets the classical constructions by itself.
"""

import math
import zlib
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from circulants._arithmetic.modular import divisors, totient
from circulants._arithmetic.types import Array
from circulants._compiled.jit import kernel
from circulants._optimize.problem import Problem, half_spectrum_copies, powers
from circulants._optimize.walks.trials import Space

_MOST_GENERATORS = 6
# The shares of the random symmetries that also translate, and that also complement.
_SHIFTED, _TWISTED = 0.25, 0.5
_MOST_VARIABLES, _LARGEST_SETUP = 400, 2e8
# A pattern with about as many distinct powers as variables, as a mirrored one has, is seldom flat.
_FEW_VARIABLES, _MOST_POWERS_PER_VARIABLE = 40, 0.8


class _Symmetry(NamedTuple):
    images: Array
    opposes: Array  # whether each cell is the opposite of its image


def _power(matrix: Array, exponent: int, sides: Array) -> Array:
    result = np.eye(2, dtype=np.int64)
    for bit in f"{exponent:b}":
        result = result @ result % sides[:, None]
        result = result @ matrix % sides[:, None] if bit == "1" else result
    return result


def _automorphism(sides: Array, rng: np.random.Generator) -> Array:
    """Of Z_a x Z_b, as a matrix. A power of a random one has a small order or a small index."""
    shared = math.gcd(*sides)
    while True:
        matrix = rng.integers(0, sides[:, None], (2, 2))
        mixes = (sides // shared)[:, None] * rng.integers(0, shared, (2, 2)) * rng.integers(0, 2)
        matrix = np.where(np.eye(2), matrix, mixes)
        primes = [p for p in divisors(shared) if totient(p) == p - 1]
        exponent = math.lcm(*map(totient, sides.tolist()))
        exponent *= math.lcm(shared, *(p + 1 for p in primes)) if mixes.any() else 1
        if (_power(matrix, exponent, sides) == np.eye(2) % sides[:, None]).all():
            return _power(matrix, int(rng.choice(divisors(exponent))), sides)


def _sides(problem: Problem) -> Array:
    return np.array((1, *problem.shape)[-2:])


def _may_complement(problem: Problem) -> bool:
    """Complements make about half of the cells open."""
    return bool(abs(2 * problem.best_weights[0] - problem.cells) <= 2 * problem.cells**0.5)


def _affine(sides: Array, matrix: Array, shift: Array, twist: Array) -> _Symmetry:
    """Cell (x, y) is the opposite of its image if twist . (x, y, 1) is odd."""
    places = np.indices(tuple(sides)).reshape(2, -1)
    x, y = (matrix @ places + shift[:, None]) % sides[:, None]
    return _Symmetry(x * sides[1] + y, (twist[:2] * (1 - sides % 2) @ places + twist[2]) % 2 == 1)


def _random_symmetry(problem: Problem, rng: np.random.Generator) -> _Symmetry:
    sides = _sides(problem)
    shift, twist = np.zeros(2, np.int64), np.zeros(3, np.int64)
    if rng.random() < _SHIFTED:
        shift = np.array([rng.choice(divisors(side)) for side in sides.tolist()])
    if _may_complement(problem) and rng.random() < _TWISTED:
        twist = rng.integers(0, 2, 3)
    return _affine(sides, _automorphism(sides, rng), shift, twist)


def _involutions(problem: Problem) -> Iterator[_Symmetry]:
    """For a short row, these leave the largest spaces, and are too good to be left to chance."""
    n, signs = problem.cells, (0, 1) if _may_complement(problem) else (0,)
    if len(problem.shape) == 1 and n <= _MOST_VARIABLES:
        units = (u for u in range(1, n) if u * u % n == 1)
        for u, t, odd, all_ in product(units, {0, 1, n // 2}, signs[: 2 - n % 2], signs):
            yield _affine(
                _sides(problem), np.diag([1, u]), np.array([0, t]), np.array([0, odd, all_])
            )


@kernel
def _label(images: Array, opposes: Array, orbits: Array, signs: Array, stack: Array) -> int:
    """Number the orbits, which start as -2. One that would oppose itself gets -1."""
    count = 0
    for first in range(len(orbits)):
        if orbits[first] != -2:
            continue
        orbits[first], signs[first], stack[0] = count, False, first
        done, size, consistent = 0, 1, True
        while done < size:
            cell, done = stack[done], done + 1
            for g in range(len(images)):
                image, sign = images[g, cell], signs[cell] ^ opposes[g, cell]
                if orbits[image] == -2:
                    orbits[image], signs[image], stack[size] = count, sign, image
                    size += 1
                consistent &= signs[image] == sign
        if consistent:
            count += 1
        else:
            for i in range(size):
                orbits[stack[i]] = -1
    return count


def _orbits(generators: list[_Symmetry]) -> tuple[int, Array, Array]:
    images, opposes = map(np.array, zip(*generators, strict=True))
    orbits, signs = np.full(images.shape[1], -2), np.zeros(images.shape[1], bool)
    return _label(images, opposes, orbits, signs, np.empty_like(orbits)), orbits, signs


def _space(problem: Problem, orbits: Array, signs: Array) -> Space | None:
    """The classes of frequencies are read off one generic real pattern with these symmetries."""
    cells = np.flatnonzero(orbits >= 0)
    generic = np.zeros(problem.cells)
    values = np.random.default_rng(0).normal(size=orbits.max() + 1)
    generic[cells] = values[orbits[cells]] * (1 - 2 * signs[cells])
    sizes = np.sqrt(powers(generic.reshape(problem.shape)).ravel() / problem.cells)
    copies = half_spectrum_copies(problem.shape).ravel()
    order = np.flatnonzero((sizes > 1e-9) & (copies > 0))
    if copies.sum() - copies[order].sum() > _mendable(problem) or not len(order):
        return None
    order = order[sizes[order].argsort()]
    first = np.flatnonzero(np.diff(sizes[order], prepend=-1) > 1e-10)
    classes = np.add.reduceat(copies[order], first)
    return Space(cells, orbits[cells], order[first], classes, signs[cells])


def _mendable(problem: Problem) -> int:
    """How many zero eigenvalues, or cells in no orbit, a polish can make up for."""
    return 3 + problem.cells // 200


def _is_promising(space: Space) -> bool:
    variables, frequencies = space.variables, len(space.frequencies)
    lean = variables <= _FEW_VARIABLES or frequencies <= _MOST_POWERS_PER_VARIABLE * variables
    return lean and len(space.cells) * frequencies <= _LARGEST_SETUP


class _Catalogue:
    """The groups that have been met."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._seen = problem, set[tuple[int, int]]()

    def add(self, generators: list[_Symmetry], fewer_than: int) -> tuple[int, Space | None]:
        """The group's variables, or 0 if it is of no use; and its space, if new and promising."""
        count, orbits, signs = _orbits(generators)
        if not 2 <= count < fewer_than or (orbits < 0).sum() > _mendable(self._problem):
            return 0, None
        name = count, zlib.crc32(signs.data, zlib.crc32(orbits.data))
        if count > _MOST_VARIABLES or name in self._seen:
            return count, None
        self._seen.add(name)
        if (space := _space(self._problem, orbits, signs)) is None:
            return 0, None
        return count, space if _is_promising(space) else None


def draw_seconds(problem: Problem) -> float:
    """A model of the time for each item of `spaces`."""
    return 4e-4 + 1e-7 * problem.cells


def spaces(problem: Problem, rng: np.random.Generator) -> Iterator[Space | None]:
    """For each generator that is drawn, a new space or None. Each group grows for a while."""
    catalogue = _Catalogue(problem)
    yield from filter(
        None, (catalogue.add([each], problem.cells)[1] for each in _involutions(problem))
    )
    while True:
        generators: list[_Symmetry] = []
        variables = problem.cells
        for _ in range(_MOST_GENERATORS):
            grown = [*generators, _random_symmetry(problem, rng)]
            count, space = catalogue.add(grown, variables)
            yield space
            generators, variables = (grown, count) if count else (generators, variables)
            if variables <= _FEW_VARIABLES // 2:
                break
