"""Recompute all 106 rows of Brent and Yedidia's tables on two workers, and compare them."""

import csv
import sys
import time
from pathlib import Path

from measure import peak_megabytes, report

from circulants import search


def main() -> None:
    text = (Path(__file__).parents[1] / "tests" / "fixtures" / "published.csv").read_text()
    rows = list(csv.DictReader(text.splitlines()))
    for n in 41, 44, 51:
        search(n)  # Compiles, or loads the kernels.
    began = time.perf_counter()
    for row in rows:
        result = search(int(row["n"]), row["alphabet"], workers=2, progress=False)
        found = str(result.scaled), str(result.word), f"{result.ratio:.4f}"
        if found != (row["value"], row["word"], row["ratio"]):
            sys.exit(f"MISMATCH: {row}\n{result}")
    report(f"all {len(rows)} published rows agree: seconds", time.perf_counter() - began, most=30)
    report("  peak megabytes", peak_megabytes(), most=1000)


if __name__ == "__main__":
    main()
