"""How the profile method cuts the values into bands."""

import math
from dataclasses import dataclass
from functools import cached_property

from circulants._arithmetic.modular import is_prime
from circulants._profiles.rounding import LOWEST_LEVEL, SLACK
from circulants._search.goal import Goal
from circulants._search.interface import Band
from circulants.bounds import flat_bound

# Checkpoints of format 1 hold the keys of whole profiles, at these odd orders with a free weight.
_LAST_UNFOLDED = 63
# Widths in the logarithm of the value. Each band walks the tree again, and the last one lifts some
# profiles below the maximum. So bands are narrow where lifting is dear.
_EVEN_WIDTH, _ODD_WIDTH, _PRIME_WIDTH = 0.12, 0.06, 0.03
_LARGE_ODD, _LARGE_ODD_WIDTH = 65, 0.03
_LARGE_PRIME, _LARGE_PRIME_WIDTH = 59, 0.01


@dataclass(frozen=True)
class Bands:
    """For an order n >= 3. Neither `stretch` nor `slack` changes the result of a search."""

    goal: Goal
    stretch: float = 1.0  # of the bands' usual width
    slack: float = SLACK  # by which floats widen a band at level 1

    @cached_property
    def top(self) -> int:
        """The value at level 1: no spectrum with the right sum gives more, even a flat one."""
        n, alphabet, weight = self.goal.n, self.goal.alphabet, self.goal.weight
        weights = range(n + 1) if weight is None else [weight]
        return max(flat_bound(n, each, alphabet) for each in weights) + 1

    @property
    def lowest(self) -> int:
        return self._last_floor if self.goal.weight is None else 0

    @property
    def _last_floor(self) -> int:
        return math.ceil(self.top * LOWEST_LEVEL)

    @property
    def folds_first(self) -> bool:
        """Whether an odd order chooses its fold before its profile."""
        n = self.goal.n
        return n % 6 == 3 and n > 3 and (n > _LAST_UNFOLDED or bool(self.goal.weight))

    def band(self, ceiling: int) -> Band:
        n = self.goal.n
        if is_prime(n):
            width = _PRIME_WIDTH if n < _LARGE_PRIME else _LARGE_PRIME_WIDTH
        elif n % 2:
            width = _ODD_WIDTH if n < _LARGE_ODD else _LARGE_ODD_WIDTH
        else:
            width = _EVEN_WIDTH
        floor = min(math.ceil(ceiling * math.exp(-self.stretch * width)), ceiling)
        # Below the last floor, rounding is not analysed. There every necklace is tried.
        return Band(floor if floor >= self._last_floor else 0, ceiling)
