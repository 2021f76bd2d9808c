"""Giving up on a profile, so that the class test never costs much more than the sieve."""

from collections.abc import Callable

# What each step costs, in sieved candidates of about 0.4 ns.
PRODUCT_COST = 2  # in the search for factors
NODE_COST = 12_000  # of an enumeration
_WATCHED_EVERY = 100_000_000


def lattice_cost(degree: int) -> int:
    """For a reduction, and what is done with its basis."""
    return 100_000 + 4000 * degree**2


class Undecided(Exception):
    """A profile is of a rare kind that the class test leaves to the sieve."""


class Budget:
    """Work is counted and not timed, so a profile takes the same road on every machine."""

    def __init__(self, candidates: int, watch: Callable[[], None]) -> None:
        self._left, self._watched_at, self._watch = candidates, candidates, watch

    def require(self, cost: int) -> None:
        if cost > self._left:
            raise Undecided

    def spend(self, cost: int) -> None:
        self.require(cost)
        self._left -= cost
        if self._watched_at - self._left >= _WATCHED_EVERY:
            self._watched_at = self._left
            self._watch()
