"""Necklaces beside SymPy, and the time of long ranks, rotations and constructions."""

from collections import deque
from functools import partial

from measure import duration, race, report
from sympy.utilities import iterables

from circulants import constructions, necklaces


def round_trip(n: int) -> None:
    index = necklaces.count_necklaces(n) // 3
    assert necklaces.rank(necklaces.unrank(n, index)) == index


def main() -> None:
    for n in 12, 22:
        ours, theirs = race(
            lambda n=n: deque(necklaces.necklaces(n), 0),
            lambda n=n: deque(iterables.necklaces(n, 2), 0),
            rounds=9,
        )
        note = f"ours {duration(ours)}, SymPy {duration(theirs)}"
        report(f"necklaces({n}): times SymPy", theirs / ours, least=1, note=note)
    report("unrank and rank at n = 200: seconds", *race(partial(round_trip, 200)), most=1)
    report("unrank and rank at n = 1000: seconds", *race(partial(round_trip, 1000), rounds=1))
    for function in necklaces.is_necklace, necklaces.least_rotation:
        short, long = race(*(partial(function, "a" * n + "b") for n in (10**5, 10**6)))
        name = f"{function.__name__}: 10^6 entries against 10^5"
        report(name, long / short, most=15, note=duration(long))
    for name, size in ("paley", 1000003), ("twin_prime", 1019), ("singer", 20), ("hall", 1008043):
        (taken,) = race(partial(getattr(constructions, name), size), rounds=1)
        report(f"{name}({size}): seconds", taken, most=5)


if __name__ == "__main__":
    main()
