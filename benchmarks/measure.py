"""Timing beside a peer, and reporting against a target. Import it before NumPy."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"


def seconds(job: Callable[[], object], calls: int = 1) -> float:
    began = time.perf_counter()
    for _ in range(calls):
        job()
    return (time.perf_counter() - began) / calls


def race(*jobs: Callable[[], object], rounds: int = 5, calls: int = 1) -> list[float]:
    """The best time of each job. They take turns, so that a noisy spell hits them all."""
    times = [[seconds(job, calls) for job in jobs] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def duration(value: float) -> str:
    units = [(1, "s"), (1e-3, "ms"), (1e-6, "us"), (1e-9, "ns")]
    size, unit = next((pair for pair in units if value >= pair[0]), units[-1])
    return f"{value / size:.3g} {unit}"


def report(name: str, value: float, *, least: float = 0, most: float = 0, note: str = "") -> None:
    met = (not least or value >= least) and (not most or value <= most)
    target = f">= {least:g}" if least else f"<= {most:g}" if most else ""
    verdict = ("met" if met else "MISSED") if target else ""
    print(f"{name:<50}{value:>10.3g}  {target:<9}{verdict:<8}{note}", flush=True)


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def in_new_process(code: str, setup: str = "", **variables: str) -> tuple[float, float]:
    """The seconds that the code takes in a new interpreter, and that process's peak megabytes."""
    script = (
        f"import measure, time\n{setup}\nbegan = time.perf_counter()\n{code}\n"
        "print(time.perf_counter() - began, measure.peak_megabytes())"
    )
    first = [variables["PYTHONPATH"]] if "PYTHONPATH" in variables else []
    path = os.pathsep.join([*first, os.path.dirname(__file__), *sys.path])
    environment = os.environ | variables | {"PYTHONPATH": path}
    command = [sys.executable, "-P", "-c", script]
    taken, peak = subprocess.check_output(command, env=environment).split()
    return float(taken), float(peak)
