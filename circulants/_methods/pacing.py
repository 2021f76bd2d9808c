"""Keeping a task short, although a kernel cannot be interrupted."""

import time
from collections.abc import Iterator

TASK_SECONDS = 1.0
_PIECE_SECONDS = 0.2
_GROWTH = 8


class Clock:
    def __init__(self) -> None:
        self._start = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    def pieces(self, start: int, stop: int, size: int) -> Iterator[tuple[int, int]]:
        """Consecutive pieces of start..stop-1, at least one, until the task's time is up.

        The first has the given size. Each later one is sized by how long the last one took.
        """
        while start < stop:
            began, end = self.seconds, min(start + max(size, 1), stop)
            yield start, end
            if self.seconds >= TASK_SECONDS:
                return
            taken = max(self.seconds - began, _PIECE_SECONDS / _GROWTH)
            start, size = end, int((end - start) * _PIECE_SECONDS / taken)
