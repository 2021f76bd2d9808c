"""One entry in text, as people type it or as Python prints it."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import gmpy2

from circulants._input.validation import show

Number: TypeAlias = int | Fraction | float | complex

SYMBOLS = {"0": 0, "1": 1, "+": 1, "-": -1}
RUN = re.compile(r"[01]{2,}|[-+0]{2,}")
_WHOLE = r"(?:0|[1-9][0-9]*+)"
INTEGER = re.compile(rf"[-+]?{_WHOLE}")
_FRACTION = re.compile(rf"([-+]?{_WHOLE})/([1-9][0-9]*)")
UNSIGNED = rf"(?:{_WHOLE}(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_DECIMAL = re.compile(rf"[-+]?{UNSIGNED}")
_COMPLEX = re.compile(rf"(?:([-+]?{UNSIGNED})(?=[-+]))?([-+]?{UNSIGNED})[ij]")
_ZEROS = re.compile(r"^([-+]?)0+(?=[0-9])")
_TRUTHS = {"true": 1, "false": 0}


class Unreadable(Exception):
    """Carries the requirement that the text fails."""


def _keeps_its_digits(token: str, value: float) -> bool:
    """A large float is whole, and would pass for the exact integer in a field."""
    written = Decimal(token)
    digits = len(written.as_tuple().digits)
    return written in (Decimal(repr(value)), Decimal(f"{value:.{digits - 1}e}"))


def _decimal(token: str) -> float:
    value = float(token)
    if math.isinf(value) or (value == 0 and re.match(r"[-+0.]*[1-9]", token)):
        raise Unreadable(f"must have decimals that fit a float, unlike {show(token)}")
    if abs(value) >= 2**53 and not _keeps_its_digits(token, value):
        raise Unreadable(
            f"must have decimals that fit a float, unlike {show(token)}: write an integer"
        )
    return value


def _integer(token: str) -> int:
    return int(gmpy2.mpz(token.removeprefix("+")))  # int() stops at 4300 digits.


def number(token: str) -> Number:
    if token in SYMBOLS:
        return SYMBOLS[token]
    if INTEGER.fullmatch(token):
        return _integer(token)
    if fraction := _FRACTION.fullmatch(token):
        return Fraction(_integer(fraction[1]), _integer(fraction[2]))
    if _DECIMAL.fullmatch(token):
        return _decimal(token)
    if parts := _COMPLEX.fullmatch(token):
        return complex(_decimal(parts[1] or "0"), _decimal(parts[2]))
    if token.lower() in _TRUTHS:
        return _TRUTHS[token.lower()]
    if RUN.fullmatch(token):
        raise Unreadable(f"is ambiguous at {show(token)}: separate all the entries or none")
    if token in ("...", "…"):
        raise Unreadable("must be whole, but '...' is neither a number nor a sign: print all of it")
    raise Unreadable(f"must hold numbers or signs, but {show(token)} is neither")


def numbers(cells: list[str], *, whole_as_int: bool) -> tuple[Number, ...]:
    """Files hold whole numbers as decimals, as NumPy and spreadsheets write them."""
    distinct = dict.fromkeys(cells)
    # Zeros in front fill a width, if every cell has it and they could not all be runs.
    width = max((len(cell) for cell in distinct if _ZEROS.match(cell)), default=0)
    filled = min(map(len, distinct)) == width and not all(map(RUN.fullmatch, distinct))
    values = {}
    for cell in distinct:
        strips = filled and (len(cells) > 1 or "." in cell)
        value = number(_ZEROS.sub(r"\1", cell) if strips else cell)
        whole = type(value) is float and abs(value) < 2**53 and Decimal(cell) == round(value)
        values[cell] = round(value.real) if whole and whole_as_int else value
    return tuple(map(values.__getitem__, cells))


def check_not_bits(cells: list[str]) -> None:
    """1010 1100 1110 is three numbers, or twelve bits in groups, or three rows."""
    long = sum(len(cell) >= 3 for cell in cells)
    grouped = long >= max(len(cells) - 1, 2) or any(len(c) >= 4 and "1" in c[1:] for c in cells)
    if grouped and not any(cell.strip("01") for cell in cells):
        raise Unreadable(
            "is ambiguous: for decimal numbers, separate them with commas; for one row of bits, "
            "write it with no spaces; for a row a line, use det_circulant_batch"
        )


def is_number(token: str) -> bool:
    try:
        number(token)
    except Unreadable:
        return bool(RUN.fullmatch(token))
    return True
