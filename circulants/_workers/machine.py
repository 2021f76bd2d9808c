"""The cores and the memory that this process may use, within a container's or a batch job's quota.

loky counts cores too. But a short job must not import it, and it reads only the outermost cgroup.
"""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

_MEMBERSHIP, _CGROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def _words(*paths: Path) -> list[str]:
    with suppress(OSError, ValueError):
        return [word for path in paths for word in path.read_text().split()]
    return []


def _cgroups(controller: str) -> Iterator[Path]:
    """The folders of this process's cgroup and of those around it, in either version of Linux's."""
    for line in _words(_MEMBERSHIP):
        names, found, group = line.partition(":")[2].partition(":/")
        if found and (not names or controller in names.split(",")):
            for each in PurePosixPath(group), *PurePosixPath(group).parents:
                yield _CGROUPS / (names and controller) / each


@cache
def _quota() -> float:
    cores = math.inf
    for folder in _cgroups("cpu"):
        old = folder / "cpu.cfs_quota_us", folder / "cpu.cfs_period_us"
        match _words(folder / "cpu.max") or _words(*old):
            case [quota, period] if quota.isdigit():  # No limit is "max", or -1.
                cores = min(cores, math.ceil(int(quota) / int(period)))
    return cores


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if hasattr(os, "process_cpu_count"):  # From Python 3.13 on. It obeys PYTHON_CPU_COUNT.
        cores = os.process_cpu_count()
    return int(min(cores or 1, _quota()))


def free_memory() -> int:
    """In bytes. Cached files count as free."""
    import psutil

    free = int(psutil.virtual_memory().available)
    for folder in _cgroups("memory"):
        match _words(folder / "memory.max") or _words(folder / "memory.limit_in_bytes"):
            case [limit] if limit.isdigit():
                words = _words(folder / "memory.stat")
                used = dict(zip(words[::2], words[1::2], strict=True))
                free = min(free, int(limit) - int(used.get("anon") or used.get("total_rss") or 0))
    return free
