"""Which flips leave a periodic mask with no island, in a plate of any size.

An island is what a loop of open cells encloses, where a loop may pass through corners. So closing
a cell is safe beside a closed one, and opening one is safe unless it completes such a loop. The
open cells are kept as a union-find forest on the torus. Each link also holds how far it leads in
the plane, which tells a loop from a path that winds around the torus. A piece may wind once: with a
second winding, its copies in the plane would enclose something.
"""

from typing import NamedTuple

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.jit import inline, kernel, routine

# The neighbours of a cell, going round. Those at even places share an edge with it.
_DOWN, _RIGHT = (-1, -1, 0, 1, 1, 1, 0, -1), (0, 1, 1, 1, 0, -1, -1, -1)
# A step in the plane is held in one word, as rows * _ROW + columns.
_ROW = 1 << 32
_STEPS = tuple(down * _ROW + right for down, right in zip(_DOWN, _RIGHT, strict=True))


class Plate(NamedTuple):
    """Cells have flat indices. Closing one leaves its links, which only bars more flips."""

    opened: Array
    stride: int  # through the directions: 1, or 2 to join cells by their edges alone
    neighbours: Array  # [cell, direction]
    parents: Array
    steps: Array  # from a cell to its parent
    winds: Array  # for a root: whether its piece winds around the torus
    met: Array  # scratch space: the roots around one cell, and the steps to them


def new_plate(pattern: Array, stride: int = 1) -> Plate:
    cells = np.arange(pattern.size, dtype=np.int32).reshape(pattern.shape)
    shifts = zip(_DOWN, _RIGHT, strict=True)
    around = [np.roll(cells, (-down, -right), (0, 1)).ravel() for down, right in shifts]
    size = pattern.size
    links = np.empty(size, np.int32), np.empty(size, np.int64), np.empty(size, bool)
    plate = Plate(
        pattern.flatten(), stride, np.column_stack(around), *links, np.empty((4, 2), np.int64)
    )
    relink(plate)
    return plate


def is_self_supporting(pattern: Array) -> bool:
    """Whether every closed piece winds around the torus, and so reaches the frame of any plate."""
    closed = new_plate(~pattern, stride=2)
    return bool(closed.winds[closed.opened & (closed.parents == np.arange(pattern.size))].all())


@inline
def _root(plate: Plate, cell: int) -> tuple[int, int]:
    """And the step to it. The path is halved on the way."""
    step, here = 0, np.int64(cell)
    while plate.parents[here] != here:
        parent = plate.parents[here]
        plate.steps[here] += plate.steps[parent]
        plate.parents[here] = plate.parents[parent]
        step, here = step + plate.steps[here], np.int64(plate.parents[here])
    return int(here), step


@routine
def _join(plate: Plate, cell: int, directions: int) -> None:
    """Link an open cell to the open ones in its first few directions."""
    for direction in range(0, directions, plate.stride):
        other = plate.neighbours[cell, direction]
        if plate.opened[other]:
            (ours, to_ours), (theirs, to_theirs) = _root(plate, cell), _root(plate, other)
            gap = _STEPS[direction] + to_theirs - to_ours
            if ours != theirs:
                plate.parents[ours], plate.steps[ours] = theirs, gap
                plate.winds[theirs] |= plate.winds[ours]
            elif gap:
                plate.winds[ours] = True


@kernel
def relink(plate: Plate) -> None:
    """Forget the links through cells that have been closed."""
    for cell in range(len(plate.opened)):
        plate.parents[cell], plate.steps[cell], plate.winds[cell] = cell, 0, False
    for cell in range(len(plate.opened)):
        if plate.opened[cell]:
            _join(plate, cell, 4)


@inline
def _is_open(plate: Plate, cell: int, direction: int) -> bool:
    return bool(plate.opened[plate.neighbours[cell, direction & 7]])


@inline
def _may_open(plate: Plate, cell: int) -> bool:
    """The closed edge neighbours cut the others into arcs, which the cell would join."""
    arcs = windings = 0
    for edge in range(0, 8, 2):
        if _is_open(plate, cell, edge):
            continue
        direction = edge + 1 if _is_open(plate, cell, edge + 1) else (edge + 2) & 7
        if not _is_open(plate, cell, direction):
            continue
        root, step = _root(plate, plate.neighbours[cell, direction])
        step, is_new = step + _STEPS[direction], True
        for arc in range(arcs):
            if plate.met[arc, 0] == root:
                if plate.met[arc, 1] == step:
                    return False
                is_new = False
        windings += 1 if not is_new or plate.winds[root] else 0
        plate.met[arcs, 0], plate.met[arcs, 1] = root, step
        arcs += 1
    return windings <= 1


@routine
def may_flip(plate: Plate, cell: int) -> bool:
    if not plate.opened[cell]:
        return _may_open(plate, cell)
    above_and_below = _is_open(plate, cell, 0) and _is_open(plate, cell, 4)
    return not (above_and_below and _is_open(plate, cell, 2) and _is_open(plate, cell, 6))


@inline
def flip(plate: Plate, cell: int) -> None:
    plate.opened[cell] = not plate.opened[cell]
    if plate.opened[cell]:
        _join(plate, cell, 8)


@kernel
def flip_some(plate: Plate, cells: Array, most: int) -> int:
    """Flip the first so many of the cells that may be flipped, and return their number."""
    count = 0
    for cell in cells:
        if count < most and may_flip(plate, cell):
            flip(plate, cell)
            count += 1
    return count
