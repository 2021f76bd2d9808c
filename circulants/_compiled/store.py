"""The folder of compiled kernels. It is the user's, and never in the installed package.

Installations share their entries. Each removes those that its own older versions wrote.
"""

import hashlib
import os
import secrets
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numba

_UNUSED_SECONDS = 30 * 24 * 3600
# Version 0.2 kept its entries among Numba's, whose own names have no such hash.
_OLD_ENTRIES = "*/*-" + "[0-9a-f]" * 24 + ".nbc"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


class Key(NamedTuple):
    kernel: str
    version: str  # of the source and the compiler
    variant: str  # the signature, the processor and the settings

    def file_name(self, installation: str) -> str:
        return f"{self.kernel}-{_digest(self.version)}-{_digest(self.variant)}-{installation}.nbc"

    def checksum(self, payload: bytes) -> bytes:
        return hashlib.sha256(repr(self).encode() + payload).digest()


def _user_cache() -> Path:
    name = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    if os.path.isabs(chosen := os.environ.get(name, "")):
        return Path(chosen)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")


def chosen_root() -> str:
    """The folder that the user has chosen for Numba, if any."""
    return os.fspath(numba.config.CACHE_DIR or "")


def folder() -> Path:
    return Path(chosen_root() or _user_cache()) / "circulants"


def read(key: Key) -> bytes | None:
    for path in folder().glob(key.file_name("*")):
        content = path.read_bytes()
        checksum, payload = content[:32], content[32:]
        if checksum == key.checksum(payload):
            with suppress(OSError):
                os.utime(path)  # It is in use.
            return payload
    return None


def _prune(key: Key, installation: str) -> None:
    ours = set(folder().glob(f"{key.kernel}-*-{installation}.nbc"))
    outdated = {path for path in ours if _digest(key.version) not in path.name}
    outdated |= set(Path(numba.config.CACHE_DIR or _user_cache() / "numba").glob(_OLD_ENTRIES))
    for path in {*outdated, *folder().glob("*.nbc"), *folder().glob("*.tmp")}:
        with suppress(OSError):  # Another process may be pruning too.
            if path in outdated or time.time() - path.stat().st_mtime > _UNUSED_SECONDS:
                path.unlink()


def write(key: Key, payload: bytes) -> None:
    installation = _digest(__file__)
    folder().mkdir(mode=0o700, parents=True, exist_ok=True)  # An entry is code that will be run.
    scratch = folder() / f"{secrets.token_hex(8)}.tmp"
    try:
        scratch.write_bytes(key.checksum(payload) + payload)
        scratch.replace(folder() / key.file_name(installation))
    finally:
        scratch.unlink(missing_ok=True)
    _prune(key, installation)
