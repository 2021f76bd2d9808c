"""The tables that ship with the package."""

import csv
import os
from functools import cache
from importlib import resources
from itertools import count, takewhile

from circulants._arithmetic.alphabets import Alphabet, AlphabetLike, scale
from circulants._input import validation
from circulants._input.validation import alphabet_name
from circulants.tables import _formats
from circulants.tables._table import Record, Table

SOURCES = {
    "brent-yedidia": "Brent and Yedidia (2018)",
    "order55": "Qichao Wang (dongxuelian2/order55-binary-circulant-maxdet)",
    "aletheia-54": "Terauchi (ruu413/aletheia-54)",
    "core": "Hadamard core (Paley, Singer)",
    "twin-prime": "Hadamard core (Stanton and Sprott)",
    "circulants": "circulants",
    "optimize": "circulants.optimize",
}

_SEQUENCES = {"A086432": ("01", "value"), "A215723": ("pm1", "value"), "A215897": ("pm1", "scaled")}


def _record(row: dict[str, str], alphabet: Alphabet) -> Record:
    n, classes = int(row["n"]), tuple(map(int, row["classes"].split()))
    value = int(row["scaled"]) * scale(n, alphabet)
    checks = {"1": "once", "2": "twice"}[row["runs"]], *row["checks"].split()
    return Record(n, alphabet, value, classes, SOURCES[row["source"]], checks=checks)


def stored_rows(name: str, alphabet: Alphabet) -> list[dict[str, str]]:
    lines = (resources.files("circulants.tables") / name).read_text("utf-8").splitlines()
    return [row for row in csv.DictReader(lines) if row["alphabet"] == alphabet]


@cache
def _load(alphabet: Alphabet) -> Table:
    return Table(_record(row, alphabet) for row in stored_rows("maxima.csv", alphabet))


def known(alphabet: AlphabetLike = "01") -> Table:
    """The maxima that a complete search has settled, as a mapping from n to a `Record`.

    A Hadamard core settles the value at more orders over {0,1}, though not all the rows that have
    it. `best_known` includes those.

    Examples:
        >>> record = known("pm1")[13]
        >>> record.value, record.scaled, record.word, record.source
        (14929920, 3645, 83, 'Brent and Yedidia (2018)')
    """
    return _load(alphabet_name(alphabet))


def b_file(sequence: str, path: str | os.PathLike[str] | None = None) -> str:
    """The OEIS b-file of a sequence, which is also written to `path` if that is given.

    A086432 has the maxima over {0,1}, A215723 those over {-1,+1}, and A215897 the latter divided
    by 2^(n-1). A b-file may have no gaps, so it ends before the first order that is not proved.

    Examples:
        >>> b_file("A215897").splitlines()[:4]
        ['1 1', '2 0', '3 1', '4 2']
    """
    alphabet, column = _SEQUENCES[validation.choice("sequence", sequence, _SEQUENCES)]
    table = known(alphabet)
    orders = takewhile(table.__contains__, count(1))
    return _formats.deliver("".join(f"{n} {getattr(table[n], column)}\n" for n in orders), path)
