"""The shape of what users pass: one row, or many."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any

import numpy as np

from circulants._input import scalars, text
from circulants._input.files import is_text
from circulants._input.validation import LONGEST_ROW, show

_PLAIN = frozenset({int, float, complex, bool, str, bytes, bytearray})
_MOST_AXES = 8


def _is_sage_array(value: Any) -> bool:
    """A vector or a matrix. The first has a degree, and the second gives NumPy floats."""
    return all(hasattr(type(value), name) for name in ("parent", "is_sparse", "numpy"))


def _is_sequence(value: Any) -> bool:
    """Polynomials iterate too, but they are entries, and do not print in brackets."""
    if isinstance(value, str | bytes | bytearray):
        return False
    if isinstance(value, Sequence) or _is_sage_array(value):
        return True
    if not (isinstance(value, Iterable) or hasattr(type(value), "tolist")):
        return False
    return bool(len(value.shape)) if hasattr(value, "shape") else "[" in str(value)[:12]


def ring_of(array: np.ndarray[Any, Any]) -> int:
    """The characteristic of the ring that an array's class stands for, or 0."""
    subclassed = type(array) is not np.ndarray and array.size
    return scalars.characteristic(array[(0,) * array.ndim]) if subclassed else 0


def _from_array(name: str, array: np.ndarray[Any, Any]) -> Any:
    if np.ma.is_masked(array):
        raise ValueError(f"{name} must have no masked entries, got {show(array)}")
    if array.dtype.kind not in "biufcO":
        return list(array) if array.ndim else None  # tolist would turn times into integers.
    if modulus := ring_of(array):
        # tolist would forget the ring.
        wrap = np.frompyfunc(lambda x: scalars.residue(name, x, modulus, type(array)), 1, 1)
        return np.asarray(wrap(np.asarray(array))).tolist()
    return array.tolist()


def _as_lists(name: str, value: Any) -> Any:
    """An array or matrix of any library as nested lists. Anything else is returned as it is."""
    kind = type(value)
    if isinstance(value, np.ndarray):
        return _from_array(name, value)
    if _is_sage_array(value):  # It iterates by rows, each with its ring.
        return value
    if hasattr(kind, "tolist"):  # Some matrices iterate entry by entry, as if they were flat.
        return value.tolist()
    if hasattr(kind, "to_list"):
        return value.to_list()
    if hasattr(kind, "toarray"):
        return _from_array(name, value.toarray())
    if hasattr(kind, "__array__"):
        if hasattr(kind, "dtypes") and hasattr(kind, "astype"):
            value = value.astype(object)  # Columns of several types would all become floats.
        return _from_array(name, np.asanyarray(value))
    if hasattr(kind, "numerator") and not _is_sequence(value):
        return None
    if hasattr(kind, "nrows") and len(value) and _is_sequence(value[0]):
        try:  # Other matrices iterate by columns.
            return [[value[i, j] for j in range(len(value))] for i in range(len(value[0]))]
        except TypeError:
            pass
    return value


def _forgets_entries(value: Any) -> bool:
    """A set forgets order and repeats, and a polynomial the zeros at its end."""
    if isinstance(value, np.ndarray) or getattr(value, "is_Range", False) or _is_sage_array(value):
        return False
    mapping = hasattr(type(value), "keys") and not hasattr(type(value), "__array__")
    return mapping or any(hasattr(type(value), a) for a in ("isdisjoint", "coeffs", "degree"))


def _if_a_set(value: Any) -> str:
    advice = ": if it holds the places of a row's ones, use rows.from_support"
    return advice if hasattr(value, "isdisjoint") else ""


def unwrapped(value: Any) -> Any:
    """One of our results or records stands for its row."""
    ours = any(kind.__module__.partition(".")[0] == "circulants" for kind in type(value).__mro__)
    return value.row if ours and hasattr(value, "row") else value


def items(name: str, value: object, wanted: str, most: int | None = None) -> list[Any]:
    """The items of an ordered collection, or a matrix's rows. An iterator gives up to `most`."""
    if type(value) in (list, tuple):
        return list(value)  # type: ignore[call-overload, no-any-return]
    if isinstance(value, Set | Mapping | str | bytes | bytearray) or _forgets_entries(value):
        got = f"the {type(value).__name__} {show(value)}"
        raise TypeError(f"{name} must be {wanted}, got {got}{_if_a_set(value)}")
    listed = _as_lists(name, value)
    try:
        iterator = iter(listed)
    except TypeError:
        raise TypeError(f"{name} must be {wanted}, got {show(value)}") from None
    return list(islice(iterator, most))


def _not_flat(name: str, got: str) -> ValueError:
    advice = "pass a circulant's first row, or use det_circulant_batch for many rows"
    return ValueError(f"{name} must be one-dimensional, got {got}: {advice}")


def _too_long(name: str) -> ValueError:
    return ValueError(f"{name} must have at most {LONGEST_ROW} entries, got more")


def outer_items(name: str, value: object) -> list[Any]:
    """The items of a row, whatever they are. A matrix may have only one row or one column."""
    if is_text(value := unwrapped(value)):
        return list(text.read_row(name, value))
    shape = () if type(value) in (list, tuple) else tuple(getattr(value, "shape", ()))
    if sum(side != 1 for side in shape) > 1:
        raise _not_flat(name, f"shape {shape}")
    too_long = math.prod(shape) > LONGEST_ROW
    if too_long or len(found := items(name, value, "a sequence", LONGEST_ROW + 1)) > LONGEST_ROW:
        raise _too_long(name)
    is_matrix = len(shape) > 1 or (hasattr(type(value), "tolist") and not shape)
    return _flattened(name, found) if is_matrix else found


def _flattened(name: str, values: list[Any]) -> list[Any]:
    """Axes of length 1 are dropped."""
    for _ in range(_MOST_AXES):
        if set(map(type, values)) <= _PLAIN:
            return values
        nested = list(map(_is_sequence, dict(zip(map(type, values), values, strict=True)).values()))
        if not any(nested):
            return values
        if not all(nested):
            break
        if len(values) == 1:
            values = outer_items(name, values[0])
            continue
        first = items(name, values[0], "a sequence", LONGEST_ROW)
        if len(first) != 1:
            raise _not_flat(name, f"shape {len(values), len(first)}")
        inner = [items(name, value, "a sequence", 2) for value in values]
        if any(len(value) != 1 for value in inner):
            break
        values = [value[0] for value in inner]
    raise _not_flat(name, show(values))


def row_items(name: str, value: object) -> list[Any]:
    """The entries of one row, not yet checked."""
    return _flattened(name, outer_items(name, value))


def batch_items(name: str, value: object) -> list[Any]:
    """The rows of a batch, not yet checked. Blank lines and comments are no rows."""
    if is_text(value):
        found = text.read_batch(name, value)
        if len(found) > 1 or not isinstance(value, str) or "\n" in value or "\r" in value:
            return list(found)  # One line of text is a row, and most likely a slip.
    rows = items(name, value, "a sequence of rows")
    types = set(map(type, rows))
    lines = types == {str} and len(rows) > 1 and all(row.endswith("\n") for row in rows[:-1])
    if lines or (types == {str} and any(row.startswith("# type: ") for row in rows)):  # of a file
        return list(text.read_batch(name, io.StringIO(("" if lines else "\n").join(rows))))
    if str in types:
        return [row for row in rows if not (isinstance(row, str) and text.is_blank(row))]
    return rows


def nested(name: str, value: object, axes: int) -> Any:
    """An array of up to so many axes as nested lists, with its shape kept."""
    value = unwrapped(value)
    if hasattr(type(value), "__len__") and _forgets_entries(value):
        raise TypeError(f"{name} must be an array of numbers, got {show(value)}{_if_a_set(value)}")
    is_array = hasattr(type(value), "__array__") and np.ndim(value)  # gmpy2's numbers have no axis.
    if not (axes and (is_array or _is_sequence(value))):
        return value
    if isinstance(value, range) and value[LONGEST_ROW:]:
        raise _too_long(name)
    found = items(name, value, "an array of numbers")
    if found and set(map(type, found)) == {str}:
        return np.array(text.read_array(name, "\n".join(map(str.rstrip, found))), object).tolist()
    if set(map(type, found)) <= _PLAIN:
        return found
    return [nested(name, item, axes - 1) for item in found]
