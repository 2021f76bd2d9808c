"""Keeping a Ctrl-C that arrives during a compilation.

LLVM calls back into Python, and an exception in a callback or a destructor is printed and dropped.
"""

import ctypes
import signal
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from types import FrameType


def _is_in_llvm(frame: FrameType | None) -> bool:
    modules = (each.f_globals.get("__name__", "") for each, _ in traceback.walk_stack(frame))
    return any(module.startswith("llvmlite.binding") for module in modules)


@contextmanager
def _handled_by(handle: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    """In place of Python's default handler. Any other, such as Sage's, is left alone."""
    with ExitStack() as stack:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            if sys.platform != "win32":
                # Python does not know of a handler that was set in C, and could not put it back.
                sigaction, saved = ctypes.CDLL(None).sigaction, ctypes.create_string_buffer(1024)
                sigaction(signal.SIGINT, None, saved)
            with suppress(ValueError):  # Only the main thread may set one, or needs to.
                signal.signal(signal.SIGINT, handle)
                if sys.platform != "win32":
                    stack.callback(sigaction, signal.SIGINT, saved, None)
                stack.callback(signal.signal, signal.SIGINT, signal.default_int_handler)
        yield


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """An interrupt is raised at once if that is safe, and otherwise when the block ends."""
    interrupted = False

    def handle(number: int, frame: FrameType | None) -> None:
        nonlocal interrupted
        interrupted = True  # What is raised here may yet be dropped.
        if not _is_in_llvm(frame):
            raise KeyboardInterrupt

    try:
        with _handled_by(handle):
            yield
    except KeyboardInterrupt:
        interrupted = False
        raise
    finally:
        if interrupted:
            raise KeyboardInterrupt
