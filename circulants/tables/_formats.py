"""Writing rows of a table as CSV, LaTeX or a DataFrame. Text always stays text."""

import csv
import io
import os
from pathlib import Path
from typing import Any

from circulants._display.markup import Rows, cells_of
from circulants._input.validation import show

_LATEX = str.maketrans(
    {mark: "\\" + mark for mark in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)


def latex(rows: Rows) -> str:
    header, *body = ([cell.translate(_LATEX) for cell in line] for line in cells_of(rows))
    header = [{"n": "$n$", "scaled": "value$/2^{n-1}$"}.get(name, name) for name in header]
    top, *lines = (" & ".join(line) + r" \\" for line in [header, *body])
    begin = r"\begin{tabular}{" + "".join("l" if x == "source" else "r" for x in header) + "}"
    return "\n".join([begin, top, r"\hline", *lines, r"\end{tabular}", ""])


def _field(value: object) -> object:
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    # A spreadsheet would run text that starts like a formula.
    formula = isinstance(value, str) and value.lstrip().startswith(tuple("=+-@"))
    return f"'{value}" if formula else value


def comma_separated(rows: Rows) -> str:
    stream = io.StringIO()
    csv.writer(stream).writerows([rows[0], *(map(_field, row.values()) for row in rows)])
    return stream.getvalue()


def data_frame(rows: Rows) -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas needs pandas: pip install pandas") from error
    frame = pandas.DataFrame(rows, dtype=object)
    kinds = {"n": int, "ratio": float, "efficiency": float, "count": int, "proved": bool}
    return frame.astype({name: kinds[name] for name in frame if name in kinds}).set_index("n")


def deliver(content: str, path: object) -> str:
    if path is not None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"path must be a path or None, got {show(path)}")
        Path(path).expanduser().write_bytes(content.encode())
    return content
