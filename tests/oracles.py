"""Slow, obvious versions of what the library does fast. None of them calls the library."""

import csv
import itertools
import math
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np

ALPHABETS = ("01", "pm1")


def matrix(row):
    n = len(row)
    return [[row[(j - i) % n] for j in range(n)] for i in range(n)]


def gauss(rows):
    """The determinant by Bareiss's fraction-free Gaussian elimination, for ints or Fractions."""
    scale = math.lcm(*(Fraction(x).denominator for x in {x for row in rows for x in row}))
    a, sign, pivot = [[int(x * scale) for x in row] for row in rows], 1, 1
    while a:
        swap = next((i for i, row in enumerate(a) if row[0]), None)
        if swap is None:
            return 0
        head, *top = a.pop(swap)
        a = [[(x * head - y * z) // pivot for x, z in zip(row, top, strict=True)] for y, *row in a]
        sign, pivot = sign * (-1) ** swap, head
    return sign * pivot if scale == 1 else Fraction(sign * pivot, scale ** len(rows))


def det(row):
    return gauss(matrix(row))


def row_of(word, n, alphabet="01"):
    low = 0 if alphabet == "01" else -1
    return tuple(1 if word >> (n - 1 - i) & 1 else low for i in range(n))


def word_of(row):
    return sum(1 << i for i, entry in enumerate(reversed(row)) if entry > 0)


def profile(row):
    n = len(row)
    return tuple(sum(row[i] * row[(i + s) % n] for i in range(n)) for s in range(n))


def rotations(row):
    return [row[i:] + row[:i] for i in range(len(row))]


def bracelet(row):
    return min(rotations(row) + rotations(row[::-1]))


def units(n):
    return [u for u in range(1, n + 1) if math.gcd(u, n) == 1]


@cache
def _multipliers(n):
    return [[u * i % n for i in range(n)] for u in units(n)]


def multiples(row):
    return [tuple([row[i] for i in places]) for places in _multipliers(len(row))]


def orbit(row, alphabet):
    rows = {turned for image in multiples(row) for turned in rotations(image)}
    return rows | {tuple(-x for x in r) for r in rows} if alphabet == "pm1" else rows


def all_rows(n, alphabet="01"):
    return list(itertools.product((0, 1) if alphabet == "01" else (-1, 1), repeat=n))


@cache
def brute_force(n, alphabet, weight=None):
    """The maximum and all its rows. LAPACK's elimination picks the rows that `det` then settles."""
    rows = [row for row in all_rows(n, alphabet) if weight in (None, row.count(1))]
    index = (np.arange(n) - np.arange(n)[:, None]) % n
    rough = np.abs(np.linalg.det(np.array(rows, float)[:, index]))
    if rough.max() < 0.5:
        return 0, rows
    near = {rows[i]: abs(det(rows[i])) for i in np.flatnonzero(rough >= 0.99 * rough.max() - 0.5)}
    top = max(near.values())
    return top, [row for row in near if near[row] == top]


@cache
def published():
    """Brent and Yedidia's Tables 1-4, by (alphabet, n)."""
    text = (Path(__file__).parent / "fixtures" / "published.csv").read_text()
    return {(row["alphabet"], int(row["n"])): row for row in csv.DictReader(text.splitlines())}


@cache
def _least_words(n):
    """For each word, the least one that rotations and multipliers make of it."""
    words = np.arange(1 << n, dtype=np.uint32)
    necklaces = words.copy()
    for s in range(1, n):
        necklaces = np.minimum(necklaces, (words << s | words >> (n - s)) & ((1 << n) - 1))
    least = necklaces.copy()
    for places in _multipliers(n)[1:]:
        image = sum((words >> i & 1) << place for i, place in enumerate(places))
        least = np.minimum(least, necklaces[image])
    return least


@cache
def _classes(n, alphabet):
    """(value, least word, rows) for each nonsingular class, with no negation, by LAPACK's
    elimination. Up to n = 20 its error is far below the distance between two values."""
    words, counts = np.unique(_least_words(n), return_counts=True)
    rows = np.array([row_of(word, n, alphabet) for word in words.tolist()], float)
    unit = 1 if alphabet == "01" else 2 ** (n - 1)
    rough = np.abs(np.linalg.det(rows[:, (np.arange(n) - np.arange(n)[:, None]) % n])) / unit
    assert np.abs(rough - rough.round()).max() < 1e-3
    found = zip(rough.round().astype(int).tolist(), words.tolist(), counts.tolist(), strict=True)
    return [(value * unit, word, count) for value, word, count in found if value]


def all_classes(n, alphabet, weight=None):
    """(value, least word, rows) for every nonsingular class, by falling value and then by word."""
    found = [entry for entry in _classes(n, alphabet) if weight in (None, entry[1].bit_count())]
    if alphabet == "pm1" and weight is None:
        negated = {word: _least_words(n)[word ^ ((1 << n) - 1)] for _, word, _ in found}
        found = [(v, w, c * (1 + int(w < negated[w]))) for v, w, c in found if w <= negated[w]]
    return sorted(found, key=lambda entry: (-entry[0], entry[1]))
