"""Compute the maximal determinants of binary circulants, and print them.

python examples/table_of_maxima.py [largest order, 53 by default]
"""

import sys

from circulants import search

largest = int(sys.argv[1]) if len(sys.argv) > 1 else 53
for alphabet, title in ("01", "{0,1}"), ("pm1", "{-1,+1}, / 2^(n-1)"):
    print(
        f"\n{'n':>2}  {'maximum over ' + title:>34}  {'ratio':>6}  {'least word':>16}  maximizers"
    )
    for n in range(1, largest + 1):
        r = search(n, alphabet)
        print(f"{n:>2}  {r.scaled:>34}  {r.ratio:.4f}  {r.word:>16}  {r.count:>10}", flush=True)
