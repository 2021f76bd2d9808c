"""The orders at which each conjecture fails."""

import math
from concurrent.futures import Executor

from circulants._arithmetic.alphabets import AlphabetLike
from circulants._arithmetic.modular import prime_divisors
from circulants._input.validation import alphabet_name, integer
from circulants._maxima import max_det, search
from circulants._search.methods import LARGEST_ORDER
from circulants.bounds import upper_bound
from circulants.conjectures._edges import edges

# The next order that would need a search for A is 87.
_LAST_FOR_A, _LAST_FOR_B = 86, LARGEST_ORDER


def _is_covered_by_a(n: int) -> bool:
    primes = prime_divisors(n)
    return n % 4 == 3 and len(primes) <= 2 and math.prod(primes) == n


def conjecture_a_counterexamples(
    limit: int,
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> list[int]:
    """The orders n = 3 mod 4 up to `limit` <= 86, prime or two distinct primes, that miss U.

    The keywords are those of `search`.

    Examples:
        >>> conjecture_a_counterexamples(45)
        [39]
    """
    orders = range(1, integer("limit", limit, most=_LAST_FOR_A) + 1)
    return [
        n
        for n in filter(_is_covered_by_a, orders)
        if max_det(n, workers=workers, executor=executor, progress=progress) < upper_bound(n)
    ]


def conjecture_b_counterexamples(
    limit: int,
    alphabet: AlphabetLike = "01",
    *,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool | None = None,
) -> list[int]:
    """The orders up to `limit` <= 81 where moving one entry of a maximizer inward raises |det|.

    See `edges` for which entry, and by how much. The keywords are those of `search`. Each order is
    searched afresh, which is slow from 59 on: `edges` takes the records of `tables.known` too.

    Examples:
        >>> conjecture_b_counterexamples(12), conjecture_b_counterexamples(12, "pm1")
        ([9, 10], [2, 9, 10, 11])
    """
    orders, name = range(1, integer("limit", limit, most=_LAST_FOR_B) + 1), alphabet_name(alphabet)
    results = (
        search(n, name, workers=workers, executor=executor, progress=progress) for n in orders
    )
    return [result.n for result in results if any(edge.raises for edge in edges(result))]
