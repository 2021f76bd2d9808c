"""`ranking(top=10)` beside `search`, over {0,1} and on one core."""

from functools import partial

from measure import duration, race, report

from circulants import ranking, search

if __name__ == "__main__":
    options = {"workers": 1, "progress": False}
    search(41), search(56)  # These load the kernels.
    for n, rounds in (41, 5), (53, 1), (56, 1):
        found = []
        first, ten = race(
            partial(search, n, **options),
            lambda n=n, found=found: found.append(ranking(n, top=10, **options)),
            rounds=rounds,
        )
        share = found[0][-1].value / found[0][0].value
        note = f"{duration(ten)} against {duration(first)}; the last is {share:.3f} of the first"
        report(f"n = {n}: the top 10, times a search", ten / first, note=note)
