"""optimize()."""

import os
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from circulants._arithmetic.alphabets import SYMBOLS, AlphabetLike
from circulants._arithmetic.types import Array, Seed
from circulants._input import reading
from circulants._input.reading import RowLike
from circulants._input.validation import alphabet_name, integer
from circulants._input.weights import check_nonsingular, checked_weight
from circulants._optimize.driver import best_pattern, checked_options
from circulants._optimize.problem import MOST_CELLS, Problem, checked_objective
from circulants._optimize.result import Design
from circulants._workers.tasks import checked_workers


def _checked_start(start: object, problem: Problem) -> Array:
    values = reading.binary(start, "start")
    if len(values) != problem.cells or not set(values) <= set(SYMBOLS[problem.alphabet]):
        raise ValueError(
            f"start must have n = {problem.cells} entries in {SYMBOLS[problem.alphabet]}, "
            f"got {len(values)} in {tuple(sorted(set(values)))}"
        )
    if problem.weight not in (None, values.count(1)):
        raise ValueError(f"start must have the weight {problem.weight}, got {values.count(1)}")
    return np.array(values) > 0


def optimize(
    n: int,
    alphabet: AlphabetLike = "01",
    *,
    weight: int | None = None,
    objective: str = "det",
    snr: float | None = None,
    effort: float = 1,
    start: RowLike | None = None,
    rng: Seed = None,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
) -> Design:
    """A good binary row of any order up to 2^20, by constructions and a local search.

    Where a construction attains the bound, that is returned at once. No stored value is used, and
    nothing is proved unless the result says `optimal`. On one machine, a seed and an effort give
    one row, whatever the workers.

    Args:
        n: The order.
        alphabet: "01" or "pm1".
        weight: If given, the number of ones (of +1s).
        objective: "det" for the largest determinant; "noise" for the least sum of
            1/|eigenvalue|^2, which is the noise that decoding adds; or "information" for the
            largest `masks.mutual_information` at `snr`.
        snr: The ratio of the scene's variance to the noise's, for "information" only.
        effort: The amount of work. 1 is about 5 s of one core from n = 37 to 10,000, less below,
            and a few times that at a million.
        start: A row to improve. The result is never worse.
        rng: A seed or a NumPy Generator.
        workers: How many trials to run at once, as for `search`.
        executor: Any `concurrent.futures.Executor`, in place of the default workers.
        checkpoint: A file in which to save the best row so far, every few seconds and on Ctrl-C.
            The same call goes on from it with the effort that is left, and returns no worse a row.
        progress: Whether to show a bar. By default one appears after 2 s, if someone is watching.

    Examples:
        >>> optimize(13, rng=0).value, optimize(757, weight=28).optimal
        (6561, True)
    """
    n, name = integer("n", n, most=MOST_CELLS), alphabet_name(alphabet)
    problem = Problem((n,), name, checked_weight(weight, n), *checked_objective(objective, snr))
    if problem.weight is not None and problem.objective != "information":
        check_nonsingular(n, name, problem.weight)
    options = checked_options(effort, rng, checked_workers(workers, executor), checkpoint, progress)
    pattern = best_pattern(
        problem, options, None if start is None else _checked_start(start, problem)
    )
    assert pattern is not None
    row = tuple(np.where(pattern, 1, SYMBOLS[name][0]).tolist())
    proved = problem.is_unbeatable(pattern)
    design = Design(
        n, name, row, proved, problem.objective, problem.snr, problem.weight is not None
    )
    # A row could also attain U without a flat spectrum, as the Ehlich-Wojtas bound allows.
    if not proved and problem.objective == "det" and design.efficiency == 1:
        return replace(design, optimal=design.value == design.bound)
    return design
