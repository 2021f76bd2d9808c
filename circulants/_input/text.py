"""The one road from text, a `Path` or an open file to a row, a batch or a mask.

It goes by `files` to the text, by `printed` to its lines, and by `cells` to their cells. `labels`
sets titles and headers aside. Only the last step depends on what is wanted.

The length of a line or the size of a number may bring a refusal, but never another reading.
"""

import os
import re
from collections.abc import Callable
from itertools import takewhile
from typing import Any, TypeAlias

import numpy as np

from circulants._input import cells, files, labels, printed, tokens
from circulants._input.cells import EMPTY_CELL, Line
from circulants._input.tokens import INTEGER, RUN, Number, Unreadable
from circulants._input.validation import LONGEST_ROW, show

Entries: TypeAlias = tuple[Number, ...]
Converter: TypeAlias = Callable[[list[str]], Entries]

_NUMPY_LINE = 75
_EITHER = "Put each row in brackets of its own, or one row on one line"
_ONE_ROW = (
    "must be one row, on one line or with one entry a line: put a wrapped row in brackets, or use "
    "det_circulant_batch for a row a line"
)


def is_text(source: object) -> bool:
    return isinstance(source, str) or files.is_file(source)


def is_blank(text: str) -> bool:
    return not any(line.strip("#,; \t") for line in printed.lines_of(text))


def _check_length(text: str) -> None:
    """A quick count, before any work is done on each entry."""
    if len(text) > LONGEST_ROW:
        inside = np.frombuffer(text.encode(errors="replace"), np.uint8) > ord(" ")
        fields = max(text.count(","), text.count(";"), int((inside[1:] > inside[:-1]).sum()))
        run = len(bare := text.strip().strip("[]")) > LONGEST_ROW and RUN.fullmatch(bare)
        if fields > LONGEST_ROW or run:
            raise Unreadable(f"must have at most {LONGEST_ROW} entries")


def _with_points(lines: list[str]) -> list[str]:
    """Commas are decimal in a table that another separator holds together, unless of thousands."""
    joined = "\n".join(lines)
    if len(lines) > 1 and re.search(r"[0-9],(?![0-9]{3}\b)[0-9]|\b0,[0-9]", joined):
        number = r"[-+]?[0-9]++(?:,[0-9]++)?(?:[eE][-+]?[0-9]++)?"
        cell = rf'(?:{number}|"{number}")'
        for row in rf"{cell}(?:[;|\t ]{cell})++", rf'"{number}"(?:,"{number}")++':
            if all(re.fullmatch(row, line) for line in lines):
                return re.sub(r"(?<=[0-9]),(?=[0-9])", ".", joined).split("\n")
    return lines


def _unwrapped(numbered: list[tuple[int, str]]) -> tuple[list[tuple[int, str]], bool]:
    """The lines inside any brackets around them all, with a printed matrix cut into its rows."""
    first, whole = numbered[0][0], printed.unquote("\n".join(line for _, line in numbered).strip())
    body, bracketed = printed.unwrap(whole)
    rows = printed.inner_rows(body) if bracketed else []
    if not rows and (not bracketed or re.search(r"[][(){}]", body)):
        numbers, lines = zip(*numbered, strict=True)
        return list(zip(numbers, _with_points(list(lines)), strict=True)), False
    if not rows and re.search(r"[^\s;][ ,]++[^\s;][^;]*+;", body):  # as in MATLAB
        rows = [f"[{row}]" for row in re.split(r";|(?<!,)\n", body) if row.strip()]
    rows = rows or printed.strings(body)
    if re.match(r"[\w.]+\(", whole):  # In a call, a line that ends in a comma goes on.
        body = body.replace(",\n", ", ")
    return [(first, row) for row in rows] or list(enumerate(body.split("\n"), first)), not rows


def _check_none_missing(lines: list[Line]) -> None:
    """A line that falls short may have lost an entry, if it has the separators of a full one."""
    full = max(lines, key=lambda line: len(line.cells))
    for line in lines:
        missing = len(full.cells) - len(line.cells)
        marked = re.search("[,;|]", full.text)
        spaced = any(line.text.count(s) == full.text.count(s) == len(full.cells) - 1 for s in " \t")
        padded = line.padding and line.padding - full.padding == missing
        if missing and not line.bracketed and (padded or (spaced and not marked)):
            raise Unreadable(f"at line {line.number} {EMPTY_CELL}; it has {show(line.text)}")


def _each(lines: list[Any], read: Callable[[Any], Any]) -> list[Any]:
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


def _is_empty(line: str) -> bool:
    return not line.strip(',; \t"')


def _lines(text: str) -> list[Line]:
    """The lines that hold entries. None of their cells could be a label."""
    tidied = printed.lines_of(text)
    numbered = [(i, x) for i, x in enumerate(tidied, 1) if x.strip(" #") or "\t" in x]
    above = list(takewhile(lambda x: labels.is_heading(x[1]) or _is_empty(x[1]), numbered))
    while above and '"' in above[-1][1] and _is_empty(above[-1][1]):  # It stands for an entry.
        above.pop()
    numbered, headings = numbered[len(above) :], [line for _, line in above if not _is_empty(line)]
    while numbered and not numbered[-1][1].strip(",; \t"):  # A spreadsheet's empty rows
        numbered.pop()
    if not numbered:
        cause = f"it begins with the words {show(headings[0])}" if headings else "it is empty"
        raise Unreadable(f"must hold a line of numbers or signs, but {cause}")
    labels.check_not_a_title([line for _, line in numbered[:2]])
    commented = "#" in tidied[: numbered[0][0]]
    numbered, bracketed = _unwrapped(numbered)
    lines = _each(numbered, lambda line: cells.split(line[0], line[1], bracketed))
    _check_none_missing(lines)
    # What is in brackets is no table, and holds no labels.
    if not (lines[0].bracketed or (headings and labels.check_heading(headings[-1], lines))):
        labels.check_numbers(lines, commented=commented)
    return lines


def _entries(line: Line, number: Converter) -> Entries:
    """A lone cell may be a run of bits or signs. One comma after it makes it a number."""
    token, spaced = line.cells[0], not line.bracketed and not re.search("[,;|]", line.text)
    if len(line.cells) > 1 and spaced:
        tokens.check_not_bits(line.cells)
    elif len(line.cells) == 1 and (spaced or line.padding != 1):
        whole = INTEGER.fullmatch(token)
        if RUN.fullmatch(token) and not (whole and (line.bracketed or token[0] in "+-")):
            return tuple(map(tokens.SYMBOLS.__getitem__, token))
        if whole and len(token.lstrip("+-")) > 1 and (not line.bracketed or RUN.fullmatch(token)):
            raise Unreadable("is ambiguous: separate its entries, or write a lone one as in [12,]")
        if whole and RUN.fullmatch(token) and not line.bracketed:
            raise Unreadable("is ambiguous: write 0 for zero, or separate the entries with commas")
    return number(line.cells)


def _share_brackets(lines: list[Line]) -> bool:
    return all(x.bracketed and not re.search(r"[][(){}]", x.text) for x in lines)


def _go_on(lines: list[Line]) -> bool:
    """Whether each line but the last ends in a separator."""
    return all(line.padding == 1 for line in lines[:-1])


def _row(lines: list[Line], number: Converter) -> Entries:
    if len(lines) == 1:
        return _entries(lines[0], number)
    widths, entries = {len(x.cells) for x in lines}, [cell for x in lines for cell in x.cells]
    if widths == {1} and not lines[0].bracketed and not lines[0].padding:
        tokens.check_not_bits(entries)
    try:
        row = number(entries)
    except Unreadable:
        _each(lines, lambda line: number(line.cells))  # This names the line.
        raise
    if any(
        re.fullmatch(r"""[\s"']*\([^,j]*\)[\s"',;]*""", x.text) for x in lines if len(x.cells) == 1
    ):
        raise Unreadable("is ambiguous: write a negative number with a minus, and no brackets")
    if widths == {len(lines)}:
        raise Unreadable(f"{_ONE_ROW}. Its lines make a {len(lines)} x {len(lines)} matrix")
    if widths != {1} and (not (_share_brackets(lines) or _go_on(lines)) or lines[-1].padding > 1):
        raise Unreadable(_ONE_ROW)
    return row


def _could_be_numpys_row(lines: list[Line]) -> bool:
    """NumPy indents the later lines, and breaks none that has room for one more entry."""
    text, longest = "".join(x.text for x in lines), max(len(x.text) for x in lines)
    entry = (
        longest // len(lines[0].cells) * (3 if "." in text else 1)
    )  # It trims a float's padding.
    indented = all(x.text.startswith(" ") for x in lines[1:])
    return indented and "," not in text and longest + entry >= _NUMPY_LINE


def _is_wrapped_row(lines: list[Line]) -> bool:
    """For lines that share their brackets, where a matrix would do as well as a row."""
    *full, last = (len(line.cells) for line in lines)
    if set(full) != {last} or last == 1:
        if _go_on(lines) or (len(set(full)) == 1 and last < full[0]):
            return True
    elif not _go_on(lines) and not _could_be_numpys_row(lines):
        return False
    raise Unreadable(f"is ambiguous: its lines may be rows, or one wrapped row. {_EITHER}")


def _is_matlabs_column(lines: list[Line]) -> bool:
    """One entry to a line or to a semicolon, in one pair of brackets."""
    if len(lines) == 1:
        return _share_brackets(lines) and len(lines[0].cells) > 1 and ";" in lines[0].text
    return _share_brackets(lines) and all(len(x.cells) == 1 and "," not in x.text for x in lines)


def _number_or_bits(cell: str) -> Unreadable:
    return Unreadable(
        f"is ambiguous at {show(cell)}: leave a row of bits alone on its line, with no brackets, "
        "or write each number as in [10,]"
    )


def _check_not_runs(lines: list[Line]) -> None:
    """Marks that make 110 a number may also have been put around rows of bits."""
    found = [cell for line in lines for cell in line.cells]
    ended = not lines[0].bracketed and lines[0].padding == 1 and len(found) == len(lines) > 1
    if (ended or _is_matlabs_column(lines)) and all(map(RUN.fullmatch, found)):
        raise _number_or_bits(found[0])


def _is_column_of_numbers(column: list[str]) -> bool:
    """Beside 3 or 12, the cell 10 is ten. Beside 01 or +-, it is two bits."""
    runs = list(filter(RUN.fullmatch, column))
    if len(runs) == len(column) or any(run[0] != "1" for run in runs):
        return False
    evident = any(cell not in tokens.SYMBOLS and not RUN.fullmatch(cell) for cell in column)
    # Beside a long run, another number may be a mistyped one.
    if runs and (not evident or max(map(len, runs)) > 3):
        raise _number_or_bits(max(runs, key=len))
    return True


def _batch(lines: list[Line], number: Converter) -> list[Entries]:
    _check_not_runs(lines)
    if _is_matlabs_column(lines):
        raise Unreadable(f"is ambiguous: a column may be many rows, or one. {_EITHER}")
    if _share_brackets(lines) and _is_wrapped_row(lines):
        return [_row(lines, number)]
    column = [line.cells[0] for line in lines if len(line.cells) == 1 and line.padding != 1]
    if len(column) == len(lines) > 1 and _is_column_of_numbers(column):
        return [(entry,) for entry in _row(lines, number)]
    return _each(lines, lambda line: _entries(line, number))


def _array(lines: list[Line], number: Converter) -> Any:
    """One line, or one entry a line, is a row. Other lines make a grid."""
    _check_not_runs(lines)
    column = [line.cells[0] for line in lines if len(line.cells) == 1]
    marked = lines[0].bracketed or lines[0].padding == 1  # Then 101 is a number.
    runs = [cell for cell in column if RUN.fullmatch(cell) and not (marked and cell[0] == "1")]
    # Beside a long run, a number may be a mistyped one, and the grid then refuses it.
    single = len(runs) < len(column) == len(lines) and all(len(run) < 4 for run in runs)
    uneven = len({len(line.cells) for line in lines}) > 1
    if single or _is_matlabs_column(lines) or (uneven and not lines[-1].padding and _go_on(lines)):
        return _row(lines, number)
    rows = _batch(lines, number)
    for line, row in zip(lines, rows, strict=False):
        if len(row) != len(rows[0]):
            raise Unreadable(
                f"at line {line.number} must have {len(rows[0])} entries, as the first line has, "
                f"but it has {len(row)}"
            )
    return rows if len(rows) > 1 else rows[0]


def _read(name: str, source: Any, shape: Callable[[list[Line], Any], Any]) -> Any:
    in_file = not isinstance(source, str)
    try:
        text = files.read(source) if in_file else source
        if shape is _row:
            _check_length(text)
        if shape is _batch and is_blank(text):
            return []
        return shape(_lines(text), lambda cells: tokens.numbers(cells, whole_as_int=in_file))
    except Unreadable as requirement:
        if in_file:
            path = source if isinstance(source, os.PathLike) else getattr(source, "name", "")
            raise ValueError(f"{name} (the file '{path}') {requirement}") from None
        is_name = re.fullmatch(r".{1,4096}(?:\.[A-Za-z]\w{0,4}|[/\\][A-Za-z]\w*)", source)
        hint = ". For a file, pass pathlib.Path(its name)" if is_name else ""
        raise ValueError(f"{name} {requirement}; got {show(source)}{hint}") from None


def read_row(name: str, source: Any) -> Entries:
    return _read(name, source, _row)  # type: ignore[no-any-return]


def read_batch(name: str, source: Any) -> list[Entries]:
    return _read(name, source, _batch)  # type: ignore[no-any-return]


def read_array(name: str, source: Any) -> Any:
    return _read(name, source, _array)
