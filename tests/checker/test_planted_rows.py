"""At the largest orders, a planted row must pass each stage of the second program."""

import random
import subprocess
from pathlib import Path

import oracles
import pytest
import sympy
from oracles import ALPHABETS

from circulants import det_circulant, tables


def lighter(row):
    bits = tuple(int(entry > 0) for entry in row)
    return bits if 2 * sum(bits) <= len(bits) else tuple(1 - bit for bit in bits)


def planted_rows(n, count):
    """The best rows, which the bounds come closest to refuting, and random nonsingular ones."""
    rng = random.Random(n)
    rows = [lighter(tables.best_known(alphabet)[n].row) for alphabet in ALPHABETS]
    while len(rows) < count:
        row = lighter(rng.choices((0, 1), k=n))
        rows += [row] * bool(det_circulant(row))
    return rows


def pattern_number(a):
    p = min(sympy.primefactors(len(a)))
    d = len(a) // p
    return sum(sum(a[s::d]) % p * p ** (s - 1) for s in range(1, d // 2 + 1))


def lifted(checker, profile):
    printed = checker.run([checker.built(len(profile)), "lift"], " ".join(map(str, profile)))
    return {oracles.bracelet(tuple(row)) for row in checker.facts(printed, "row")}


@pytest.mark.parametrize("n", [65, 71, 74, 75, 78, 79, 80])
def test_the_search_reaches_a_row_at_its_own_value(checker, tmp_path, n):
    sources = [path for path in checker.HERE.glob("*.c") if path.name != "main.c"]
    program, harness = tmp_path / "planted", Path(__file__).with_name("planted.c")
    command = ["cc", "-O1", f"-DN={n}", f"-I{checker.HERE}", harness, *sources, "-lm", "-o"]
    subprocess.run([*command, program], check=True)
    for row in planted_rows(n, 8):
        value = abs(det_circulant([1 - bit for bit in row]))
        level = checker.levels("01", n, value)[sum(row) - 1]
        images = set(oracles.multiples(oracles.profile(row)))
        lines = (f"{level} {pattern_number(a)} {' '.join(map(str, a))}\n" for a in images)
        found = checker.facts(checker.run([program], "".join(lines)), "profile")
        assert len(images & set(map(tuple, found))) == 1


@pytest.mark.parametrize("n", [49, 55, 61, 65, 67, 69, 70, 71, 74, 75, 76, 78, 80, 81])
def test_the_lift_finds_a_row(checker, thorough, n):
    if not thorough and n in (55, 67, 69, 71, 76, 81):
        return pytest.skip("needs --thorough")
    for row in planted_rows(n, 12 if thorough else 4):
        found = lifted(checker, oracles.profile(row))
        assert oracles.bracelet(row) in found
        assert set(map(oracles.profile, found)) == {oracles.profile(row)}


@pytest.mark.usefixtures("gp")
@pytest.mark.parametrize("n", [67, 71, 73, 79])
def test_the_class_test_keeps_every_row(checker, thorough, n):
    """Some norms have powers of small primes, and the last one has a prime that is -1 mod n."""
    rng = random.Random(n)
    sparse = [rng.sample([1] * k + [0] * (n - k), n) for k in (1, 2, 3, 4, 5, 6, 7)]
    rows = planted_rows(n, 300 if thorough else 12) + sparse
    q = next(q for q in range(2 * n - 1, n**3, 2 * n) if sympy.isprime(q))
    drawn = iter(lambda: rng.choices((0, 1), k=n), None)
    rows.append(next(row for row in drawn if det_circulant(row, field=q) == 0))
    profiles = [list(oracles.profile(row)) for row in rows]
    assert checker.pass_class_test(n, profiles) == profiles


@pytest.mark.usefixtures("gp")
def test_the_class_test_rejects_only_what_the_sieve_does(checker):
    """Order 47 has a class number above 1, and its sieve is quick."""
    n, floor = 47, tables.known("pm1")[47].value * 99 // 100
    printed = checker.run(
        [checker.built(n), "profiles", "0", "1", *checker.levels("pm1", n, floor)]
    )
    profiles = checker.facts(printed, "profile")
    printed = checker.run([checker.built(n), "lift"], " ".join(str(x) for a in profiles for x in a))
    have_rows = [list(oracles.profile(row)) for row in checker.facts(printed, "row")]
    profiles = profiles[:60] + have_rows
    kept = checker.pass_class_test(n, profiles)
    assert have_rows
    assert all(profile in kept for profile in have_rows)
    assert len(kept) < len(profiles) / 3


@pytest.mark.usefixtures("gp")
@pytest.mark.parametrize("n", [67, 71])
def test_a_row_passes_from_the_search_through_the_class_test_to_the_sieve(checker, n):
    best = tables.known("pm1")[n]
    profile = list(oracles.profile(lighter(best.row)))
    assert oracles.bracelet(lighter(best.row)) in lifted(
        checker, *checker.pass_class_test(n, [profile])
    )
    if n == 67:
        core = tables.known("01")[n]
        assert checker.classes("01", n, core.value) == [(core.value, core.word)]


@pytest.mark.usefixtures("gp")
def test_an_error_in_gp_is_no_verdict(checker):
    with pytest.raises((OSError, ValueError)):
        checker.pass_class_test(67, [[0] * 67])
