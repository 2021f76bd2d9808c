"""A table of maxima for one alphabet."""

import os
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from circulants._arithmetic.alphabets import LABELS, Alphabet
from circulants._display import grids
from circulants._input import shapes
from circulants._input.validation import show
from circulants._search.result import SearchResult
from circulants.tables import _formats


@dataclass(frozen=True, repr=False, eq=False)
class Record(SearchResult):
    """A `SearchResult` with a `source`, which says who first gave its value."""

    source: str

    def _facts(self) -> dict[str, str]:
        return super()._facts() | {"source": self.source}


class _Ordered(Protocol):
    @property
    def n(self) -> int: ...

    @property
    def alphabet(self) -> Alphabet: ...


Entry = TypeVar("Entry", bound=_Ordered)


class Exportable(Mapping[int, Entry]):
    """Records by their order, which print and export."""

    def __init__(self, records: Iterable[Entry]) -> None:
        self._records = {record.n: record for record in sorted(records, key=lambda r: r.n)}

    def __getitem__(self, n: int) -> Entry:
        if n not in self._records:
            raise KeyError(f"n={show(n)} is not in this table: best_known has all n <= 200")
        return self._records[n]

    def __iter__(self) -> Iterator[int]:
        return iter(self._records)

    def __len__(self) -> int:
        return len(self._records)

    @property
    def alphabet(self) -> Alphabet:
        """The alphabet of all the records."""
        return next(iter(self.values())).alphabet

    @abstractmethod
    def _columns(self) -> tuple[str, ...]:
        """The attributes that an export has between n and the source."""

    def _full(self) -> grids.Rows:
        names = "n", *self._columns(), "source"
        return [{name: getattr(record, name) for name in names} for record in self.values()]

    @abstractmethod
    def _brief(self) -> tuple[str, grids.Rows]:
        """A title, and the columns that people read."""

    def _headings(self, subject: str) -> tuple[str, str]:
        """The title, and the name of the column of values. They are scaled, as in the paper."""
        title = f"{subject} of {LABELS[self.alphabet]} circulants"
        return (
            (title, "value")
            if self.alphabet == "01"
            else (f"{title}, divided by 2^(n-1)", "scaled")
        )

    def __repr__(self) -> str:
        return grids.text(*self._brief())

    def _repr_html_(self) -> str:
        return grids.html(*self._brief())

    def to_pandas(self) -> Any:
        """A DataFrame indexed by n. Values and words are Python ints, so that no digit is lost."""
        return _formats.data_frame(self._full())

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The table as CSV, which is also written to `path` if that is given.

        Spreadsheets and `pandas.read_csv` may round long numbers: import those columns as text.
        """
        return _formats.deliver(_formats.comma_separated(self._full()), path)

    def to_latex(self, path: str | os.PathLike[str] | None = None) -> str:
        """The table as a LaTeX `tabular`, which is also written to `path` if that is given."""
        return _formats.deliver(_formats.latex(self._brief()[1]), path)


class Table(Exportable[Record]):
    """A read-only mapping from the order n to its `Record`, in ascending order.

    Args:
        results: Results or records of distinct orders, over one alphabet.
        source: The source of those that have none.

    Examples:
        >>> from circulants import search
        >>> Table(search(n) for n in (7, 13))
        Maximal determinants of {0,1} circulants
         n  value   ratio  word  classes  count  source
         7     32  1.0000    23        1     14  search
        13   6561  0.6923  1527        1     52  search
    """

    def __init__(self, results: Iterable[SearchResult], source: str = "search") -> None:
        if not isinstance(source, str):
            raise TypeError(f"source must be a str, got {show(source)}")
        records = []
        for r in shapes.items("results", results, "a sequence of SearchResults"):
            if not isinstance(r, SearchResult):
                raise TypeError(f"results must hold SearchResults, got {show(r)}")
            origin = getattr(r, "source", source)
            records.append(Record(r.n, r.alphabet, r.value, r.classes, origin, weight=r.weight))
        super().__init__(records)
        if len({r.alphabet for r in records}) != 1 or len(self._records) != len(records):
            raise ValueError(
                "results must be one or more, of distinct orders and over one alphabet, "
                f"got {show([(r.n, r.alphabet) for r in records])}"
            )

    def _columns(self) -> tuple[str, ...]:
        weight = ("weight",) * any(record.weight is not None for record in self.values())
        return "alphabet", *weight, "value", "scaled", "ratio", "word", "classes", "count"

    def _brief(self) -> tuple[str, grids.Rows]:
        title, value = self._headings("Maximal determinants")
        names = ("n", "weight", value, "ratio", "word", "classes", "count", "source")
        rows = (row | {"classes": len(row["classes"])} for row in self._full())
        return title, [{name: row[name] for name in names if name in row} for row in rows]


# Pickles name the public path, so that this module is free to move.
Record.__module__ = Table.__module__ = "circulants.tables"
