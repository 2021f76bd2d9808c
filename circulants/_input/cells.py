"""Cutting a line into its cells. A line with two readings is refused."""

import re
from typing import NamedTuple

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
_SPLIT_COMPLEX = re.compile(rf"(?<=[0-9.]) ++(?=[-+]{UNSIGNED}j)")
_GROUPED = r"(?<![0-9.])[1-9][0-9]{0,2}%s[0-9]{3}(?![0-9])"
_WITH_COMMA = re.compile(r"[-+]?(?:[0-9.]+(?:,[0-9]+)?|[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]*)?)")


class Line(NamedTuple):
    number: int
    text: str
    cells: list[str]
    padding: int  # the separators after its last cell
    bracketed: bool


def _split_at(mark: str, body: str) -> list[str]:
    cells = [printed.unquote(cell.strip()) for cell in body.split(mark)]
    if "j" in body:
        cells = [_SPLIT_COMPLEX.sub("", cell) for cell in cells]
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
    if "j" in body:
        joined = _SPLIT_COMPLEX.sub("", body)  # NumPy pads between the two parts.
        if all(re.search(r"[0-9.][-+].*j", cell) for cell in joined.split()):
            body = joined
        elif joined != body:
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
    if re.fullmatch(r'(?:"")?([,;|])"?0"?(?:\1"?1"?(?:\1"?[0-9]+"?)*)?', body):
        raise Unreadable(
            f"lacks its first entry, or is the header that pandas writes over an index: {ALONE}"
        )


def split(number: int, text: str, bracketed: bool) -> Line:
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
