"""search() and max_det()."""

import os
from collections.abc import Callable
from concurrent.futures import Executor

from circulants._arithmetic.alphabets import AlphabetLike
from circulants._estimates.forecast import Forecast
from circulants._input.validation import choice, optional_flag
from circulants._search.checkpoint import Checkpoint
from circulants._search.driver import complete
from circulants._search.goal import Goal, checked_goal
from circulants._search.methods import METHODS, choose
from circulants._search.result import SearchResult, result_of
from circulants._search.state import State
from circulants._workers.tasks import Workers, checked_workers
from circulants.bounds import upper_bound
from circulants.constructions import has_circulant_core


def _request(
    goal: Goal, method: object, pool: Workers, path: object, progress: object
) -> Callable[[], SearchResult]:
    """Check the arguments of a search, and return the call that runs it."""
    name, shown = choice("method", method, METHODS), optional_flag("progress", progress)
    checkpoint = None if path is None else Checkpoint(path)

    def run() -> SearchResult:
        chosen = choose(goal, name)
        saved = checkpoint and checkpoint.load(goal, name)
        chosen, state = saved or (chosen, State.initial(chosen))
        return result_of(goal, complete(chosen, state, pool, checkpoint, shown, Forecast))

    return run


def search(
    n: int,
    alphabet: AlphabetLike = "01",
    *,
    weight: int | None = None,
    method: str = "auto",
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> SearchResult:
    """Find the largest absolute determinant of a binary circulant, and every row that has it.

    The search is complete and exact, and uses no known value. Its result does not depend on the
    method, the workers or the executor. If after a minute it seems to need an hour more, it logs
    one warning.

    Args:
        n: The order, up to 81. Some from 71 on take hours or more: `search_cost` estimates the
            time, and `tables.known` has the results.
        alphabet: "01" or "pm1"; also "±1", "+-", (0, 1) or (-1, 1).
        weight: If given, only rows with this many ones (+1s) compete. If they are all singular,
            that is a ValueError.
        method: "profiles" lists the autocorrelations with large determinants and lifts them to
            rows. "necklaces" tries all 2^n / n necklaces, as Brent and Yedidia did, or all of the
            weight. "auto" takes profiles above n = 24, unless the rows are sparse or few.
        workers: How many tasks to run at once; by default, the cores that this process may use,
            and never more. They are threads, and processes if those leave cores idle for 5 s. With
            `executor`, give its size.
        executor: Any `concurrent.futures.Executor`, in place of those. It is never shut down.
        checkpoint: A file in which to save the search every few seconds, and from which to
            resume it. A file that does not belong to this search raises `CheckpointError`.
        progress: Whether to show a bar. By default one appears after 2 s, on a terminal or in
            a notebook.

    Examples:
        >>> search(13)
        Maximal determinant of a {0,1} circulant of order 13
          value  6561
          ratio  0.6923 of the upper bound
          row    0010111110111 (word 1527)
          count  52 rows in 1 class
    """
    goal, pool = checked_goal(n, alphabet, weight), checked_workers(workers, executor)
    return _request(goal, method, pool, checkpoint, progress)()


def max_det(
    n: int,
    alphabet: AlphabetLike = "01",
    *,
    weight: int | None = None,
    method: str = "auto",
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> int:
    """The largest absolute determinant of a binary circulant of order n.

    It is `search(...).value`, with the same arguments. But where a circulant Hadamard core exists
    (see `constructions.circulant_core`), the maximum over {0,1} is the upper bound itself. That is
    returned with no search, at any such order up to 2^24.

    Examples:
        >>> max_det(13), max_det(13, "pm1"), max_det(67) == 2 * 17**34
        (6561, 14929920, True)
    """
    goal, pool = checked_goal(n, alphabet, weight), checked_workers(workers, executor)
    run = _request(goal, method, pool, checkpoint, progress)
    settled = goal.alphabet == "01" and goal.weight in (None, (goal.n + 1) // 2)
    if settled and has_circulant_core(goal.n):
        return upper_bound(goal.n)
    return run().value
