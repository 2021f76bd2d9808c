"""`_mod_two.by_integers` as a kernel, on polynomials in 64-bit words."""

from typing import Any

import numpy as np

from circulants._arithmetic.types import Array
from circulants._compiled.jit import inline, kernel
from circulants._compiled.simd import leading_zeros

STEPS_PER_CALL = 1 << 14  # Ctrl-C is heard between calls.
_ONE, _LAST = np.uint64(1), np.uint64(63)


@inline
def _add_shifted(total: Array, term: Array, degree: int, shift: int) -> None:
    """Word 0 of each is a spare 0. The indices are unsigned, so that the loop is vectorized."""
    words, bits = np.uint64(shift >> 6), np.uint64(shift & 63)
    for i in range(_ONE, np.uint64((degree >> 6) + 3)):
        total[i + words] ^= term[i] << bits | term[i - _ONE] >> _ONE >> (_LAST - bits)


@kernel
def _reduce(a: Array, b: Array, u: Array, v: Array, n: int, high: int, low: int, steps: int) -> Any:
    """Reduce a by b and b by a, from these degrees. Returns theirs, and whether a is now b."""
    swapped, invert = False, len(u) > 1
    for _ in range(steps):
        if low < 0:
            break
        _add_shifted(a, b, low, high - low)
        if invert:
            _add_shifted(u, v, n - high, high - low)  # v has at most that degree.
        word = (high >> 6) + 1
        while word and not a[word]:
            word -= 1
        high = 64 * word - 1 - leading_zeros(a[word])
        if high < low:
            a, b, u, v, high, low, swapped = b, a, v, u, low, high, not swapped
    return high, low, swapped


def _words(polynomial: int, n: int) -> Array:
    return np.frombuffer((polynomial << 64).to_bytes(8 * (n // 64 + 4), "little"), "<u8").copy()


def by_words(row: int, n: int, invert: bool) -> tuple[int, int]:
    a, b, high, low = _words(1 << n | 1, n), _words(row, n), n, row.bit_length() - 1
    u, v = (_words(x, n)[: None if invert else 1] for x in (0, 1))
    while low >= 0:
        high, low, swapped = _reduce(a, b, u, v, n, high, low, STEPS_PER_CALL)
        if swapped:
            a, b, u, v = b, a, v, u
    return high, int.from_bytes(u[1:].tobytes(), "little")
