"""A table of maxima for one alphabet."""

import os
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from circulants._arithmetic.alphabets import LABELS, Alphabet
from circulants._display import markup
from circulants._input import shapes
from circulants._input.validation import choice, integer, show
from circulants._search.result import SearchResult
from circulants.tables import _formats


@dataclass(frozen=True, repr=False, eq=False)
class Record(SearchResult):
    """A `SearchResult` with its provenance.

    Attributes:
        source: Who first gave the value.
        checks: What gave the same value and classes: "once" or "twice" by this library, "sieve"
            with no class test, and "verify" by the second program. "profiles" says only that the
            second program counted the same profiles.
    """

    source: str
    # Records that were pickled without it take this default.
    checks: tuple[str, ...] = field(default=(), kw_only=True)

    def _facts(self) -> dict[str, str]:
        checks = {"checks": ", ".join(self.checks)} if self.checks else {}
        return super()._facts() | checks | {"source": self.source}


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

    def _full(self) -> markup.Rows:
        names = "n", *self._columns(), "source"
        return [{name: getattr(record, name) for name in names} for record in self.values()]

    @abstractmethod
    def _brief(self) -> tuple[str, markup.Rows]:
        """A title, and the columns that people read."""

    def _headings(self, subject: str) -> tuple[str, str]:
        """The title, and the name of the column of values. They are scaled, as in the paper."""
        title = f"{subject} of {LABELS[self.alphabet]} circulants"
        is_scaled = self.alphabet == "pm1"
        return (f"{title}, divided by 2^(n-1)", "scaled") if is_scaled else (title, "value")

    def __repr__(self) -> str:
        return markup.as_text(*self._brief())

    def _repr_html_(self) -> str:
        return markup.as_html(*self._brief())

    def to_pandas(self) -> Any:
        """A DataFrame indexed by n. Values and words are Python ints, so that no digit is lost."""
        return _formats.data_frame(self._full())

    def to_csv(self, path: str | os.PathLike[str] | None = None) -> str:
        """The table as CSV, which is also written to `path` if that is given.

        Spreadsheets and `pandas.read_csv` may round long numbers: import those columns as text.
        """
        return _formats.deliver(_formats.comma_separated(self._full()), path)

    def to_latex(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        orders: Iterable[int] | None = None,
        columns: Iterable[str] | None = None,
    ) -> str:
        """The table as a LaTeX `tabular`, which is also written to `path` if that is given.

        Args:
            orders: Only these. A `range` may include some that the table lacks.
            columns: Only these, in this order, by their names on the screen or in `to_csv`.
        """
        brief, wanted = self._brief()[1], self._among(orders)
        rows = [a | b for a, b in zip(self._full(), brief, strict=True) if b["n"] in wanted]
        names = [name for name in brief[0] if name != "checks"]
        if columns is not None:
            given = shapes.items("columns", columns, "a sequence of names") or [""]
            names = [choice("each of columns", name, rows[0]) for name in given]
        return _formats.deliver(_formats.latex([{x: row[x] for x in names} for row in rows]), path)

    def _among(self, orders: Any) -> list[int]:
        if orders is not None and not isinstance(orders, range):
            given = list(orders) if isinstance(orders, Set) else orders
            listed = shapes.items("orders", given, "a collection of integers")
            orders = [integer("each of orders", n) for n in listed]
        found = [n for n in self if orders is None or n in orders]
        if not found or (isinstance(orders, list) and set(orders) != set(found)):
            raise ValueError(f"orders must be one or more of the table's, got {show(orders)}")
        return found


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
            origin, checks = getattr(r, "source", source), getattr(r, "checks", ())
            records.append(
                Record(r.n, r.alphabet, r.value, r.classes, origin, weight=r.weight, checks=checks)
            )
        super().__init__(records)
        if len({r.alphabet for r in records}) != 1 or len(self._records) != len(records):
            raise ValueError(
                "results must be one or more, of distinct orders and over one alphabet, "
                f"got {show([(r.n, r.alphabet) for r in records])}"
            )

    def _columns(self) -> tuple[str, ...]:
        weight = ("weight",) * any(record.weight is not None for record in self.values())
        return "alphabet", *weight, "value", "scaled", "ratio", "word", "classes", "count", "checks"

    def _brief(self) -> tuple[str, markup.Rows]:
        title, value = self._headings("Maximal determinants")
        checks = ("checks",) * any(record.checks for record in self.values())
        names = ("n", "weight", value, "ratio", "word", "classes", "count", *checks, "source")
        rows = (row | {"classes": len(row["classes"])} for row in self._full())
        return title, [{name: row[name] for name in names if name in row} for row in rows]


# Pickles name the public path, so that this module is free to move.
Record.__module__ = Table.__module__ = "circulants.tables"
