"""List every class of binary circulants of order N whose |det| is at least FLOOR, as JSON."""

import argparse
import json
import os
import shutil
import sys
import tempfile
from functools import partial
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import Any, NoReturn
from zlib import crc32

from exact import list_classes
from programs import CLASS_TEST, build, running, search_share


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"verify.py: {message}\n")


def read_arguments() -> argparse.Namespace:
    no_gp = "gp is missing: install PARI/GP (pari-gp in Debian, pari in Homebrew or conda-forge)"
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    parser = Parser(description=__doc__)
    parser.add_argument("alphabet", choices=["01", "pm1"])
    parser.add_argument("n", type=int, metavar="N", help="from 1 to 81")
    parser.add_argument("floor", type=int, metavar="FLOOR", help="not divided by 2^(N-1)")
    parser.add_argument("--checkpoint", type=Path, help="a file to save to and resume from")
    parser.add_argument("--workers", type=int, default=cores or 1)
    parser.add_argument("--count-only", action="store_true", help="count a prime's profiles")
    job = parser.parse_args()
    job.prime = job.n > 1 and all(job.n % q for q in range(2, min(job.n, 10)))
    for wrong, message in [
        (not 1 <= job.n <= 81, f"N must be from 1 to 81, not {job.n}"),
        (job.floor < 1, f"FLOOR must be a positive integer, not {job.floor}"),
        (job.workers < 1, f"--workers must be at least 1, not {job.workers}"),
        (job.count_only and not job.prime, f"--count-only needs a prime N, not {job.n}"),
        (not shutil.which("cc"), "cc is missing: install a C compiler, such as gcc or clang"),
        (job.n in CLASS_TEST and not job.count_only and not shutil.which("gp"), no_gp),
    ]:
        if wrong:
            parser.error(message)
    return job


def checksum(state: dict[str, Any]) -> int:
    return crc32(json.dumps(state).encode())


def resume(path: Path | None, task: list[object]) -> dict[str, Any]:
    if not path or not path.exists():
        return {"task": task, "done": [], "profiles": 0, "words": [], "seconds": 0}
    try:
        state, saved = json.loads(path.read_bytes())
        if checksum(state) == saved and state["task"] == task:
            return dict(state)
    except (ValueError, TypeError):
        pass
    raise OSError(f"{path} is damaged, or is not a checkpoint of this run")


def save(path: Path | None, state: dict[str, Any]) -> None:
    if path:
        with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as file:
            print(json.dumps([state, checksum(state)]), file=file, flush=True)
            os.fsync(file.fileno())
        os.replace(file.name, path)


def search(job: argparse.Namespace, folder: str) -> dict[str, Any]:
    """Run the shares that are not done yet. Together they hold every profile."""
    shares = 1 if job.n < 40 else 31 if job.n < 59 else 997
    task = job.alphabet, job.n, job.floor, not job.count_only, shares
    state = resume(job.checkpoint, list(task))
    save(job.checkpoint, state)
    before = state["seconds"] - sum(os.times()[:4])
    search_one = partial(search_share, build(job.n, folder), *task)
    left = sorted(set(range(shares)) - set(state["done"]), key=lambda share: share * 618 % shares)
    with ThreadPool(min(job.workers, shares)) as pool:
        for share, profiles, words in pool.imap_unordered(search_one, left):
            state["done"].append(share)
            state["profiles"] += profiles
            state["words"] += words
            state["seconds"] = round(before + sum(os.times()[:4]), 1)
            save(job.checkpoint, state)
            done, spent = len(state["done"]), state["seconds"]
            line = f"{done}/{shares} done, {spent:.0f} of about {spent * shares / done:.0f} core-s"
            sys.stderr.write(line + ("  \r" if sys.stderr.isatty() and done < shares else "\n"))
    return state


def main() -> None:
    job = read_arguments()
    try:
        with tempfile.TemporaryDirectory() as folder:
            state = search(job, folder)
    except (OSError, KeyboardInterrupt) as error:
        for process in running.copy():
            process.kill()
        sys.exit(f"verify.py: {str(error) or 'interrupted'}")
    result = {"alphabet": job.alphabet, "n": job.n, "floor": job.floor}
    if not job.count_only:  # The search leaves out the weight 0, which matters at N = 1.
        result["classes"] = list_classes(job.alphabet, ["0" * job.n, *state["words"]], job.floor)
    if job.prime:
        result["profiles"] = state["profiles"]
    print(json.dumps({**result, "seconds": state["seconds"]}))


if __name__ == "__main__":
    main()
