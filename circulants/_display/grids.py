"""Rows of a table, at a prompt and in a notebook."""

from typing import Any, TypeAlias

from circulants._display import markup

Rows: TypeAlias = list[dict[str, Any]]


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(value)
    return f"{value:.4f}" if isinstance(value, float) else "" if value is None else str(value)


def cells_of(rows: Rows) -> list[list[str]]:
    """The header and the body, with no line breaks."""
    return [list(rows[0]), *([" ".join(_cell(x).split()) for x in row.values()] for row in rows)]


def text(title: str, rows: Rows) -> str:
    cells = cells_of(rows)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ("  ".join([*map(str.rjust, line[:-1], widths), line[-1]]) for line in cells)
    return "\n".join([title, *lines])


def html(title: str, rows: Rows) -> str:
    def line(tag: str, cells: list[str]) -> list[str]:
        numbers = [markup.cell(cell, tag=tag, side="right") for cell in cells[:-1]]
        return [*numbers, markup.cell(cells[-1], tag=tag)]

    header, *body = cells_of(rows)
    return markup.table(title, [line("th", header), *(line("td", cells) for cells in body)])
