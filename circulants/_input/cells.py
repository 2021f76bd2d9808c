"""Cutting a line into its cells. A line with two readings is refused."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from circulants._input import printed
from circulants._input.tokens import UNSIGNED, Unreadable, is_number
from circulants._input.validation import show

_MARKS = ",;|"
_SEPARATORS = "must be one row with one kind of separator, and no decimal commas"
EMPTY_CELL = "must have an entry between any two separators"
ALONE = (
    "save the entries alone, with no header and no index: header=False, index=False in pandas, or "
    "write.table with row.names=FALSE, col.names=FALSE in R"
)
# NumPy, R and MATLAB each pad between the two parts of a complex number.
_PADDED_SIGN = re.compile(rf"(?<=[0-9.]) *+([-+]) *+(?={UNSIGNED}[ij])")
_GROUPED = r"(?<![0-9.])[1-9][0-9]{0,2}%s[0-9]{3}(?![0-9])"
_WITH_COMMA = re.compile(r"[-+]?(?:[0-9.]+(?:,[0-9]+)?|[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]*)?)")


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str]
    padding: int  # the separators after its last cell
    bracketed: bool


def each_line(lines: list[Any], read: Callable[[Any], Any]) -> list[Any]:
    """For lines that begin with their number and their text."""
    found = []
    for line in lines:
        try:
            found.append(read(line))
        except Unreadable as requirement:
            if len(lines) == 1:
                raise
            raise Unreadable(f"at line {line[0]} {requirement}; it has {show(line[1])}") from None
    return found


def unpadded(body: str) -> str:
    return _PADDED_SIGN.sub(r"\1", body) if "j" in body or "i" in body else body


def _split_at(mark: str, body: str) -> list[str]:
    cells = [printed.unquote(cell.strip()) for cell in unpadded(body).split(mark)]
    # 0,5 1,5 may hold two numbers or four.
    if wrong := [cell for cell in cells if len(cell.split()) > 1 or cell.count('"') == 1]:
        raise Unreadable(f"{_SEPARATORS}, unlike {show(wrong[0])}")
    groups = re.split(r",[^\S\n]+", body)
    loose = len(groups) > 1 and any("," in group for group in groups)
    aligned = len(set(map(len, body.split(",")[1:]))) == 1  # Then the spaces fill columns.
    if loose and not aligned and all(_WITH_COMMA.fullmatch(group.strip()) for group in groups):
        raise Unreadable(
            "is ambiguous: only some of its commas have a space after them. Write decimal commas "
            "as points and drop those in thousands, or space all the commas alike"
        )
    return cells


def _split_at_spaces(body: str) -> list[str]:
    given, body = body, unpadded(body)
    if body != given and not all(re.search(r"[0-9.][-+].*[ij]", cell) for cell in body.split()):
        raise Unreadable("is ambiguous: separate complex entries with commas")
    cells, tabbed = body.split(), "\t" in body.strip()
    if tabbed and re.search(r"\t[^\S\t\n]*\t", body.strip()):
        raise Unreadable(EMPTY_CELL)
    spaces = r"[^\S\t\n]" if tabbed else r"[^\S\t\n ]"
    if (tabbed or not body.isascii()) and (grouped := re.search(_GROUPED % spaces, body)):
        raise Unreadable(
            f"is ambiguous at {show(grouped[0])}: write one number with no space in it, "
            "or separate all the entries alike"
        )
    if not tabbed and len(cells) > 1 and ("+" in cells or "-" in cells):
        signed = [b for a, b in zip(cells, [*cells[1:], "+"], strict=True) if a in ("+", "-")]
        if not any(cell.startswith(("+", "-")) for cell in signed) and set(signed) != {"0"}:
            raise Unreadable(
                "is ambiguous: write a number's sign against it, as in -1, "
                "or separate lone signs with commas"
            )
    return list(map(printed.unquote, cells))


def with_points(lines: list[str]) -> list[str]:
    """Commas are decimal in a table that another separator holds together, unless of thousands."""
    joined = "\n".join(lines)
    if len(lines) > 1 and re.search(r"[0-9],(?![0-9]{3}\b)[0-9]|\b0,[0-9]", joined):
        number = r"[-+]?[0-9]++(?:,[0-9]++)?(?:[eE][-+]?[0-9]++)?"
        cell = rf'(?:{number}|"{number}")'
        for row in rf"{cell}(?:[;|\t ]{cell})++", rf'"{number}"(?:,"{number}")++':
            if all(re.fullmatch(row, line) for line in lines):
                return re.sub(r"(?<=[0-9]),(?=[0-9])", ".", joined).split("\n")
    return lines


def _check_understood(body: str) -> None:
    """Name what other programs write around a row, before its separators are blamed."""
    if re.search(r"[][(){}]", body):
        words = re.findall(r"[^\s,;]+", body) or [body]
        part = next((word for word in words if not is_number(word)), body)
        raise Unreadable(
            f"must be one row in at most one pair of brackets, but {show(part)} was not understood"
        )
    if body.startswith("|") and body.endswith("|"):
        raise Unreadable(f"{EMPTY_CELL}: the '|' at each end of a Markdown table is not understood")


def split(number: int, text: str, bracketed: bool = False) -> Line:
    body, own_brackets = printed.unwrap(printed.unquote(text.strip()) or text.strip())
    _check_understood(body)
    if len(marks := [mark for mark in _MARKS if mark in body]) > 1:
        raise Unreadable(_SEPARATORS)
    if marks and number > 1 and bracketed:  # A wrapped row's commas may begin its lines.
        body = body.removeprefix(marks[0])
    if marks:
        bare = body.rstrip(f"{marks[0]} \t\n")
        cells, padding = _split_at(marks[0], bare), body.count(marks[0], len(bare))
    else:
        cells, padding = _split_at_spaces(body), text.count("\t", len(text.rstrip()))
    if not cells or not all(cells):
        raise Unreadable(EMPTY_CELL if text.strip("[](){} ") else "must not be empty")
    return Line(number, text, cells, padding, bracketed or own_brackets)
