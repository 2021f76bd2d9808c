"""The folder of compiled kernels. It is the user's, and never in the installed package.

Installations share their entries. Each removes those that its own older versions wrote.
"""

import getpass
import hashlib
import os
import re
import secrets
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numba

_UNUSED_SECONDS = 30 * 24 * 3600
# An entry, or one that is being written. No other file is ever removed.
_OURS = re.compile(r"\w+\.\w+(?:-[0-9a-f]{16}){3}\.nbc|[0-9a-f]{16}\.tmp")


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
    if not chosen_root():
        return _user_cache() / "circulants"
    user = _digest(getpass.getuser()) if sys.platform == "win32" else os.geteuid()
    return Path(chosen_root()) / f"circulants-{user}"  # Several users may have chosen one root.


def _check_private(status: os.stat_result) -> None:
    """An entry is code that will be run. On Windows, we rely on the rights that mkdir gives."""
    shared = stat.S_ISDIR(status.st_mode) and status.st_mode & (stat.S_IWGRP | stat.S_IWOTH)
    if sys.platform != "win32" and (status.st_uid != os.geteuid() or shared):
        raise PermissionError("another user could write to the cache of kernels")


def read(key: Key) -> bytes | None:
    _check_private(folder().stat())
    for path in folder().glob(key.file_name("*")):
        with path.open("rb") as file:
            _check_private(os.fstat(file.fileno()))  # The folder may have been swapped since.
            checksum, payload = file.read(32), file.read()
        if checksum == key.checksum(payload):
            with suppress(OSError):
                os.utime(path)  # It is in use.
            return payload
    return None


def _prune(key: Key, installation: str) -> None:
    for path in folder().iterdir():
        older = path.match(f"{key.kernel}-*-{installation}.nbc")
        outdated = older and _digest(key.version) not in path.name
        with suppress(OSError):  # Another process may be pruning too.
            unused = time.time() - path.stat().st_mtime > _UNUSED_SECONDS
            if _OURS.fullmatch(path.name) and (outdated or unused):
                path.unlink()


def write(key: Key, payload: bytes) -> None:
    installation = _digest(__file__)
    folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    _check_private(folder().stat())
    scratch = folder() / f"{secrets.token_hex(8)}.tmp"
    try:
        scratch.write_bytes(key.checksum(payload) + payload)
        scratch.replace(folder() / key.file_name(installation))
    finally:
        scratch.unlink(missing_ok=True)
    _prune(key, installation)
