"""Euclid's algorithm on a row and x^n - 1 over GF(2), with the row's entries packed as bits."""

from collections.abc import Sequence
from itertools import count

# Outside these lengths FLINT is as fast: its calls are cheap, and this takes time n^2.
LENGTHS = range(1024, (1 << 20) + 1)
# Python's integers take milliseconds below the first length. From there on the kernel is worth
# loading if the process comes back for more, and from the second at once.
KERNEL_FROM, KERNEL_AT_ONCE = 8192, 100_000
_long_rows = count()
_PARITY = b"01" * 128


def pack(row: Sequence[int]) -> int:
    """Entry i, mod 2, is bit i."""
    try:
        entries = bytes(row)
    except ValueError:
        entries = bytes([x & 1 for x in row])
    return int(entries.translate(_PARITY)[::-1], 2)


def unpack(bits: int, n: int) -> bytes:
    return f"{bits:0{n}b}".encode().translate(bytes.maketrans(b"01", b"\0\1"))[::-1]


def by_integers(row: int, n: int, invert: bool) -> tuple[int, int]:
    a, b, u, v = 1 << n | 1, row, 0, int(invert)  # a = u row and b = v row, mod x^n - 1
    while b:
        size = b.bit_length()
        while (shift := a.bit_length() - size) >= 0:
            a ^= b << shift
            u ^= v << shift
        a, b, u, v = b, a, v, u
    return a.bit_length() - 1, u


def euclid(row: int, n: int, *, invert: bool = False) -> tuple[int, int]:
    """The degree of the gcd, and if that is 0 and `invert` is set, the packed inverse."""
    if n >= KERNEL_FROM and (next(_long_rows) or n >= KERNEL_AT_ONCE):
        from circulants.determinants._packed_words import by_words

        return by_words(row, n, invert)
    return by_integers(row, n, invert)


def det(row: Sequence[int]) -> int:
    """Mod 2, x^2h - 1 is the square of x^h - 1, so a row may be folded to its odd length."""
    bits, n = pack(row), len(row)
    while n % 2 == 0:
        n //= 2
        bits = (bits ^ bits >> n) & ((1 << n) - 1)
    return int(bits.bit_count() % 2 and euclid(bits, n)[0] == 0)
