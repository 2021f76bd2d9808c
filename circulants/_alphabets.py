"""The two alphabets, and the names that they go by."""

from collections.abc import Sequence
from numbers import Integral
from typing import Literal, TypeAlias

from circulants._validation import show

Alphabet: TypeAlias = Literal["01", "pm1"]
AlphabetLike: TypeAlias = str | Sequence[int]

# The entries for the bits 0 and 1 of a word.
SYMBOLS: dict[Alphabet, tuple[int, int]] = {"01": (0, 1), "pm1": (-1, 1)}
LABELS: dict[Alphabet, str] = {"01": "{0,1}", "pm1": "{-1,+1}"}

_NAMES: dict[object, Alphabet] = {
    "01": "01",
    (0, 1): "01",
    "pm1": "pm1",
    "±1": "pm1",
    "+-": "pm1",
    (-1, 1): "pm1",
}


def normalize(alphabet: object) -> Alphabet:
    """The name "01" or "pm1" for an `alphabet` argument."""
    name: object = None
    if isinstance(alphabet, str):
        name = alphabet
    elif isinstance(alphabet, tuple | list | set | frozenset):
        integers = all(isinstance(symbol, Integral) for symbol in alphabet)
        name = tuple(sorted(alphabet)) if integers else ()
    if name in _NAMES:
        return _NAMES[name]
    error = TypeError if name is None else ValueError
    raise error(f"alphabet must be '01', 'pm1', (0, 1) or (-1, 1), got {show(alphabet)}")


def scale(n: int, alphabet: Alphabet) -> int:
    """The power of 2 that divides every determinant of order n, and that tables leave out."""
    return 1 << (n - 1) if alphabet == "pm1" else 1
