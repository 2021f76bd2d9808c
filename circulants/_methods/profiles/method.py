"""The profile method, as the search sees it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from circulants._alphabets import Alphabet
from circulants._methods.interface import Band, Outcome, Task
from circulants._methods.profiles.keys import KEYS


@dataclass(frozen=True)
class Profiles:
    """The search for order n >= 3. Neither `stretch` nor `slack` changes its result."""

    name: ClassVar[str] = "profiles"
    keys: ClassVar[int] = KEYS
    total: ClassVar[None] = None

    n: int
    alphabet: Alphabet
    stretch: float = 1.0  # of the bands' usual width
    slack: float = 1e-7  # by which floats widen a band, relatively

    def cuts(self) -> tuple[int, int]:
        return 0, KEYS

    def band(self, ceiling: int) -> Band:
        # Each band walks the tree again, and the last one lifts some profiles below the maximum.
        # So bands are narrow, in the logarithm of the value, where lifting is dear.
        width = self.stretch * (0.04 if self.n % 2 == 0 else 0.02 if self.n < 59 else 0.01)
        return Band(min(math.ceil(ceiling * math.exp(-width)), ceiling), ceiling)

    def prepare(self, compiling: Callable[[], None]) -> None:
        from circulants._kernels.jit import on_compile
        from circulants._methods.profiles import tasks

        with on_compile(compiling):
            tasks.warm_up()

    def run(self, task: Task) -> Outcome:
        from circulants._methods.profiles import tasks

        return tasks.run(self.n, self.alphabet, self.slack, task)
