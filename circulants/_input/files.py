"""The text of a `Path` or of an open file."""

import io
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from circulants._input.tokens import Unreadable

IMAGE_ADVICE = (
    "make it a mask with numpy.asarray(PIL.Image.open(path).convert('L')) > 127, as an open cell "
    "is 1 and not 255"
)
# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = {"utf-32": (b"\xff\xfe\0\0", b"\0\0\xfe\xff"), "utf-16": (b"\xff\xfe", b"\xfe\xff")}
_NOT_TEXT = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "a workbook or a zip archive",
    rb"\x93NUMPY": "an array for numpy.load",
    rb"\x1f\x8b": "compressed",
    rb"MATLAB [57]|Octave-1-|\x89HDF|\{\\rtf": "a MAT-file or rich text",
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF": f"an image: {IMAGE_ADVICE}",
}
# In all of Windows' code pages, these bytes alone are dashes, quotes and the no-break space. Any
# other is taken for a letter, with the second byte that it may have in an East Asian page.
_LETTERS = re.compile(rb"(?:[\x80-\x90\x95\x98-\x9f\xa1-\xff]|[\x80-\xff](?=[@-\xff]))[@-\xff]*")
_LARGEST_FILE = 1 << 31


def _decoded(content: bytes) -> str:
    for magic, kind in _NOT_TEXT.items():
        if re.match(magic, content, re.DOTALL):
            raise Unreadable(f"must be CSV or plain text, but it is {kind}")
    encoding = next((name for name in _MARKS if content.startswith(_MARKS[name])), None)
    if encoding is None and (zeros := (start := content[:200]).count(0)):
        order = "le" if start[1::2].count(0) > start[::2].count(0) else "be"
        encoding = f"utf-16-{order}"
        if zeros > 0.6 * len(start):
            encoding = "utf-32-be" if start.startswith(b"\0\0") else "utf-32-le"
    with suppress(UnicodeDecodeError):
        return content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    return _LETTERS.sub(b"\x81", content).decode("cp1252", "replace")  # 0x81 becomes U+FFFD.


def is_text(source: object) -> bool:
    return isinstance(source, str | os.PathLike | io.IOBase) or hasattr(type(source), "readlines")


def read(source: Any) -> str:
    """An open file that is at its start is decoded afresh: its own encoding is often a guess."""
    if not isinstance(source, os.PathLike):
        with suppress(AttributeError, OSError):
            source = source.buffer if source.tell() == source.buffer.tell() == 0 else source
        content = source.read()
        return content if isinstance(content, str) else _decoded(content)
    path = Path(os.path.expanduser(os.fsdecode(source)))
    if path.exists() and not path.is_file():
        raise Unreadable("must be a regular file")
    if path.stat().st_size > _LARGEST_FILE:
        raise Unreadable(f"must have at most {_LARGEST_FILE} bytes")
    return _decoded(path.read_bytes())
