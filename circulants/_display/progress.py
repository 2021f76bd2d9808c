"""The progress bar of a long computation, in a terminal or a notebook."""

import sys
import threading
import time
from functools import cache
from typing import Any, NamedTuple, Self

_DELAY_SECONDS = 2.0
_REDRAW_SECONDS = 0.1
_FORMAT = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def duration(seconds: float) -> str:
    """A rough time, in the largest unit that it has two of."""
    units = {"years": 365.25 * 86400, "days": 86400, "hours": 3600, "minutes": 60}
    name, size = next((unit for unit in units.items() if seconds >= 2 * unit[1]), ("seconds", 1))
    amount = float(f"{seconds / size:.2g}")
    return f"{amount:,.0f} {name}" if amount < 1e9 else f"{amount:.0e} {name}"


class Stage(NamedTuple):
    """Steady work: when it was first seen, and the share of it that was done by then."""

    began: float
    done: float

    def seconds_left(self, now: float, done: float) -> float | None:
        return (now - self.began) * (1 - done) / (done - self.done) if done > self.done else None


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


@cache
def _bar_class() -> Any:
    from tqdm import tqdm

    # tqdm's defaults would leave a thread running and create a lock shared between processes.
    bar: Any = type("Bar", (tqdm,), {"monitor_interval": 0})
    bar.set_lock(threading.RLock())
    return bar


class Progress:
    """A bar that is shown at once (True), never (False), or after 2 s if someone watches (None)."""

    def __init__(self, wanted: bool | None) -> None:
        notebook = _in_notebook()
        self._stream = sys.stdout if notebook else sys.stderr
        watched = notebook or bool(getattr(self._stream, "isatty", bool)())
        self.enabled = watched if wanted is None else wanted
        self._began = time.monotonic()
        self._delay = 0.0 if wanted else _DELAY_SECONDS
        self._bar: Any = None
        self._text, self._drawn_at = "", 0.0
        self._stage = Stage(self._began, 0.0)

    def show(self, text: str, done: float, *, left: str = "left", note: str = "") -> None:
        """A new text begins a new stage, in which `done` grows steadily to 1.

        Once it has grown, the stage's remaining time is shown, with the words `left` after it.
        A `note` takes its place.
        """
        now, fresh = time.monotonic(), text != self._text
        if fresh:
            self._text, self._stage = text, Stage(now, done)
        if not self.enabled or now - self._began < self._delay:
            return
        if self._bar is None:
            options = {"file": self._stream, "bar_format": _FORMAT, "dynamic_ncols": True}
            self._bar = _bar_class()(desc=text, total=1.0, initial=done, **options)
        seconds = self._stage.seconds_left(now, done)
        remaining = "" if seconds is None else f"{self._bar.format_interval(seconds)} {left}"
        self._bar.set_description_str(text, refresh=False)
        self._bar.set_postfix_str(note or remaining, refresh=False)
        self._bar.n = done
        # tqdm's own update draws nothing while the count is below the last one drawn.
        if fresh or now - self._drawn_at >= _REDRAW_SECONDS:
            self._drawn_at = now
            self._bar.refresh()

    def clear(self) -> None:
        """Make way for a message. The bar comes back when it is next shown."""
        if self._bar is not None:
            self._bar.clear()

    def finish(self) -> None:
        """Fill the bar, if there is one."""
        if self._bar is not None:
            self.show(self._text, 1.0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()
