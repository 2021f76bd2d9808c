"""The two conjectures that Brent and Yedidia disprove, tested by fresh searches.

A says that U is attained over {0,1} at each n = 3 mod 4 that is a prime or a product of two
distinct primes. B says that letting the entries range over an interval gives no larger determinant.
"""

from circulants.conjectures._comparison import Comparison, compare_a_n
from circulants.conjectures._edges import Edge, edges
from circulants.conjectures._orders import (
    conjecture_a_counterexamples,
    conjecture_b_counterexamples,
)

__all__ = [
    "Comparison",
    "Edge",
    "compare_a_n",
    "conjecture_a_counterexamples",
    "conjecture_b_counterexamples",
    "edges",
]
