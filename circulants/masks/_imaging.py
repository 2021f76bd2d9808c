"""From a scene to the detector's image, and back."""

import math

import numpy as np
from numpy.typing import ArrayLike

from circulants._arithmetic.types import Array
from circulants._input import arrays
from circulants._input.validation import integer
from circulants.masks._eigenvalues import checked_cells, inverse_filter

# A convolution by FFT is within 2^-53 * 13 log2(cells) of the product of the two 2-norms.
_ROUNDS_RIGHT = 2.0**42
PICTURE_AXES = (1, 2, 3, 4)


def _filtered(pictures: Array, response: Array, *, real: bool) -> Array:
    """A stack goes a picture at a time, so that the transforms need little more memory."""
    result = np.empty(pictures.shape, float if real else complex)
    flat = pictures.reshape(-1, *response.shape)
    step, axes = max(2**18 // response.size, 1), tuple(range(1, flat.ndim))
    for first in range(0, len(flat), step):
        with np.errstate(all="ignore"):
            spectra = np.fft.fftn(flat[first : first + step], axes=axes)
            values = np.fft.ifftn(spectra * response, axes=axes)
        if not np.isfinite(values).all():
            raise ValueError(
                "the picture and the mask must give a result that fits a float, got entries up to "
                f"{np.abs(pictures).max():.3g} in the picture: scale them down"
            )
        result.reshape(flat.shape)[first : first + step] = values.real if real else values
    return result


def _are_real(*inputs: Array) -> bool:
    return all(map(np.isrealobj, inputs))


def _convolution(light: Array, holes: Array) -> Array:
    return _filtered(light, np.fft.fftn(holes), real=_are_real(light, holes))


def _whole_convolution(light: Array, holes: Array) -> Array:
    """Exact while the result fits a float. Where the FFT might err by 1/2, digits go apart."""
    if np.linalg.norm(light) * np.linalg.norm(holes) < _ROUNDS_RIGHT:
        return np.asarray(np.rint(_convolution(light, holes)) + 0.0)
    splits_light = np.abs(light).max() >= np.abs(holes).max()
    large = light if splits_light else holes
    unit = 2.0 ** (math.frexp(np.abs(large).max())[1] // 2)
    high = np.rint(large / unit)
    upper, lower = (
        _whole_convolution(part, holes) if splits_light else _whole_convolution(light, part)
        for part in (high, large - unit * high)
    )
    return unit * upper + lower


def shadow(light: Array, holes: Array) -> Array:
    inputs = light, holes
    whole = all((x == np.rint(x)).all() and np.abs(x).max() <= 2**53 for x in inputs)
    image = _whole_convolution(*inputs) if whole else _convolution(*inputs)
    physical = _are_real(*inputs) and all(x.min() >= 0 for x in inputs)
    return np.maximum(image, 0.0, out=image) if physical else image


def magnified(cells: Array, sampling: int) -> Array:
    for axis in range(cells.ndim):
        cells = cells.repeat(sampling, axis)
    return cells


def fitted(name: str, pictures: Array, cells: Array, sampling: int, whose: str) -> Array:
    """The mask or the detector's cells, once the pictures are seen to fit. 1 x n may become 1-D."""
    shape = tuple(side * sampling for side in cells.shape)
    if pictures.shape[-len(shape) :] == shape:
        return cells
    if 1 in cells.shape and pictures.shape[-1] == cells.size * sampling:
        return cells.ravel()
    finer = f" times sampling={sampling}, which is" if sampling > 1 else ""
    times = pictures.shape[-1] // cells.shape[-1]
    whole = pictures.shape[-cells.ndim :] == tuple(side * times for side in cells.shape)
    advice = f": for {times} pixels along each side of a cell, pass sampling={times}" * whole
    raise ValueError(
        f"{name} must have {whose} shape{finer} {shape}, or be a stack that ends with it, "
        f"got {pictures.shape}{advice}"
    )


def _with_mask(
    name: str, picture: ArrayLike, mask: ArrayLike, sampling: int
) -> tuple[Array, Array]:
    pictures, holes = arrays.floats(name, picture, PICTURE_AXES), checked_cells("mask", mask)
    return pictures, fitted(name, pictures, holes, sampling, "the mask's")


def decoder(mask: ArrayLike, *, snr: float | None = None) -> Array:
    """The array whose periodic correlation with the mask is its weight at the origin, else 0.

    It is an array of floats. For a MURA or a two-dimensional URA they are exactly the textbook's
    -1 and +1. For `ura(7)`, which is less than half open, they are -1/2 and 1. A singular mask has
    no decoder, and raises ValueError unless `snr` asks for Wiener's, as in `decode`.

    Examples:
        >>> decoder([0, 1, 0, 0, 1])
        array([ 1.,  1., -1., -1.,  1.])
    """
    array = checked_cells("mask", mask)
    mirrored = np.roll(np.flip(array), 1, tuple(range(array.ndim)))
    weights: Array = np.fft.ifftn(array.sum() * inverse_filter(mirrored, snr))
    weights = weights.real.copy() if _are_real(array) else weights
    whole = np.rint(weights) + 0.0
    return whole if snr is None and np.abs(weights - whole).max() < 1e-11 else weights


def encode(scene: ArrayLike, mask: ArrayLike, *, sampling: int = 1) -> Array:
    """What the detector records: the periodic convolution of a scene with a mask of its shape.

    `scene` may be a stack, with up to two more axes in front. Whole numbers give whole numbers,
    and if neither has a negative entry, the image has none. With `sampling` detector pixels along
    each side of a cell, the scene and the image have that many times the mask's sides.

    Examples:
        >>> encode([2, 0, 0, 1], [1, 1, 0, 1])
        array([3., 2., 1., 3.])
    """
    sampling = integer("sampling", sampling)
    light, holes = _with_mask("scene", scene, mask, sampling)
    return shadow(light, magnified(holes, sampling))


def decode(
    image: ArrayLike, mask: ArrayLike, *, snr: float | None = None, sampling: int = 1
) -> Array:
    """The scene that gave this image: its correlation with the mask's decoder, over the weight.

    A 1-D mask is the first *column* of its circulant. To undo `circulant(row) @ x`, which takes a
    first row, use `linalg.solve`.

    Args:
        image: One image of the mask's shape, or a stack of them.
        mask: The mask.
        snr: The mean square of a white scene's pixels, over the variance of the detector's noise.
            If it is given, the result is Wiener's estimate. That has the least mean square error
            of any linear one, and serves singular masks too.
        sampling: As for `encode`. The result is the scene as one open cell would blur it, with the
            same total: each pixel is spread evenly over the cell that begins at it.

    Examples:
        >>> decode([3, 2, 1, 3], [1, 1, 0, 1]).round(9) + 0
        array([2., 0., 0., 1.])
    """
    sampling = integer("sampling", sampling)
    light, holes = _with_mask("image", image, mask, sampling)
    return _filtered(light, inverse_filter(holes, snr, sampling), real=_are_real(light, holes))
