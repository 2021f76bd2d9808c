"""A checkpoint file: JSON with a checksum, which is replaced whole or not at all."""

import hashlib
import json
import logging
import os
import secrets
import shutil
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from circulants._input.validation import show

Document: TypeAlias = dict[str, Any]
Result = TypeVar("Result")

SEARCH_FORMAT, DESIGN_FORMAT = "circulants-checkpoint", "circulants-design-checkpoint"
_WRITERS: dict[Any, str] = {SEARCH_FORMAT: "a search", DESIGN_FORMAT: "optimize or masks.design"}
_SECONDS_BETWEEN_SAVES = 3.0
_LARGEST_FILE = 1 << 26
_TRIES, _SECONDS_BETWEEN_TRIES = 20, 0.05


class CheckpointError(ValueError):
    """A checkpoint was refused, and left untouched. The message names the file and the cause."""

    __module__ = "circulants"


class _Unwritable(CheckpointError, OSError):
    """Both a bad argument and a refusal by the file system, so either `except` catches it."""


def _checksum(document: Document) -> str:
    content = {key: value for key, value in document.items() if key != "sha256"}
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _patiently(action: Callable[[], Result]) -> Result:
    """On Windows, a scanner or an editor that has a file open locks it for a moment."""
    for _ in range(_TRIES):
        with suppress(PermissionError):
            return action()
        time.sleep(_SECONDS_BETWEEN_TRIES)
    return action()


def _sync(folder: Path) -> None:
    """So that a rename survives a power cut. Not every system can do it."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


class CheckpointFile:
    """Keeps one document of a format, and refuses a file that holds anything else."""

    def __init__(self, path: object, format_name: str, newest_version: int) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"checkpoint must be a path, got {show(path)}")
        self._name = os.fsdecode(path)
        if "\0" in self._name or not os.path.basename(self._name):
            raise ValueError(f"checkpoint must be the path of a file, got {show(path)}")
        # Resolved once: the working directory may change, and a link must stay a link.
        self._path = Path(os.path.realpath(os.path.expanduser(self._name)))
        self._format, self._newest_version, self._saved_at = format_name, newest_version, 0.0

    def refusal(self, cause: str) -> CheckpointError:
        return CheckpointError(f"checkpoint '{self._name}' {cause}. It was left untouched.")

    def read(self) -> Document | None:
        """None if there is no file."""
        if not os.path.exists(self._path):
            return None
        if not self._path.is_file():
            raise self.refusal("is not a regular file")
        try:
            with _patiently(lambda: self._path.open("rb")) as file:
                content = file.read(_LARGEST_FILE)
        except OSError as error:
            raise self.refusal(f"cannot be read: {error.strerror}") from None
        try:
            document = json.loads(content)
        except (ValueError, RecursionError):
            if self._format.encode() in content[:100]:
                raise self.refusal("is damaged: it is not complete JSON") from None
            document = None
        found = document.get("format") if isinstance(document, dict) else None
        if found not in tuple(_WRITERS):
            raise self.refusal("is not a checkpoint of circulants")
        if found != self._format:
            raise self.refusal(f"is from {_WRITERS[found]}, not from {_WRITERS[self._format]}")
        version = document.get("version")
        if isinstance(version, int) and version > self._newest_version:
            raise self.refusal(f"has the newer format version {version}: upgrade circulants")
        if document.get("sha256") != _checksum(document):
            raise self.refusal("is damaged: its checksum does not match")
        return dict(document)

    def _write(self, content: Document) -> None:
        self._saved_at, document = time.monotonic(), {"format": self._format} | content
        scratch = self._path.with_name(f".circulants-{secrets.token_hex(8)}.tmp")
        try:
            with scratch.open("x", encoding="utf-8") as file:
                file.write(json.dumps(document | {"sha256": _checksum(document)}, indent=1) + "\n")
                file.flush()
                os.fsync(file.fileno())
            if self._path.exists():
                shutil.copymode(self._path, scratch)
            _patiently(partial(scratch.replace, self._path))
            _sync(self._path.parent)
        finally:
            scratch.unlink(missing_ok=True)

    def claim(self, content: Document) -> None:
        """The first save, which shows before any work that the path can be written."""
        try:
            if self._path.exists():
                # A rename would replace even a read-only file.
                _patiently(lambda: self._path.open("r+b")).close()
            self._write(content)
        except OSError as error:
            message = f"checkpoint '{self._name}' cannot be written: {error.strerror}"
            raise _Unwritable(message) from None

    def save(self, content: Document) -> None:
        """A full disk must not cost the work in memory, so a failure only warns."""
        try:
            self._write(content)
        except OSError as error:
            message = f"checkpoint '{self._name}' was not updated: {error.strerror}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)

    @contextmanager
    def named_on_interrupt(self) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            logging.getLogger("circulants").warning(
                "Interrupted. The same call goes on from the work saved in '%s'.", self._path
            )
            raise

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._saved_at >= _SECONDS_BETWEEN_SAVES
