"""What a search method is, and what its tasks return."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar, Protocol

from circulants._arithmetic.words import classes, to_row
from circulants._display.watchers import Watcher, unwatched
from circulants._search.goal import Goal
from circulants.determinants._resultant import by_resultant


@dataclass(frozen=True)
class Band:
    """The values floor..ceiling. No word has a value above the ceiling."""

    floor: int
    ceiling: int


@dataclass(frozen=True)
class Best:
    """The largest value seen, and the least word of each class seen to have it."""

    value: int = 0
    classes: frozenset[int] = frozenset()

    @classmethod
    def among(cls, words: Iterable[int], goal: Goal) -> "Best":
        """The best of the words, by exact determinants."""
        values = {word: abs(by_resultant(to_row(word, goal.n, goal.alphabet))) for word in words}
        top = max(values.values(), default=0)
        best = (word for word in values if values[word] == top)
        return cls(top, classes(best, goal.n, negates=goal.negates))

    def __or__(self, other: "Best") -> "Best":
        if self.value == other.value:
            return Best(self.value, self.classes | other.classes)
        return self if self.value > other.value else other


@dataclass(frozen=True)
class Task:
    """Find the best words of the band that have a key in start..stop-1 and reach `level`."""

    band: Band
    start: int
    stop: int
    level: int


@dataclass(frozen=True)
class Outcome:
    """A task did the keys before `reached`. It may stop early, so that no task is long."""

    reached: int
    best: Best
    visited: int  # necklaces or candidates
    seconds: float

    @classmethod
    def empty(cls, task: Task) -> "Outcome":
        return cls(task.stop, Best(), 0, 0.0)


class Method(Protocol):
    """A way to list every word of a band, as independent tasks over ranges of integer keys."""

    name: ClassVar[str]

    @property
    def goal(self) -> Goal: ...

    @property
    def keys(self) -> int:
        """The keys are 0..keys-1."""

    @property
    def total(self) -> int | None:
        """How many things a whole search visits, if that is known beforehand."""

    @property
    def lowest(self) -> int:
        """No band has a lower floor."""

    def cuts(self) -> Sequence[int]:
        """Ascending keys from 0 to `keys`, with about the same work between any two neighbours."""

    def band(self, ceiling: int) -> Band:
        """The band to search once it is proved that no word beats `ceiling`."""

    def prepare(self, compiling: Callable[[], None] = ...) -> None:
        """Load the kernels. While any has to be compiled, call `compiling` now and then."""

    def run(self, task: Task, watch: Watcher = unwatched) -> Outcome:
        """A task that cannot stop early calls `watch` now and then."""
