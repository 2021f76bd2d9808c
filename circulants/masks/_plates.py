"""A plate that is to be cut from a sheet: its islands, and its drawing."""

import logging
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from circulants._arithmetic.types import Array
from circulants._input import arrays, scalars, shapes
from circulants._input.validation import show
from circulants.masks._pieces import pieces

_LARGEST_DRAWING = 1 << 24
_PITCHES = 1e-9, 1e9


def _open_cells(plate: ArrayLike) -> Array:
    cells = np.atleast_2d(arrays.floats("plate", plate, (1, 2)))
    closed = -1 if (cells == -1).any() else 0
    if len(others := cells[(cells != 1) & (cells != closed)]):
        raise ValueError(
            f"plate must have 1 for an open cell and 0 (or -1) for an opaque one, got {others[0]:g}"
        )
    return np.asarray(cells == 1)


def _count_islands(opened: Array) -> int:
    return pieces(np.pad(~opened, 1, constant_values=True))[1] - 1


def islands(plate: ArrayLike) -> int:
    """How many pieces would fall out if the plate were cut from a sheet.

    An island is a piece of opaque cells, joined edge to edge, that does not touch a frame around
    the plate. A 1-D mask is a single row of cells, and has none.

    Examples:
        >>> islands([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
        1
    """
    return _count_islands(_open_cells(plate))


def _outlines(opened: Array) -> Iterator[tuple[int, str]]:
    """Each loop of edges with open cells on its right, and one of those cells, by its flat index.

    A loop that meets a cell only at a corner turns away from it. So a hole is joined edge to edge.
    """
    width = opened.shape[1] + 2
    is_open = np.pad(opened, 1).ravel()
    # Side s of a cell is its top, right, bottom or left. It leads along moves[s], to ends[s].
    moves, ends = (1, width, -1, -width), ((1, 0), (1, 1), (0, 1), (0, 0))
    cells = is_open.tobytes()
    waiting = [bytearray(is_open & ~np.roll(is_open, -moves[side - 1])) for side in range(4)]
    for start in np.flatnonzero(waiting[0]).tolist():
        cell, side, corners = start, 0, []
        while waiting[side][cell]:
            waiting[side][cell], ahead = False, cell + moves[side]
            if cells[ahead] and not cells[ahead + moves[side - 1]]:
                cell = ahead
                continue
            corners.append(
                f"{cell % width - 1 + ends[side][0]} {cell // width - 1 + ends[side][1]}"
            )
            if cells[ahead]:
                cell, side = ahead + moves[side - 1], (side - 1) % 4
            else:
                side = (side + 1) % 4
        if corners:
            yield (start // width - 1) * (width - 2) + start % width - 1, f"M{'L'.join(corners)}Z"


def _number(length: float) -> str:
    return np.format_float_positional(length, 12, trim="-", fractional=False)


def _drawing(opened: Array, pitch: Array, margin: float) -> str:
    """The unit is a cell, so that the outlines are in integers."""
    labels, holes = pieces(opened)[0].ravel(), defaultdict(list)
    for cell, outline in _outlines(opened):
        holes[labels[cell]].append(outline)
    sides, frame = np.array(opened.shape), margin / pitch
    height, width = map(_number, sides * pitch + 2 * margin)
    top, left, rows, columns = map(_number, [*(0 - frame), *(sides + 2 * frame)])
    stretch = ' preserveAspectRatio="none"' if pitch[0] != pitch[1] else ""
    corner = f' x="{left}" y="{top}"' if margin else ""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" '
        f'viewBox="{left} {top} {columns} {rows}"{stretch}>',
        f'<rect id="sheet"{corner} width="{columns}" height="{rows}" fill="black"/>',
        '<g id="holes" fill="white" fill-rule="evenodd">',
        *(f'<path d="{"".join(outlines)}"/>' for outlines in holes.values()),
        "</g>",
        "</svg>\n",
    ]
    return "\n".join(lines)


def _checked_pitch(pitch: object) -> Array:
    is_pair = isinstance(pitch, list | tuple) or getattr(pitch, "ndim", None) == 1
    sides = shapes.items("pitch", pitch, "a real number or a pair", 3) if is_pair else [pitch] * 2
    lengths = [scalars.real("pitch", side) for side in sides]
    if len(lengths) != 2 or not all(_PITCHES[0] <= side <= _PITCHES[1] for side in lengths):
        raise ValueError(
            f"pitch must be from 1e-9 to 1e9 millimetres, or a pair of such, got {show(pitch)}"
        )
    return np.array(lengths, float)


def to_svg(
    plate: ArrayLike,
    path: str | os.PathLike[str] | None = None,
    *,
    pitch: float | Sequence[float],
    margin: float = 0,
) -> str:
    """A drawing of the plate to scale, with each hole as one closed outline, for a cutter.

    The holes are white, in the group "holes", on the black rectangle "sheet". With a margin, cut
    out that rectangle too. With none, it only marks the plate's place in a larger sheet, which is
    the frame. Row 0 is at the top. If the plate has `islands`, a warning is logged, and each is a
    further outline in its hole.

    Args:
        plate: A mask or a `mosaic`, of zeros and ones.
        path: A file to write the drawing to, as well.
        pitch: The side of a cell, or its height and width, in millimetres.
        margin: The width of the frame around the cells, in millimetres.

    Examples:
        >>> print(to_svg([[1, 1], [0, 1]], pitch=0.5))
        <svg xmlns="http://www.w3.org/2000/svg" width="1mm" height="1mm" viewBox="0 0 2 2">
        <rect id="sheet" width="2" height="2" fill="black"/>
        <g id="holes" fill="white" fill-rule="evenodd">
        <path d="M2 0L2 2L1 2L1 1L0 1L0 0Z"/>
        </g>
        </svg>
        <BLANKLINE>
    """
    sides = _checked_pitch(pitch)
    if not 0 <= (frame := scalars.real("margin", margin)) <= _PITCHES[1]:
        raise ValueError(f"margin must be from 0 to 1e9 millimetres, got {show(margin)}")
    if not isinstance(path, str | os.PathLike | None):
        raise TypeError(f"path must be a path or None, got {show(path)}")
    if (cells := arrays.grid("plate", plate)).size > _LARGEST_DRAWING:
        raise ValueError(f"plate must have at most {_LARGEST_DRAWING} cells, got {cells.shape}")
    if count := _count_islands(opened := _open_cells(cells)):
        logging.getLogger("circulants").warning(
            "The plate has islands that will fall out when it is cut: %d. "
            "masks.design(..., self_supporting=True) gives a mask with none.",
            count,
        )
    drawing = _drawing(opened, sides, float(frame))
    if path is not None:
        Path(path).expanduser().write_text(drawing, "utf-8")
    return drawing
