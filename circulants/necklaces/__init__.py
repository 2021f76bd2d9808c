"""Binary necklaces: the rows that are no greater than any of their rotations.

Necklaces are tuples of zeros and ones, in lexicographic order, as in SymPy.
"""

from circulants.necklaces._counting import count_lyndon_words, count_necklaces, rank, unrank
from circulants.necklaces._generation import lyndon_words, necklaces, next_necklace
from circulants.necklaces._rotation import is_necklace, least_rotation
from circulants.necklaces._sampling import partition, random_necklace

__all__ = [
    "count_lyndon_words",
    "count_necklaces",
    "is_necklace",
    "least_rotation",
    "lyndon_words",
    "necklaces",
    "next_necklace",
    "partition",
    "random_necklace",
    "rank",
    "unrank",
]
