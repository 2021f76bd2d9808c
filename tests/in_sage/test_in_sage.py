"""In a real Sage. These need an environment of their own, which `.ci/run` makes."""

import doctest
import importlib
import pkgutil
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from extras import require

import circulants

preparse = require("sage.repl.preparse").preparse
ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
START = """
from sage.all__sagemath_flint import *
from sage.all__sagemath_modules import *
from sage.libs.pari import pari
from sage.rings.real_mpfr import create_RealNumber as RealNumber
from circulants import *
"""


@pytest.fixture(scope="module")
def names():
    exec(START, found := {})
    return found


@pytest.fixture
def typed(names):
    return lambda text: eval(preparse(text), dict(names))


def docstrings():
    for module in pkgutil.walk_packages(circulants.__path__, "circulants."):
        found = doctest.DocTestFinder().find(importlib.import_module(module.name))
        yield from (test for test in found if test.examples)


def pages():
    for page in PAGES:
        yield doctest.DocTestParser().get_doctest(page.read_text("utf-8"), {}, page.name, None, 0)


@pytest.mark.parametrize("test", [*pages(), *docstrings()], ids=lambda test: test.name)
def test_the_examples_give_the_same_values(test, names, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test.globs = names | test.globs
    for example in test.examples:
        example.source = preparse(example.source) + "\n"
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("det_circulant([1/2, 1, 0])", Fraction(9, 8)),
        ("det_circulant([0.5, RDF(1), 0])", 1.125),
        ("det_circulant([CC(0, 1), 1, 0])", 1 - 1j),
        ("det_circulant([CDF(0, 1), 1j, 1])", 4 - 2j),
        ("det_circulant([RealField(200)(2)^60 + 1, RealField(200)(2)^60])", 2.0**61),
        (
            "det_circulant([ComplexField(200)(0, 2^60 + 1), ComplexField(200)(0, 2^60)])",
            complex(-(2**61)),
        ),
        ("slogdet_circulant([RealField(60)(2)^5000])[1] > 3465", True),
        ("det_circulant([QuadraticField(2)(2^61 + 1), 2^61])", 2**62 + 1),
        ("det_circulant([AA(1/3), CyclotomicField(5)(1), QQbar(0)])", Fraction(28, 27)),
        ("det_circulant([0.5, pari(1.0), 0])", 1.125),
        ("det_circulant(vector([3, 1, 4]))", 56),
        ("det_circulant(vector(ZZ, {0: 2, 2: 1}))", 9),
        ("det_circulant(vector(QQ, [1/3, 1, 0]))", Fraction(28, 27)),
        ("det_circulant(vector(RDF, [3, 1, 4]))", 56.0),
        ("det_circulant(vector(GF(5), [3, 1, 4]))", 1),
        ("det_circulant(vector(GF(2), [1, 1, 0]))", 0),
        ("det_circulant(vector(GF(2^89 - 1), [0, 1]))", 2**89 - 2),
        ("det_circulant(matrix(QQ, [[1/3, 1, 0]]))", Fraction(28, 27)),
        ("det_circulant(matrix(ZZ, [[2^70 + 1], [2^70]]))", 2**71 + 1),
        ("det_circulant(matrix(GF(5), [[3, 1, 4], [1, 1, 1]])[0])", 1),
        ("det_circulant([3, 1, 4], field=GF(5)), det_circulant([3, 1, 4], Zmod(5))", (1, 1)),
        ("det_circulant([GF(5)(3), 1, 4], int(5))", 1),
        ("det_circulant_batch(matrix(QQ, [[1/3, 1], [2, 1]]))", [Fraction(-8, 9), Fraction(3)]),
        ("det_circulant_batch(matrix(GF(5), [[3, 1, 4]] * 60))", [1] * 60),
        ("det_circulant_batch([vector([3, 1, 4])] * 60, GF(5))", [1] * 60),
        ("linalg.solve([1, 1, 0], vector(GF(7), [1, 0, 0])).tolist()", [4, 4, 3]),
        (
            "linalg.solve([3, 0], matrix(QQ, [[1/3], [1]])).tolist()",
            [[Fraction(1, 9)], [Fraction(1, 3)]],
        ),
        ("linalg.multiply(vector(GF(5), [0, 1, 1]), [2, 3, 3])", (1, 0, 0)),
        ("rows.from_support(Set([Mod(2, 7)^i for i in (0..2)]), 7)", (0, 1, 1, 0, 1, 0, 0)),
        ("rows.support(vector(GF(2), [0, 1, 1]))", (1, 2)),
        ("masks.islands(matrix([[1, 1, 1], [1, 0, 1], [1, 1, 1]]))", 1),
        ("masks.design(vector([4, 5]), 1/4, effort=1/20, rng=0).sum().item()", 5),
        ("optimize(40, effort=1/50, rng=0) == optimize(40r, effort=0.02r, rng=0r)", True),
        ("masks.mutual_information([1, 0, 0, 0], snr=6/2)", 4.0),
        ("'width=\"1mm\"' in masks.to_svg([[1, 1], [0, 1]], pitch=1/2)", True),
        ("constructions.a_n_det(5, 1/2)", Fraction(125, 32)),
    ],
)
def test_sages_objects_are_read_exactly(text, expected, typed):
    assert repr(typed(text)) == repr(expected)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("det_circulant([QuadraticField(2).gen(), 1])", "Number Field"),
        ("det_circulant([AA(2).sqrt(), 1])", "Algebraic Real Field"),
        ("det_circulant([QQbar(-1).sqrt(), 1])", "Algebraic Field"),
        ("det_circulant([RIF(1/3), 1])", "Real Interval Field"),
        ("det_circulant([RealBallField(200)(2^60 + 1), 1])", "Real ball field"),
        ("det_circulant([Qp(5)(3), 1])", "5-adic"),
        ("det_circulant([ZZ['x'].gen(), 1])", "Polynomial Ring"),
        ("det_circulant(ZZ['x']([1, 1, 0]))", "must be a sequence"),
        ("det_circulant([RealField(60)('inf'), 1])", "finite"),
        ("det_circulant([RealField(60)('nan'), 1])", "finite"),
        ("det_circulant([RealField(60)(2)^(10^8), 1])", "exponent"),
        ("det_circulant(vector(GF(49), [GF(49).gen(), 1]))", "extension of GF.7."),
        ("det_circulant(vector(Zmod(8), [3, 1]))", "prime modulus"),
        ("det_circulant(matrix([[1, 2], [3, 4]]))", "first row"),
        ("det_circulant(Set([1, 2]))", "from_support"),
        ("det_circulant([1, 2], GF(49))", "size 7.2"),
        ("det_circulant([1, 2], Zmod(8))", "modulo 8"),
        ("det_circulant([1, 2], QQ)", "Rational Field"),
        ("det_circulant([1, 2], GF(7)['x'])", "Polynomial"),
        ("det_circulant([1, 2], Zp(7))", "7-adic"),
        ("rows.from_support([Mod(1, 7)], 21)", "residue mod 21"),
    ],
)
def test_the_others_are_refused_by_name(text, named, typed):
    with pytest.raises((TypeError, ValueError), match=named):
        typed(text)


def test_a_long_job_in_processes_and_then_ctrl_c():
    code = """
import os, time
from circulants._workers import default
default.LONG_SECONDS, send = 0r, default.ThreadsThenProcesses._send
def returned(future):
    if not future.exception() and not sent:
        sent.append(os.kill(os.getpid(), 2r))
def watched(*arguments):
    (future := send(*arguments)).add_done_callback(returned)
    return future
default.ThreadsThenProcesses._send, sent = watched, []
def the_users_own():
    os.kill(os.getpid(), 2r), time.sleep(60r)
for job in lambda: search(50, method="necklaces"), the_users_own:
    try:
        job()
    except KeyboardInterrupt:
        print("interrupted")
"""
    done = subprocess.run(
        [sys.executable, "-c", START + preparse(code)],
        capture_output=True,
        text=True,
        timeout=100,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.stdout.split(), done.stderr) == (["interrupted"] * 2, "")
