"""Tables and facts, at a prompt and in a notebook."""

from abc import ABC, abstractmethod
from html import escape
from typing import Any, TypeAlias

Rows: TypeAlias = list[dict[str, Any]]


def cell(text: str, *, tag: str = "td", side: str = "left") -> str:
    return f'<{tag} style="text-align:{side}">{escape(text)}</{tag}>'


def table(title: str, rows: list[list[str]]) -> str:
    """`rows` holds what `cell` returns."""
    body = "".join(f"<tr>{''.join(cells)}</tr>" for cells in rows)
    # Without these classes, a notebook would typeset whatever stands between two dollar signs.
    caption = f"<caption>{escape(title)}</caption>"
    return f'<table class="tex2jax_ignore mathjax_ignore">{caption}{body}</table>'


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(value)
    return f"{value:.4f}" if isinstance(value, float) else "" if value is None else str(value)


def cells_of(rows: Rows) -> list[list[str]]:
    """The header and the body, with no line breaks."""
    return [list(rows[0]), *([" ".join(_shown(x).split()) for x in row.values()] for row in rows)]


def as_text(title: str, rows: Rows) -> str:
    cells = cells_of(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join([*map(str.rjust, line[:-1], widths), line[-1]]) for line in cells)
    return "\n".join([title, *lines])


def as_html(title: str, rows: Rows) -> str:
    def line(tag: str, cells: list[str]) -> list[str]:
        numbers = [cell(text, tag=tag, side="right") for text in cells[:-1]]
        return [*numbers, cell(cells[-1], tag=tag)]

    header, *body = cells_of(rows)
    return table(title, [line("th", header), *(line("td", cells) for cells in body)])


class Facts(ABC):
    """A result that shows as a title over named facts, at a prompt and in a notebook."""

    @abstractmethod
    def _title(self) -> str: ...

    @abstractmethod
    def _facts(self) -> dict[str, str]: ...

    def __repr__(self) -> str:
        named = self._facts()
        width = max(6, *map(len, named)) + 1
        return "\n".join([self._title(), *(f"  {name:<{width}}{named[name]}" for name in named)])

    def _repr_html_(self) -> str:
        rows = [[cell(name, tag="th"), cell(fact)] for name, fact in self._facts().items()]
        return table(self._title(), rows)
