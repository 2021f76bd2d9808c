"""All that a search knows. It is immutable, so an interrupt never finds it half updated."""

from dataclasses import dataclass, replace

from circulants._search.interface import Band, Best, Method, Outcome

Span = tuple[int, int]


@dataclass(frozen=True)
class State:
    band: Band
    pending: tuple[Span, ...]  # the ranges of keys not yet done in this band, ascending
    best: Best
    visited: int
    floor: int = 0  # the goal's

    @classmethod
    def initial(cls, method: Method) -> "State":
        band = method.band(method.goal.bound)
        return cls(band, ((0, method.keys),), Best(), 0, method.goal.floor)

    @property
    def finished(self) -> bool:
        return not self.pending and max(self.best.value, self.floor) >= self.band.floor

    @property
    def level(self) -> int:
        """The least value that is still of interest in this band."""
        return max(self.band.floor, self.best.value, self.floor)

    def after(self, start: int, outcome: Outcome) -> "State":
        """The state once a task has done the keys from `start` to where it reached."""
        remnants = (
            remnant
            for low, high in self.pending
            for remnant in ((low, min(high, start)), (max(low, outcome.reached), high))
        )
        pending = tuple((low, high) for low, high in remnants if low < high)
        best, visited = self.best | outcome.best, self.visited + outcome.visited
        return State(self.band, pending, best, visited, self.floor)

    def lowered(self, method: Method) -> "State":
        """The start of the next band, once this one has left a place free."""
        return replace(self, band=method.band(self.band.floor - 1), pending=((0, method.keys),))
