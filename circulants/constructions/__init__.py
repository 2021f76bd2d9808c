"""Rows that are built and not searched for: Hadamard cores, the family A_n(x), and masks."""

from circulants.constructions._apertures import mura, ura
from circulants.constructions._cores import (
    circulant_core,
    hall,
    has_circulant_core,
    paley,
    singer,
    twin_prime,
)
from circulants.constructions._hadamard import hadamard_matrix, is_circulant_core
from circulants.constructions._residues import a_n, a_n_best_x, a_n_det

__all__ = [
    "a_n",
    "a_n_best_x",
    "a_n_det",
    "circulant_core",
    "hadamard_matrix",
    "hall",
    "has_circulant_core",
    "is_circulant_core",
    "mura",
    "paley",
    "singer",
    "twin_prime",
    "ura",
]
