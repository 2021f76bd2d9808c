from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from circulants import det_circulant, parse_row


@pytest.mark.parametrize(
    ("text", "row"),
    [
        ("0010111", (0, 0, 1, 0, 1, 1, 1)),
        ("10", (1, 0)),
        ("-+++", (-1, 1, 1, 1)),
        ("− + +", (-1, 1, 1)),
        ("\u2013++", (-1, 1, 1)),
        ("1, -1, 1", (1, -1, 1)),
        ("1;−1;+1;", (1, -1, 1)),
        ("[1 0 1]", (1, 0, 1)),
        ("[0010]", (0, 0, 1, 0)),
        ("{1, 0, 1}", (1, 0, 1)),
        ("array([1, 0,\n       1])", (1, 0, 1)),
        ("[1 0\n 1]", (1, 0, 1)),
        ("\ufeff1\r\n0\r\n\r\n-1\r\n", (1, 0, -1)),
        ("1\t0\u00a01", (1, 0, 1)),
        ('"1","0","-1"', (1, 0, -1)),
        ("'0011'", (0, 0, 1, 1)),
        ("```text\n1, 0\n```", (1, 0)),
        ("1,0,1\r\n,,\r\n", (1, 0, 1)),
        ("\uff11\uff0c\uff0d\uff12", (1, -2)),
        ("+ 0 -", (1, 0, -1)),
        ("10 11", (10, 11)),
        ("7", (7,)),
        ("-1", (-1,)),
        ("-", (-1,)),
        ("(10,)", (10,)),
        ("[123]", (123,)),
        ("1/2 -3/4 2", (Fraction(1, 2), Fraction(-3, 4), 2)),
        ("[1. 0.5 -2e3 0e5]", (1.0, 0.5, -2000.0, 0.0)),
    ],
)
def test_text_as_people_type_it(text, row):
    parsed = parse_row(text)
    assert parsed == row
    assert list(map(type, parsed)) == list(map(type, row))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0010 111", "ambiguous"),
        ("-+ ++", "ambiguous"),
        ("123", "ambiguous"),
        ("[101]", "ambiguous"),
        ("1,000 2,000", "one kind of separator"),
        ("0,5;1,5", "decimal commas"),
        ("[1 0; 0 1]", "one row"),
        ("[[1, 0], [0, 1]]", "one row"),
        ("1 0\n0 1", "one entry a line"),
        ("1,0\n0,1", "one row"),
        ("1,,0", "an entry between"),
        ("[1 0 ... 1]", "neither"),
        ("01+-", "neither"),
        ("1 nan", "neither"),
        ("1 1/0", "neither"),
        ("1 2²", "neither"),
        ("1 1e999", "fit a float"),
        ("1 1e-999", "fit a float"),
        ("[1 0", "brackets"),
        (" ", "empty"),
        ("[]", "empty"),
    ],
)
def test_text_with_no_single_reading(text, cause):
    with pytest.raises(ValueError, match=f"^text .*{cause}"):
        parse_row(text)
    with pytest.raises(ValueError, match=f"^row .*{cause}"):
        det_circulant(text)


@given(st.lists(st.integers(-(2**62), 2**62), min_size=2, max_size=40))
def test_printed_rows_come_back(row):
    for text in (str(row), str(tuple(row)), str(np.array(row)), repr(np.array(row))):
        assert parse_row(text.partition(", dtype")[0]) == tuple(row)


def test_more_digits_than_int_reads():
    assert parse_row("1" + "0" * 5000 + ", 1") == (10**5000, 1)


def test_bytes_are_not_text():
    with pytest.raises(TypeError, match="text must be a str"):
        parse_row(b"0101")
