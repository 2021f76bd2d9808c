"""Determinants of rows of SymPy expressions."""

import math
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from circulants.determinants._structure import det_polynomial


def _terms(expression: Any) -> list[tuple[Any, dict[Any, int]]]:
    """Each term as a rational coefficient and the positive powers of its other factors."""
    terms = []
    for term in sympy.Add.make_args(sympy.expand(expression)):
        coefficient, rest = term.as_coeff_Mul()
        powers: dict[Any, int] = {}
        for factor in sympy.Mul.make_args(rest):
            base, exponent = factor.as_base_exp()
            if not (exponent.is_Integer and exponent > 0):
                base, exponent = factor, 1
            if base != 1:
                powers[base] = powers.get(base, 0) + int(exponent)
        terms.append((sympy.Rational(coefficient), powers))
    return terms


def _by_power_sums(row: list[Any], z: Any) -> Any:
    """Newton's identities, from the traces of the powers of the matrix."""
    n, cycle = len(row), z ** len(row) - 1
    polynomial = sum(entry * z**i for i, entry in enumerate(row))
    power, traces, symmetric = z**0, [], [z**0]
    for k in range(1, n + 1):
        power = power * polynomial % cycle
        traces.append((n if k % 2 else -n) * (power % z))
        symmetric.append(sum(t * e for t, e in zip(traces, symmetric[::-1], strict=True)) / k)
    return symmetric[n]


def _in_one_entry(values: list[Any], index: int, entry: Any) -> Any:
    """Much faster, for a row whose other entries are all rational numbers."""
    result = 0 * entry
    for c in reversed(det_polynomial([*values[:index], 0, *values[index + 1 :]], index)):
        result = result * entry + fmpq(c.numerator, c.denominator)
    return result


def symbolic_det(values: list[Any]) -> Any:
    """The determinant is a polynomial in the entries, so any factor can stand as a variable."""
    expressions = [sympy.sympify(value) for value in values]
    entries = [_terms(expression) for expression in expressions]
    bases = list({base: None for terms in entries for _, powers in terms for base in powers})
    ring = fmpq_mpoly_ctx.get(("z", len(bases) + 1), "lex")
    z, *variables = ring.gens()
    named = dict(zip(bases, variables, strict=True))
    row = [
        sum(
            math.prod((named[base] ** e for base, e in powers.items()), start=fmpq(c.p, c.q))
            for c, powers in terms
        )
        for terms in entries
    ]
    free = [i for i, expression in enumerate(expressions) if not expression.is_Rational]
    if len(free) == 1:
        determinant = _in_one_entry(expressions, free[0], z**0 * row[free[0]])
    else:
        determinant = _by_power_sums(row, z)
    # Floats were taken at their exact values, so each coefficient is rounded only once.
    precisions = [x._prec for expression in expressions for x in expression.atoms(sympy.Float)]
    terms = []
    for exponents, c in determinant.terms():
        exact = sympy.Rational(int(c.p), int(c.q))
        coefficient = sympy.Float(exact, precision=max(precisions)) if precisions else exact
        factors = (base ** int(e) for base, e in zip(bases, exponents[1:], strict=True))
        terms.append(sympy.Mul(coefficient, *factors))
    result = sympy.Add(*terms)
    return result if all(base.is_Symbol for base in bases) else sympy.expand(result)
