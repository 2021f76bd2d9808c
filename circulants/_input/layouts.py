"""From lines of cells to a row, a batch or a mask.

The length of a line or the size of a number may bring a refusal, but never another reading.
"""

import re
from collections.abc import Callable
from typing import Any, TypeAlias

from circulants._input import tokens
from circulants._input.cells import Line, each_line
from circulants._input.tokens import INTEGER, RUN, Number, Unreadable
from circulants._input.validation import show

Numbers: TypeAlias = tuple[Number, ...]
Converter: TypeAlias = Callable[[list[str]], Numbers]

_NUMPY_LINE = 75
_IN_PARENTHESES = re.compile(r"""[\s"']*\([^,ij]*\)[\s"',;]*""")
_EITHER = "Put each row in brackets of its own, or one row on one line"
_ONE_ROW = "must be one row, on one line or with one entry a line"
_MANY = ". If each line is a row of its own, use det_circulant_batch"


def _entries(line: Line, number: Converter) -> Numbers:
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


def as_row(lines: list[Line], number: Converter) -> Numbers:
    if len(lines) == 1:
        return _entries(lines[0], number)
    widths, entries = {len(x.cells) for x in lines}, [cell for x in lines for cell in x.cells]
    if widths == {1} and not lines[0].bracketed and not lines[0].padding:
        tokens.check_not_bits(entries)
    try:
        row = number(entries)
    except Unreadable:
        each_line(lines, lambda line: number(line.cells))  # This names the line.
        raise
    if any(_IN_PARENTHESES.fullmatch(x.text) for x in lines if len(x.cells) == 1):
        raise Unreadable("is ambiguous: write a negative number with a minus, and no brackets")
    many = _MANY * (len(widths) == 1)  # A shorter last line is most likely that of a wrapped row.
    if widths == {len(lines)}:
        raise Unreadable(f"{_ONE_ROW}. Its lines make a {len(lines)} x {len(lines)} matrix{many}")
    if widths != {1} and (not (_share_brackets(lines) or _go_on(lines)) or lines[-1].padding > 1):
        raise Unreadable(f"{_ONE_ROW}: put a wrapped row in brackets{many}")
    return row


def _could_be_numpys_row(lines: list[Line]) -> bool:
    """NumPy indents the later lines, and breaks none that has room for one more entry."""
    text, longest = "".join(x.text for x in lines), max(len(x.text) for x in lines)
    entry = longest // len(lines[0].cells) * (3 if "." in text else 1)  # It trims floats' padding.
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


def as_batch(lines: list[Line], number: Converter) -> list[Numbers]:
    _check_not_runs(lines)
    if _is_matlabs_column(lines):
        raise Unreadable(f"is ambiguous: a column may be many rows, or one. {_EITHER}")
    if _share_brackets(lines) and _is_wrapped_row(lines):
        return [as_row(lines, number)]
    column = [line.cells[0] for line in lines if len(line.cells) == 1 and line.padding != 1]
    if len(column) == len(lines) > 1 and _is_column_of_numbers(column):
        return [(entry,) for entry in as_row(lines, number)]
    return each_line(lines, lambda line: _entries(line, number))


def as_array(lines: list[Line], number: Converter) -> Any:
    """One line, or one entry a line, is a row. Other lines make a grid."""
    _check_not_runs(lines)
    column = [line.cells[0] for line in lines if len(line.cells) == 1]
    marked = lines[0].bracketed or lines[0].padding == 1  # Then 101 is a number.
    runs = [cell for cell in column if RUN.fullmatch(cell) and not (marked and cell[0] == "1")]
    # Beside a long run, a number may be a mistyped one, and the grid then refuses it.
    single = len(runs) < len(column) == len(lines) and all(len(run) < 4 for run in runs)
    uneven = len({len(line.cells) for line in lines}) > 1
    if single or _is_matlabs_column(lines) or (uneven and not lines[-1].padding and _go_on(lines)):
        return as_row(lines, number)
    rows = as_batch(lines, number)
    for line, row in zip(lines, rows, strict=False):
        if len(row) != len(rows[0]):
            raise Unreadable(
                f"at line {line.number} must have {len(rows[0])} entries, as the first line has, "
                f"but it has {len(row)}"
            )
    return rows if len(rows) > 1 else rows[0]
