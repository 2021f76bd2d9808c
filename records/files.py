"""The stored tables, as the scripts of this folder read and write them."""

import csv
import os
from pathlib import Path

TABLE = Path(__file__).resolve().parents[1] / "circulants" / "tables" / "maxima.csv"
BEST = TABLE.with_name("best.csv")

Rows = dict[tuple[str, int], dict[str, str]]


def orders(text: str) -> range:
    first, _, last = text.partition("-")
    return range(int(first), int(last or first) + 1)


def read_table(path: Path) -> Rows:
    with path.open(newline="") as file:
        return {(row["alphabet"], int(row["n"])): row for row in csv.DictReader(file)}


def write_table(path: Path, columns: list[str], rows: Rows) -> None:
    scratch = path.with_suffix(f".{os.getpid()}.tmp")
    with scratch.open("w", newline="") as file:
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows[key] for key in sorted(rows))
    scratch.replace(path)
