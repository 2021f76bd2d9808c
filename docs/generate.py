"""Write results.md, the times in checking.md and the README's count of confirmed rows, and draw the
pictures: all, or those that are named.

With --check, only compare the pages; with --pages, draw nothing.
"""

import json
import re
import sys
from math import ceil
from pathlib import Path

from pictures import PICTURES
from sympy import factorint, primerange

from circulants import conjectures, constructions, tables
from circulants.bounds import _best_bound

DOCS = Path(__file__).parent
RECORDS = DOCS.parent / "records"
NAMES = {"01": "{0,1}", "pm1": "{−1,+1}"}

PAGE = """\
# Results

<!-- Written by docs/generate.py from the files in circulants/tables. -->

Every row of the first two tables comes from a complete search by this library. The *source* first
gave the value:

- Up to n = 53, Tables 1-4 of [Brent and Yedidia](https://arxiv.org/abs/1801.00399).
- For n = 55, Qichao Wang, who settled both alphabets, also by enumerating profiles and lifting them
  (GitHub, dongxuelian2/order55-binary-circulant-maxdet; linked from OEIS A086432). Wang credits
  n = 54 over {{0,1}} to Terauchi (ruu413/aletheia-54).
- For n = {cores} over {{0,1}}, the Hadamard cores of Paley and Singer.
- A search in December 2026 found no earlier value for the rows marked "circulants".

The *checks* are the computations that gave the same value and classes:

| check | meaning |
|---|---|
| once, twice | by this library. A second run has other bands and another floating-point slack |
| sieve | by the sieve alone, with no class test |
| verify | by [the second program](checking.md), which shares no code with the library |
| profiles | only this: both programs count the same number of profiles down to the maximum |

The second program has confirmed {confirmed} of the {new} rows past 53. A second run of the library
is no independent check. The tests check the determinant of every stored class by dense elimination.

![The ratio of the maximum to the upper bound, against n](ratios.png)

## Over {{0,1}}

{zero_one}

## Over {{−1,+1}}

Maxima are divided by 2^(n−1).

{signs}

## What the orders past 53 say

Brent and Yedidia disprove two conjectures. These rows test them further.

**Conjecture A** says that U is attained over {{0,1}} at each n = 3 mod 4 that is a prime or a
product of two distinct primes. Of the orders from 54 to 86 that it covers, U is attained at
{a_holds} and missed at {a_fails}. So its counterexamples up to 86 are {a_all}.

**Conjecture B** says that entries from the whole interval, [0, 1] or [−1, 1], give no larger
determinant. Among the stored orders past 53, a small move of one entry of a maximizer raises the
determinant at {b_small[0]} over [0, 1], and at {b_small[1]} over [−1, 1]. A move of any size along
one edge does so at {b_any[0]} over [0, 1], and at {b_any[1]} over [−1, 1]. But let A_n(x) have x on
its diagonal, and 1 at the other squares mod n. Then A_n(1/2) beats the maximum over {{0,1}} at each
prime n = 1 mod 4 whose ratio here is above 1:

| n | det A_n(1/2) / maximum | best x |
|--:|--:|--:|
{a_n}

**Their Theorem 1** collects the known circulant Hadamard cores: at primes n = 3 mod 4, at products
of twin primes, and at n = 2^k − 1. Each attains U. Over {{0,1}}, the stored orders past 53 that
attain U are {attained}. The theorem gives cores for {cores}. Of all the stored orders, only {extra}
attain U with no core.

## Best known, to order 200

`tables.best_known` adds a row for every other order. Over {{0,1}}, Hadamard cores prove the
maximum at {more_cores}.
**The other {unproved} values are only lower bounds.** They come from
[`optimize`](good-rows.md). We found no earlier table of this kind.
A run at the default effort seldom beats one (`python benchmarks/designs.py records`), but longer
runs can still beat many of them.

![The efficiency of the best known rows, against n](best.png)

Each record has a proved upper bound: the least of U, Ehlich's bound, and the value of a flat
spectrum of the best weight. At these orders, an unfinished search has proved a lower one:

| n | alphabet | best known / U | upper bound / U |
|--:|---|--:|--:|
{searched}
"""


def listed(items: list[object]) -> str:
    words = list(map(str, items)) or ["no order"]
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def markdown(alphabet: str) -> str:
    lines = [
        "| n | maximum | ratio to U | least word | classes | rows | checks | source |",
        "|--:|--:|--:|--:|--:|--:|---|---|",
    ]
    for r in tables.known(alphabet).values():
        checks = ", ".join(r.checks)
        cells = r.n, r.scaled, f"{r.ratio:.4f}", r.word, len(r.classes), r.count, checks, r.source
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)


def gap(record: tables.BestKnown) -> str:
    upper = ceil(1e4 * record.ratio * record.upper / record.value) / 1e4  # Rounded up, as a bound.
    return f"| {record.n} | {NAMES[record.alphabet]} | {record.ratio:.4f} | {upper:.4f} |"


def page() -> str:
    table = tables.known("01")
    attained = [n for n, record in table.items() if record.value == record.bound]
    best = [record for alphabet in NAMES for record in tables.best_known(alphabet).values()]
    more_cores = [r.n for r in best if r.proved and r.n not in tables.known(r.alphabet)]
    searched = [r for r in best if not r.proved and r.upper < _best_bound(r.n, r.alphabet)]
    exponents = {n: list(factorint(n).values()) for n in range(3, 87, 4)}
    covered = [n for n in exponents if exponents[n] in ([1], [1, 1])]
    edges = {
        alphabet: {n: conjectures.edges(r) for n, r in tables.known(alphabet).items() if n > 53}
        for alphabet in NAMES
    }

    def orders_where(quality: str) -> list[str]:
        return [
            listed([n for n in each if any(getattr(edge, quality) for edge in each[n])])
            for each in edges.values()
        ]

    comparisons = [conjectures.compare_a_n(n) for n in primerange(82) if n % 4 == 1 and n in table]
    new = [r for alphabet in NAMES for r in tables.known(alphabet).values() if r.n > 53]
    return PAGE.format(
        new=len(new),
        confirmed=sum("verify" in r.checks for r in new),
        more_cores=listed(more_cores),
        unproved=sum(not record.proved for record in best),
        searched="\n".join(map(gap, searched)),
        zero_one=markdown("01"),
        signs=markdown("pm1"),
        a_holds=listed([n for n in covered if n > 53 and n in attained + more_cores]),
        a_fails=listed([n for n in covered if n > 53 and n not in attained + more_cores]),
        a_all=listed([n for n in covered if n not in attained + more_cores]),
        b_small=orders_where("raises"),
        b_any=orders_where("improves"),
        a_n="\n".join(f"| {c.n} | {c.ratio:.3f} | {c.best_x:.4f} |" for c in comparisons),
        attained=listed([n for n in attained if n > 53]),
        cores=listed([n for n in table if n > 53 and constructions.has_circulant_core(n)]),
        extra=listed([n for n in attained if not constructions.has_circulant_core(n)]),
    )


def cost(n: int, alphabet: str, runs: list[dict]) -> str:
    """Of the second program's run, or as its checkpoint lets one expect."""
    for run in runs:
        if (run["n"], run["alphabet"]) == (n, alphabet):
            counted = "" if "classes" in run else f", to count {run['profiles']:,} profiles alone"
            return f"{run['seconds']:,.0f}{counted}"
    if (path := RECORDS / "runs" / f"{n}-{alphabet}.json").exists():
        state = json.loads(path.read_text())[0]
        done, shares = len(state["done"]), state["task"][-1]
        if done:
            seconds = float(f"{state['seconds'] * shares / done:.2g}")
            what = "" if state["task"][3] else " to count"
            return f"**not yet:** {seconds:,.0f}{what}, by {done} of {shares} shares"
    return "**not yet**" if n in tables.known(alphabet) else ""


def checking_page() -> str:
    runs = list(map(json.loads, (RECORDS / "verified.jsonl").read_text().splitlines()))
    cells = ([n, *(cost(n, alphabet, runs) for alphabet in NAMES)] for n in range(54, 82))
    lines = [f"| {' | '.join(map(str, line))} |\n" for line in cells if any(line[1:])]
    table = "".join(["\n| n | {0,1} | {−1,+1} |\n|--:|--:|--:|\n", *lines, "\n"])
    text = (DOCS / "checking.md").read_text("utf-8")
    return re.sub(r"(?s)(?<=this table -->\n).*(?=<!-- to here)", table, text)


def readme() -> str:
    new = [r for alphabet in NAMES for r in tables.known(alphabet).values() if r.n > 53]
    claim = f"confirmed {sum('verify' in r.checks for r in new)} of the {len(new)}"
    return re.sub(
        r"confirmed \d+ of the \d+", claim, (DOCS.parent / "README.md").read_text("utf-8")
    )


def main() -> None:
    pages = {"results.md": page(), "checking.md": checking_page(), "../README.md": readme()}
    for name, text in pages.items():
        if "--check" not in sys.argv:
            (DOCS / name).write_text(text, "utf-8", newline="")
        elif (DOCS / name).read_text("utf-8") != text:
            sys.exit(f"docs/{name} is out of date: run python docs/generate.py --pages")
    if {"--check", "--pages"} & set(sys.argv):
        return
    for name in sys.argv[1:] or PICTURES:
        PICTURES[name]().savefig(DOCS / f"{name}.png", dpi=110)


if __name__ == "__main__":
    main()
