"""The known maxima, as tables that print, convert and export. Searches never read them.

The values and least words up to n = 53 were first published by Richard P. Brent and Adam B.
Yedidia (arXiv:1801.00399); `published.csv` holds their Tables 1-4. Every row of `maxima.csv`, with
its classes and count, comes from a complete search by this library.
"""

from circulants.tables._stored import b_file, known
from circulants.tables._table import Record, Table

__all__ = ["Record", "Table", "b_file", "known"]
