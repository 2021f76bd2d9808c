"""The profile method, as the search sees it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

from circulants._display.watchers import Watcher, unwatched
from circulants._profiles.keys import KEYS
from circulants._search.by_necklaces.method import necklaces_for
from circulants._search.by_profiles.bands import Bands
from circulants._search.interface import Outcome, Task


@dataclass(frozen=True)
class Profiles(Bands):
    name: ClassVar[str] = "profiles"
    keys: ClassVar[int] = KEYS
    total: ClassVar[None] = None

    def cuts(self) -> tuple[int, int]:
        return 0, KEYS

    def prepare(self, compiling: Callable[[], None] = lambda: None) -> None:
        from circulants._compiled.jit import on_compile
        from circulants._search.by_profiles import tasks

        with on_compile(compiling):
            tasks.warm_up(self)

    def run(self, task: Task, watch: Watcher = unwatched) -> Outcome:
        from circulants._search.by_profiles import tasks

        return tasks.run(self, task, watch) if task.band.floor else self._try_necklaces(task)

    def _try_necklaces(self, task: Task) -> Outcome:
        """Key j stands for the necklaces' keys from j / KEYS of their range on."""
        walk = necklaces_for(self.goal)
        start, stop = (-(-key * walk.keys // KEYS) for key in (task.start, task.stop))
        if start == stop:
            return Outcome.empty(task)
        outcome = walk.run(replace(task, start=start, stop=stop))
        reached = task.stop if outcome.reached == stop else outcome.reached * KEYS // walk.keys
        return replace(outcome, reached=reached)
