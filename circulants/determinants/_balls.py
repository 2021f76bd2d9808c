"""The product of the complex eigenvalues in ball arithmetic, whose error bounds are proved."""

import threading
from collections.abc import Iterator, Sequence
from typing import Any

from flint import acb, ctx

# python-flint has one precision for the whole process. It is borrowed, and given back.
_PRECISION = threading.Lock()


def _product(real: Sequence[int], imag: Sequence[int], precision: int) -> Any:
    with _PRECISION, ctx.workprec(precision):
        factors = acb.dft([acb(*parts) for parts in zip(real, imag, strict=True)])
        # Each complex product widens a rectangle, so a tree of them loses less than a chain.
        while len(factors) > 1:
            pairs = zip(factors[::2], factors[1::2], strict=False)
            factors = [a * b for a, b in pairs] + factors[len(factors) & ~1 :]
        return factors[0]


def enclosures(real: Sequence[int], imag: Sequence[int], precision: int) -> Iterator[Any]:
    """Balls around the determinant of real + i imag, each at twice the precision of the last."""
    while True:
        yield _product(real, imag, precision)
        precision *= 2


def gaussian_integer(real: Sequence[int], imag: Sequence[int], bits: int) -> tuple[int, int]:
    """The exact determinant, read off a ball that holds no other. `bits` is its likely size."""
    balls = enclosures(real, imag, bits + 2 * len(real).bit_length() + 64)
    rounded = ((ball.real.unique_fmpz(), ball.imag.unique_fmpz()) for ball in balls)
    return next((int(x), int(y)) for x, y in rounded if x is not None and y is not None)
