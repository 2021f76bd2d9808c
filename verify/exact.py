"""The last word, in integers: the determinants and the classes of the rows that were found."""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd


def minors(row: Sequence[int], *, swap: bool) -> Iterator[int]:
    """Bareiss's pivots for a circulant: its leading minors, up to the first 0, unless rows may be
    swapped. Then the last is its determinant, up to sign."""
    n, last = len(row), 1
    matrix = [[row[j - i] for j in range(n)] for i in range(n)]
    while matrix and last:
        top = matrix.pop(next((i for i, line in enumerate(matrix) if swap and line[0]), 0))
        matrix = [[(top[0] * x - line[0] * y) // last for x, y in zip(line, top, strict=True)][1:]
                  for line in matrix]  # fmt: skip
        last = top[0]
        yield last


def first_eigenvalue(alphabet: str, n: int, k: int) -> int:
    """What the product of the other |f(z)| is multiplied by, at best, for a word of weight k."""
    return n - k if alphabet == "01" else (n - 2 * k) << (n - 1)


def profile_reaches(alphabet: str, profile: Sequence[int], floor: int) -> bool:
    """Is its Gram matrix positive definite, with a determinant that gives at least the floor?"""
    pivots = list(minors(profile, swap=False))
    first = first_eigenvalue(alphabet, len(profile), profile[0])
    return min(pivots) > 0 and pivots[-1] * first**2 >= (floor * profile[0]) ** 2


def least_word(bits: str) -> int:
    """The least word that rotations and multipliers make of a row."""
    n = len(bits)
    units = (u for u in range(1, n + 1) if gcd(u, n) == 1)
    images = ("".join(bits[u * i % n] for i in range(n)) for u in units)
    return int(min(image[i:] + image[:i] for image in images for i in range(n)), 2)


def list_classes(alphabet: str, words: Iterable[str], floor: int) -> list[tuple[int, int]]:
    """The value and least word of each class that reaches the floor, of words or complements."""
    classes: dict[int, int] = {}
    for bits in words:
        pair = [least_word(bits), least_word(bits.translate(str.maketrans("01", "10")))]
        for word in {*(pair if alphabet == "01" else [min(pair)])} - classes.keys():
            row = [int(b) or -(alphabet == "pm1") for b in f"{word:0{len(bits)}b}"]
            classes[word] = abs(list(minors(row, swap=True))[-1])
    ranked = sorted(classes, key=lambda word: (-classes[word], word))
    return [(classes[word], word) for word in ranked if classes[word] >= floor]
