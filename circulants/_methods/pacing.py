"""Keeping a task short, although a kernel cannot be interrupted."""

from collections.abc import Iterator
from time import perf_counter

TASK_SECONDS = 1.0
_PIECE_SECONDS = 0.15
_GROWTH = 8


def pieces(start: int, stop: int, size: int) -> Iterator[tuple[int, int]]:
    """Consecutive pieces of start..stop-1, until they or a task's time run out.

    The first has the given size. Each later one is sized by how long the last one took.
    """
    deadline = perf_counter() + TASK_SECONDS
    while start < stop:
        began, end = perf_counter(), min(start + max(size, 1), stop)
        yield start, end
        if perf_counter() >= deadline:
            return
        taken = max(perf_counter() - began, _PIECE_SECONDS / _GROWTH)
        start, size = end, int((end - start) * _PIECE_SECONDS / taken)
