"""Binary circulant matrices: proved maximal determinants, and good rows and masks at any size.

Examples:
    >>> from circulants import det_circulant, max_det
    >>> max_det(13), det_circulant("0010111110111")
    (6561, 6561)
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from circulants import bounds, constructions, determinants, lifting, linalg, necklaces, rows
from circulants._checkpoints import CheckpointError
from circulants._estimates.forecast import search_cost
from circulants._maxima import max_det, search
from circulants._optimize.api import optimize
from circulants._optimize.result import Design
from circulants._ranking import RowClass, ranking
from circulants._search.result import SearchResult
from circulants.determinants import det_circulant, det_circulant_batch, slogdet_circulant
from circulants.rows import circulant, parse_row

if _TYPE_CHECKING:
    from circulants import conjectures, masks, plots, tables

__version__ = "0.4.0"

__all__ = [
    "CheckpointError",
    "Design",
    "RowClass",
    "SearchResult",
    "bounds",
    "circulant",
    "conjectures",
    "constructions",
    "det_circulant",
    "det_circulant_batch",
    "determinants",
    "lifting",
    "linalg",
    "masks",
    "max_det",
    "necklaces",
    "optimize",
    "parse_row",
    "plots",
    "ranking",
    "rows",
    "search",
    "search_cost",
    "slogdet_circulant",
    "tables",
]


def __getattr__(name: str) -> object:
    """The modules that are built on the search load on first use."""
    if name in __all__:
        return _import_module(f"circulants.{name}")
    raise AttributeError(f"module 'circulants' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
