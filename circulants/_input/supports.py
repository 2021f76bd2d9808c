"""The places of a row's ones."""

from itertools import islice
from typing import Any

from circulants._input import scalars, shapes
from circulants._input.files import is_text
from circulants._input.scalars import Kind, Residue
from circulants._input.validation import show


def _place(name: str, value: Any, n: int) -> int:
    if type(value) is int:
        return value
    modulus = value.prime if isinstance(value, Residue) else scalars.characteristic(value)
    if modulus == n:
        return value.value if isinstance(value, Residue) else int(value)
    # Truth values are most likely a row, and a residue mod another number has no place mod n.
    if not modulus and str(value) not in ("True", "False"):
        kind, number = scalars.entry(name, value)
        if kind <= Kind.REAL and scalars.is_whole(number):
            return int(number)
    raise TypeError(f"{name} must be an integer or a residue mod {n}, got {show(value)}")


def places(name: str, support: Any, n: int) -> set[int]:
    if is_text(support):  # 10 could be a place, or a row.
        raise TypeError(f"{name} must be a collection of integers, got {show(support)}")
    listed = list(islice(support, n + 1)) if hasattr(support, "isdisjoint") else support
    listed = shapes.items(name, listed, "a collection of integers", n + 1)
    if listed and all(isinstance(each, list | tuple) for each in listed):
        if len(listed) > 1:
            raise ValueError(f"{name} must be one set, got {len(listed)}: choose one of them")
        listed = listed[0]
    found: set[int] = set()
    for i, value in enumerate(listed):
        if (place := _place(f"{name}[{i}]", value, n) % n) in found:
            raise ValueError(f"{name} must have no repeat mod {n}, got the place {place} twice")
        found.add(place)
    return found
