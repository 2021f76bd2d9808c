"""A real camera, whose mask repeats so that every source casts a whole period on the detector."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from circulants._arithmetic.types import Array
from circulants._input import arrays
from circulants._input.validation import integer
from circulants.masks._eigenvalues import checked_cells
from circulants.masks._imaging import PICTURE_AXES, decode, fitted, magnified, shadow


def _tiled(mask: Array, shape: Iterable[int]) -> Array:
    """The last corner, of this shape, of two periods each way."""
    return np.tile(mask, (2,) * mask.ndim)[tuple(slice(-side, None) for side in shape)].copy()


def _two_periods(mosaic: ArrayLike) -> Array:
    """The plate with 2n cells a side. A first row or column that it lacks is taken to repeat."""
    plate = checked_cells("mosaic", mosaic)
    for axis, side in enumerate(plate.shape):
        if side % 2:
            plate = np.concatenate([plate.take([side // 2], axis), plate], axis)
    return plate


def _last_period(plate: Array) -> Array:
    return plate[tuple(slice(side // 2, None) for side in plate.shape)]


def mosaic(mask: ArrayLike) -> Array:
    """The plate to be made: two periods of the mask each way, less the first row and column.

    A mask of r x s cells gives 2r - 1 by 2s - 1, for a detector and a field of view of r x s. The
    mask itself is the last corner. A mask of whole numbers gives integers.

    Examples:
        >>> mosaic([1, 1, 0, 1])
        array([1, 0, 1, 1, 1, 0, 1])
    """
    cells = checked_cells("mask", mask)
    whole = np.isrealobj(cells) and (cells == np.rint(cells)).all() and np.abs(cells).max() < 2**62
    shape = [2 * side - 1 for side in cells.shape]
    return _tiled(cells.astype(np.int64) if whole else cells, shape)


def encode_mosaic(scene: ArrayLike, mosaic: ArrayLike, *, sampling: int = 1) -> Array:
    """What the detector behind a plate records. Nothing wraps around, so the plate may have flaws.

    A source at index i of the scene moves the plate's shadow by i cells. So the scene is indexed
    as a pinhole would show it, upside down. For a true mosaic of a mask, this equals `encode`.

    The plate may also be two whole periods, `numpy.tile(mask, (2, 2))`. With `sampling`, the last
    sources need its first row and column too. A plate that lacks them is taken to repeat there.

    Examples:
        >>> encode_mosaic([2, 0, 0, 1], mosaic([1, 1, 0, 1]))
        array([3., 2., 1., 3.])
    """
    sampling = integer("sampling", sampling)
    light, plate = arrays.floats("scene", scene, PICTURE_AXES), _two_periods(mosaic)
    if fitted("scene", light, _last_period(plate), sampling, "the detector's").ndim < plate.ndim:
        plate = plate[-1] if len(plate) == 2 else plate[:, -1]
    # With periods of 2n, what wraps around falls outside the detector.
    sides = light.shape[-plate.ndim :]
    padding = [(0, 0)] * (light.ndim - plate.ndim) + [(0, side) for side in sides]
    image = shadow(np.pad(light, padding), magnified(plate, sampling))
    window: Any = ..., *(slice(side, None) for side in sides)
    return np.array(image[window])


def decode_mosaic(
    image: ArrayLike, mosaic: ArrayLike, *, snr: float | None = None, sampling: int = 1
) -> Array:
    """The scene that gave this image behind a mosaic, as `decode` finds it.

    Examples:
        >>> decode_mosaic([3, 2, 1, 3], mosaic([1, 1, 0, 1])).round(9) + 0
        array([2., 0., 0., 1.])
    """
    plate = checked_cells("mosaic", mosaic)
    mask = _last_period(plate)
    if len(flaws := np.argwhere(plate != _tiled(mask, plate.shape))):
        raise ValueError(
            "mosaic must repeat with the detector's size as its period, but the cell at "
            f"{tuple(flaws[0].tolist())} does not: decode with the mosaic as it was designed"
        )
    return decode(image, mask, snr=snr, sampling=sampling)
