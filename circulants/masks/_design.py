"""A mask of any shape and open fraction."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import Executor
from numbers import Number

import numpy as np

from circulants._arithmetic.spectra import eigenvalues
from circulants._arithmetic.types import Array, Seed
from circulants._input import scalars, shapes
from circulants._input.validation import flag, integer, show
from circulants._input.weights import is_singular_weight
from circulants._optimize.driver import best_pattern, checked_options
from circulants._optimize.problem import MOST_CELLS, Problem, checked_objective
from circulants._workers.tasks import checked_workers


def _checked_shape(shape: object) -> tuple[int, ...]:
    lone = isinstance(shape, Number) or getattr(shape, "ndim", None) == 0
    sides = [shape] if lone else shapes.items("shape", shape, "a length or a pair of them", 3)
    if len(sides) not in (1, 2):
        raise ValueError(f"shape must be a length or a pair of them, got {show(shape)}")
    checked = tuple(integer("each side of shape", side) for side in sides)
    if math.prod(checked) > MOST_CELLS:
        raise ValueError(f"shape must have at most {MOST_CELLS} cells, got {show(shape)}")
    return checked


def _open_cells(open_fraction: object, cells: int) -> int:
    if not 0 <= (fraction := scalars.real("open_fraction", open_fraction)) <= 1:
        raise ValueError(f"open_fraction must be from 0 to 1, got {show(open_fraction)}")
    return round(fraction * cells)


def design(
    shape: int | Sequence[int],
    open_fraction: float = 0.5,
    *,
    objective: str = "noise",
    snr: float | None = None,
    self_supporting: bool = False,
    effort: float = 1,
    rng: Seed = None,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Array:
    """A mask of zeros and ones with a spectrum as flat as can be found.

    It has exactly round(open_fraction * cells) ones. Where a difference set of that shape and
    weight can be constructed, it is returned at once. Otherwise this takes about 5 s of one core up
    to 100 x 100, and a few times that at 1024 x 1024.

    Args:
        shape: A length or a pair, of up to 2^20 cells in all.
        open_fraction: The share of the cells that are open.
        objective: As for `optimize`, like `snr` and the keywords from `effort` on.
        self_supporting: Whether the mask must have no `islands`, alone or repeated to any size,
            so that it can be cut from a sheet. That can be met up to an open fraction of 0.55.

    Raises:
        ValueError: Also if no mask that can be decoded is found, as when none or all of the cells
            are open. The objective "information" takes singular masks. And if no self-supporting
            mask is found.

    Examples:
        >>> from circulants.masks import efficiency
        >>> mask = design((16, 16), 120 / 256)
        >>> int(mask.sum()), round(efficiency(mask, "noise"), 9)
        (120, 1.0)
    """
    sides = _checked_shape(shape)
    cells = math.prod(sides)
    weight = _open_cells(open_fraction, cells)
    # Each opaque cell of a single row or column touches the frame.
    supported = flag("self_supporting", self_supporting) and min((1, *sides)[-2:]) > 1
    # If the sides are coprime, a row wound along the diagonal has the same spectrum.
    winds = not supported and (len(sides) == 1 or math.gcd(*sides) == 1)
    goal = checked_objective(objective, snr)
    problem = Problem((cells,) if winds else sides, "01", weight, *goal, supported)
    options = checked_options(effort, rng, checked_workers(workers, executor), checkpoint, progress)
    decodes = problem.objective != "information"

    def refusal(requirement: str) -> ValueError:
        return ValueError(
            f"open_fraction must allow a mask that {requirement}, got {show(open_fraction)}: none "
            f"was found with {weight} of {cells} cells open"
        )

    if decodes and is_singular_weight(cells, "01", weight):
        raise refusal("is not singular, and so can be decoded")
    if (pattern := best_pattern(problem, options)) is None:
        raise refusal("is self-supporting, as any up to 0.55 does")
    mask = np.empty(sides, np.int64)
    mask[tuple(np.arange(cells) % side for side in sides) if winds else ...] = pattern
    if decodes and not eigenvalues(mask).all():
        raise refusal("is not singular, and so can be decoded")
    return mask
