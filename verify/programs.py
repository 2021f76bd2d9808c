"""Build the search, and run one share of it."""

import json
import os
import shlex
import subprocess
from contextlib import suppress
from math import log
from pathlib import Path

from exact import first_eigenvalue, profile_reaches

HERE = Path(__file__).resolve().parent
CLASS_TEST = {67: 683, 71: 127, 73: 1, 79: 8191}  # Each order, with its number of cosets.
running: set["subprocess.Popen[str]"] = set()


def run(command: list[str], given: str = "") -> str:
    """What a program prints. One that fails or is killed must never look finished."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as process:
        running.add(process)
        printed, errors = process.communicate(given)
    running.remove(process)
    if process.returncode:
        raise OSError(f"{command[0]} ended with status {process.returncode}: {errors.strip()}")
    return printed


def build(n: int, folder: str) -> str:
    """Compile for this order, and for this processor if the compiler can."""
    program, sources = os.path.join(folder, f"search{n}"), map(str, HERE.glob("*.c"))
    flags = shlex.split(os.environ.get("CFLAGS", "-O3"))
    command = ["cc", "-std=c11", *flags, f"-DN={n}", *sources, "-lm", "-o", program]
    with suppress(OSError):
        run([*command, "-march=native", "-mprefer-vector-width=512"])
        return program
    run(command)
    return program


def levels(alphabet: str, n: int, floor: int) -> list[str]:
    """For each weight, what the logarithm of the product of the |f(z)|^2, z != 1, must reach."""
    firsts = [first_eigenvalue(alphabet, n, k) for k in range(1, n // 2 + 1)]
    return [repr(2 * (log(floor) - log(first))) if first else "inf" for first in firsts]


def facts(printed: str, label: str) -> list[list[int]]:
    lines = map(str.split, printed.splitlines())
    return [list(map(int, line[1:])) for line in lines if line[0] == label]


def class_test(n: int, profiles: list[list[int]]) -> list[list[int]]:
    """What is left to lift: the profiles that pass, each joined to a solution in a coset."""
    script = f"p = {n}; cosets = {CLASS_TEST[n]};\n{(HERE / 'class_test.gp').read_text()}\n"
    script += "".join(f"print(cosets_to_sieve({profile}))\n" for profile in profiles)
    lines = run(["gp", "-q", "-f", "-s", "256M"], script).splitlines() if profiles else []
    return [a + f for a, line in zip(profiles, lines, strict=True) for f in json.loads(line)]


def search_share(
    program: str, alphabet: str, n: int, floor: int, lifts: bool, shares: int, share: int
) -> tuple[int, int, list[str]]:
    """The share, how many of its profiles reach the floor (at a prime), and its words."""
    task = "count" if not lifts else "profiles" if n in CLASS_TEST else "rows"
    printed = run([program, task, str(share), str(shares), *levels(alphabet, n, floor)])
    close = [a for a in facts(printed, "close") if profile_reaches(alphabet, a, floor)]
    count = facts(printed, "sure")[0][0] + len(close)
    if task == "profiles":
        left = (str(x) for line in class_test(n, facts(printed, "profile") + close) for x in line)
        printed = run([program, "lift", str(CLASS_TEST[n])], " ".join(left))
    return share, count, ["".join(map(str, row)) for row in facts(printed, "row")]
