"""The best that is known at every order up to 200: proved where it is, and never taken for that."""

import math
from dataclasses import dataclass
from functools import cache

from circulants._arithmetic.alphabets import LABELS, Alphabet, AlphabetLike, scale
from circulants._arithmetic.types import Row
from circulants._arithmetic.words import from_row, to_row, to_text
from circulants._display import markup
from circulants._input.validation import alphabet_name
from circulants.bounds import _best_bound, upper_bound
from circulants.tables._stored import SOURCES, known, stored_rows
from circulants.tables._table import Exportable


@dataclass(frozen=True, repr=False)
class BestKnown(markup.Facts):
    """A row, whose value is a lower bound on the maximum, and a proved upper bound.

    Attributes:
        n: The order.
        alphabet: "01" or "pm1".
        row: The best row that is known.
        value: Its exact absolute determinant.
        upper: No circulant of this order and alphabet has more.
        source: Who first gave the value, or how the row was found.
    """

    n: int
    alphabet: Alphabet
    row: Row
    value: int
    upper: int
    source: str

    @property
    def proved(self) -> bool:
        """Whether the value is the maximum."""
        return self.value == self.upper

    @property
    def status(self) -> str:
        """Either "proved" or "best known"."""
        return "proved" if self.proved else "best known"

    @property
    def scaled(self) -> int:
        """The value, divided by 2^(n-1) over {-1,+1}."""
        return self.value // scale(self.n, self.alphabet)

    @property
    def word(self) -> int:
        """The row, as an integer."""
        return from_row(self.row)

    @property
    def ratio(self) -> float:
        """The value divided by the bound U."""
        return self.value / upper_bound(self.n, self.alphabet)

    @property
    def efficiency(self) -> float:
        """The ratio to the power 2/n, as for a `Design`."""
        return math.pow(self.ratio, 2 / self.n)

    def _facts(self) -> dict[str, str]:
        times = self.upper / (self.value or 1)
        gap = {} if self.proved else {"upper": f"{self.upper} ({times:.3g} times it)"}
        row = to_text(self.word, self.n, self.alphabet)
        return {"value": str(self.value), **gap, "row": row, "source": self.source}

    def _title(self) -> str:
        unproved = "Best known determinant (not proved maximal)"
        what = "Maximal determinant" if self.proved else unproved
        return f"{what} of a {LABELS[self.alphabet]} circulant of order {self.n}"


class BestKnownTable(Exportable[BestKnown]):
    """A read-only mapping from the order n to its `BestKnown`. Each export gives every status."""

    def _columns(self) -> tuple[str, ...]:
        return "alphabet", "proved", "value", "upper", "scaled", "ratio", "efficiency", "word"

    def _brief(self) -> tuple[str, markup.Rows]:
        title, value = self._headings("Best known determinants")
        return title, [
            {"n": r.n, "status": r.status, value: r.scaled, "efficiency": r.efficiency}
            | {"upper/value": r.upper / r.value if r.value else 1.0}
            | {"word": r.word, "source": r.source}
            for r in self.values()
        ]


@cache
def _load(alphabet: Alphabet) -> BestKnownTable:
    records = {
        n: BestKnown(n, alphabet, r.row, r.value, r.value, r.source)
        for n, r in known(alphabet).items()
    }
    for line in stored_rows("best.csv", alphabet):
        n = int(line["n"])
        unit, row = scale(n, alphabet), to_row(int(line["word"]), n, alphabet)
        upper = int(line["searched"]) * unit if line["searched"] else _best_bound(n, alphabet)
        value, source = int(line["scaled"]) * unit, SOURCES[line["source"]]
        records.setdefault(n, BestKnown(n, alphabet, row, value, upper, source))
    return BestKnownTable(records.values())


def best_known(alphabet: AlphabetLike = "01") -> BestKnownTable:
    """The best known row of every order up to 200, as a mapping from n to a `BestKnown`.

    Examples:
        >>> table = best_known("01")
        >>> table[64].proved, table[199].proved, table[200].proved
        (True, True, False)
        >>> table[200].value < table[200].upper
        True
    """
    return _load(alphabet_name(alphabet))


# Pickles name the public path, so that this module is free to move.
BestKnown.__module__ = BestKnownTable.__module__ = "circulants.tables"
