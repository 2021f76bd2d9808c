"""Exact numbers over one denominator."""

import math
from typing import Any


def clear_denominators(values: list[Any]) -> tuple[list[int], int]:
    """Integers and their least common denominator, for ints, Fractions and floats."""
    ratios = [value.as_integer_ratio() for value in values]
    common = math.lcm(*{denominator for _, denominator in ratios})
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def gaussian_integers(values: list[Any]) -> tuple[list[int], list[int], int]:
    """The same for complex numbers: their real parts, their imaginary parts, the denominator."""
    parts, denominator = clear_denominators([v.real for v in values] + [v.imag for v in values])
    return parts[: len(values)], parts[len(values) :], denominator
