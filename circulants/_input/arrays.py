"""Reading array arguments as floats, and checking them."""

import sys
from typing import Any

import numpy as np

from circulants._arithmetic.types import Array
from circulants._input import reading, shapes, text
from circulants._input.files import IMAGE_ADVICE, is_text
from circulants._input.scalars import Kind
from circulants._input.validation import show

_MOST_AXES = 5
_COLOUR_ADVICE = ": of an image, take image[..., 0] > image.max() / 2, as open is 1 and not 255"


def _is_plain(value: Any) -> bool:
    """Whether NumPy's own conversion forgets nothing: no ring, no mask, and no digit."""
    if isinstance(value, list | tuple) and value:
        plain = all(isinstance(item, np.ndarray) and _is_plain(item) for item in value)
        return plain and len({item.dtype for item in value}) == 1
    numeric = isinstance(value, np.ndarray) and value.dtype.kind in "biufc"
    return numeric and not np.ma.is_masked(value) and not shapes.ring_of(value)


def grid(name: str, value: Any) -> Array:
    """An array of any shape, with its entries as they were given, and not yet checked."""
    if is_text(value):
        return np.array(text.read_array(name, value), object)
    if hasattr(value, "getpixel"):
        raise TypeError(f"{name} must be an array of numbers, got an image: {IMAGE_ADVICE}")
    try:
        found = np.asarray(value) if _is_plain(value) else shapes.nested(name, value, _MOST_AXES)
        array = found if isinstance(found, np.ndarray) else np.array(found, object)
        if array.dtype != object or list not in set(map(type, array.flat)):
            return array
    except ValueError as error:
        if str(error).startswith(name):
            raise
    raise ValueError(
        f"{name} must be an array of numbers, in rows of one length, got {show(value)}"
    )


def _numbers(name: str, array: Array) -> Array:
    if array.dtype != object:
        return array
    if set(map(type, entries := array.ravel().tolist())) <= {int, float, bool}:
        return array.astype(float)
    try:
        kind, values = reading.labels(entries, name)
        found = np.array(values, complex).reshape(array.shape)
    except TypeError as error:
        raise TypeError(
            f"{name} must be an array of numbers, got {show(entries)}: {error}"
        ) from None
    return found if kind == Kind.COMPLEX or found.imag.any() else found.real


def _rounded(name: str, given: Array) -> Array:
    """Raises OverflowError also if the largest entry is so small that it loses digits."""
    array = _numbers(name, given)
    array = np.asarray(array, complex if array.dtype.kind == "c" else float)
    wide = given.dtype.char in "OgG" and given.size  # objects, or long doubles
    tiny = wide and np.abs(array).max() < sys.float_info.min
    if tiny and reading.labels(given.ravel().tolist(), name)[1] != array.ravel().tolist():
        raise OverflowError
    return array


def floats(name: str, value: object, dimensions: tuple[int, ...]) -> Array:
    """A finite, non-empty array of floats or complex numbers. It may be `value` itself."""
    try:
        array = _rounded(name, grid(name, value))
    except OverflowError:
        raise ValueError(f"{name} must have entries that fit a float, got {show(value)}") from None
    if array.ndim not in dimensions or array.size == 0:
        wanted = " or ".join(f"{count}-D" for count in dimensions)
        coloured = array.ndim == 3 and array.shape[2] in (3, 4)
        advice = _COLOUR_ADVICE if coloured else ""
        raise ValueError(f"{name} must be {wanted} and not empty, got shape {array.shape}{advice}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite, got {array[~np.isfinite(array)][0]}")
    return array
