"""Words, which are binary rows as integers, and their classes. Nothing here is validated."""

import math
from collections.abc import Iterable, Iterator

from circulants._arithmetic.alphabets import SYMBOLS, Alphabet
from circulants._arithmetic.types import Row


def to_row(word: int, n: int, alphabet: Alphabet = "01") -> Row:
    symbols = dict(zip("01", SYMBOLS[alphabet], strict=True))
    return tuple(map(symbols.__getitem__, f"{word:0{n}b}"))


def from_row(row: Iterable[int]) -> int:
    return int("".join("1" if entry > 0 else "0" for entry in row), 2)


def to_text(word: int, n: int, alphabet: Alphabet) -> str:
    """The row as the paper prints it: 0010111 or --+-+++."""
    bits = f"{word:0{n}b}"
    return bits if alphabet == "01" else bits.translate(str.maketrans("01", "-+"))


def least_turn(word: int, n: int) -> int:
    """The least of the word's rotations and of their reversals."""
    bits = f"{word:0{n}b}"
    doubled = (int(text * 2, 2) for text in (bits, bits[::-1]))
    return min(image >> shift & ((1 << n) - 1) for image in doubled for shift in range(n))


def members(word: int, n: int, *, negates: bool) -> Iterator[int]:
    """The word's images under rotation, multipliers and, if it `negates`, complements."""
    bits, full = f"{word:0{n}b}", (1 << n) - 1
    for u in (u for u in range(n, 0, -1) if math.gcd(u, n) == 1):
        doubled = int((bits * u)[::u] * 2, 2)
        for image in (doubled, ~doubled)[: 1 + negates]:
            yield from [image >> shift & full for shift in range(n)]


def orbit(word: int, n: int, *, negates: bool) -> set[int]:
    return set(members(word, n, negates=negates))


def classes(words: Iterable[int], n: int, *, negates: bool) -> frozenset[int]:
    """The least word of each class that one of the words is in."""
    left, least = set(words), set()
    while left:
        found = orbit(left.pop(), n, negates=negates)
        least.add(min(found))
        left -= found
    return frozenset(least)
