"""Run the second program on stored rows, and mark those that it confirms.

    python records/confirm.py 54-58                   # both alphabets, down to 98% of the maximum
    python records/confirm.py 71 --alphabet pm1 --floor 0.995
    python records/confirm.py                         # only mark the table, from the runs so far

Each finished run adds its line of output to verified.jsonl. Until then it has a checkpoint in
runs/, from which the same command goes on. A run that disagrees with the table stops the script.
"""

import argparse
import json
import subprocess
import sys
from fractions import Fraction
from math import ceil
from pathlib import Path
from typing import Any

from files import TABLE, orders, read_table, write_table

HERE = Path(__file__).resolve().parent
CHECKER = HERE.parent / "verify" / "verify.py"
RUNS, CHECKPOINTS = HERE / "verified.jsonl", HERE / "runs"

Run = dict[str, Any]


def value_of(row: dict[str, str]) -> int:
    return int(row["scaled"]) << (int(row["n"]) - 1 if row["alphabet"] == "pm1" else 0)


def finished_runs() -> list[Run]:
    return [json.loads(line) for line in RUNS.read_text().splitlines()] if RUNS.exists() else []


def run_checker(row: dict[str, str], share: Fraction, options: list[str]) -> None:
    CHECKPOINTS.mkdir(exist_ok=True)
    checkpoint = CHECKPOINTS / f"{row['n']}-{row['alphabet']}.json"
    floor = max(ceil(share * value_of(row)), 1)
    arguments = [row["alphabet"], row["n"], str(floor), "--checkpoint", str(checkpoint), *options]
    done = subprocess.run([sys.executable, CHECKER, *arguments], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(done.returncode)
    with RUNS.open("a", newline="") as file:
        file.write(done.stdout)
    checkpoint.unlink()
    print(done.stdout, end="", flush=True)


def agrees(run: Run, row: dict[str, str]) -> bool:
    """Are the run's best classes the stored ones? A maximum of 0 leaves none at the floor 1."""
    value = value_of(row)
    stored = [[value, int(word)] for word in row["classes"].split() if value]
    found = [pair for pair in run["classes"] if pair[0] >= value]
    return run["floor"] <= max(value, 1) and found == stored


def mark_table() -> None:
    """A row has the check "verify" just when a finished run agrees with it."""
    rows, confirmed = read_table(TABLE), set()
    for run in finished_runs():
        key = run["alphabet"], run["n"]
        if not agrees(run, rows[key]):
            sys.exit(f"MISMATCH\nstored: {rows[key]}\nfound:  {run}")
        confirmed.add(key)
    for key, row in rows.items():
        others = [check for check in row["checks"].split() if check != "verify"]
        row["checks"] = " ".join(others + ["verify"] * (key in confirmed))
    write_table(TABLE, list(row), rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("orders", nargs="*", type=orders, help="orders, or ranges such as 54-58")
    parser.add_argument("--alphabet", choices=["01", "pm1"])
    parser.add_argument("--floor", type=Fraction, default="0.98", help="as a share of the maximum")
    parser.add_argument("--workers")
    options = parser.parse_args()
    workers = ["--workers", options.workers] if options.workers else []
    for n in (n for span in options.orders for n in span):
        for (alphabet, order), row in read_table(TABLE).items():
            if order == n and options.alphabet in (None, alphabet):
                run_checker(row, options.floor, workers)
                mark_table()
    mark_table()


if __name__ == "__main__":
    main()
