"""A search's state on disk. docs/long-searches.md specifies the format."""

from itertools import pairwise
from typing import Any

from circulants._checkpoints import SEARCH_FORMAT, CheckpointFile, Document
from circulants._input.validation import show
from circulants._search.goal import Goal
from circulants._search.interface import Band, Best, Method
from circulants._search.methods import METHODS, choose
from circulants._search.state import State
from circulants.bounds import hadamard

# A release that knows only the first would take a search with a weight for a free one.
_FREE_VERSION, _WEIGHTED_VERSION = 1, 2


def _version(goal: Goal) -> int:
    return _FREE_VERSION if goal.weight is None else _WEIGHTED_VERSION


def _encode(method: Method, state: State) -> Document:
    goal = method.goal
    # Large integers are strings, because many JSON readers would round them.
    return {
        "version": _version(goal),
        "n": goal.n,
        "alphabet": goal.alphabet,
        **({} if goal.weight is None else {"weight": goal.weight}),
        "method": method.name,
        "floor": str(state.band.floor),
        "ceiling": str(state.band.ceiling),
        "pending": [[str(start), str(stop)] for start, stop in state.pending],
        "value": str(state.best.value),
        "classes": [str(word) for word in sorted(state.best.classes)],
        "visited": str(state.visited),
    }


def _natural(text: object) -> int:
    """Only what `_encode` writes: int() would also take a float, and cut it."""
    if not isinstance(text, str) or str(int(text)) != text or text.startswith("-"):
        raise ValueError
    return int(text)


def _listed(items: object) -> list[Any]:
    if not isinstance(items, list):
        raise TypeError
    return items


def _decode(document: Document, method: Method) -> State:
    """Raises KeyError, TypeError or ValueError unless a search could have been in this state."""
    goal = method.goal
    band = Band(_natural(document["floor"]), _natural(document["ceiling"]))
    spans = map(_listed, _listed(document["pending"]))
    pending = tuple((_natural(start), _natural(stop)) for start, stop in spans)
    classes = frozenset(map(_natural, _listed(document["classes"])))
    value = _natural(document["value"])
    edges = [-1, *(edge for span in pending for edge in span), method.keys + 1]
    if not (
        document["version"] == _version(goal)
        # Not `goal.bound`: a later release may tighten that, and must still open this file.
        and method.lowest <= band.floor <= band.ceiling <= hadamard(goal.n + 1)
        and value <= band.ceiling
        and all(low < high for low, high in pairwise(edges))
        and all(word < 1 << goal.n and goal.weight in (None, word.bit_count()) for word in classes)
        and ((best := Best.among(classes, goal)).value, best.classes) == (value, classes)
    ):
        raise ValueError
    return State(band, pending, best, _natural(document["visited"]))


def _described(n: object, alphabet: object, weight: object, method: object) -> str:
    fixed = "" if weight is None else f", weight={show(weight)}"
    return f"n={show(n)}, alphabet={show(alphabet)}{fixed}, method={show(method)}"


class Checkpoint:
    def __init__(self, path: object) -> None:
        self.file = CheckpointFile(path, SEARCH_FORMAT, _WEIGHTED_VERSION)

    def load(self, goal: Goal, name: str) -> tuple[Method, State] | None:
        """The saved search, or None if there is no file. "auto" takes the file's method."""
        if (document := self.file.read()) is None:
            return None
        saved = tuple(document.get(key) for key in ("n", "alphabet", "weight", "method"))
        if (
            saved[:3] != (goal.n, goal.alphabet, goal.weight)
            or saved[3] not in tuple(METHODS)
            or (name != "auto" and saved[3] != choose(goal, name).name)
        ):
            wanted = _described(goal.n, goal.alphabet, goal.weight, name)
            raise self.file.refusal(f"is from another search: {_described(*saved)}, not {wanted}")
        try:
            method = choose(goal, str(saved[3]))
            return method, _decode(document, method)
        except (KeyError, TypeError, ValueError):
            raise self.file.refusal("is damaged: its contents are not consistent") from None

    def claim(self, method: Method, state: State) -> None:
        self.file.claim(_encode(method, state))

    def save(self, method: Method, state: State) -> None:
        self.file.save(_encode(method, state))

    def save_if_due(self, method: Method, state: State) -> None:
        if self.file.is_due:
            self.save(method, state)
