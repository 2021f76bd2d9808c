"""Upper bounds on the determinants of binary matrices, circulant or not, in exact integers.

Each function takes orders up to 2^24, and costs one power and one square root of n log n bits.
"""

import gmpy2

from circulants._arithmetic.alphabets import Alphabet, AlphabetLike, scale
from circulants._input.validation import alphabet_name, integer

__all__ = ["barba", "ehlich", "ehlich_wojtas", "flat_bound", "hadamard", "upper_bound"]

_LARGEST_ORDER = 1 << 24


def _order(n: object, modulus: int = 1, residue: int = 0, bound: str = "") -> gmpy2.mpz:
    order = integer("n", n, most=_LARGEST_ORDER)
    if order % modulus != residue:
        raise ValueError(f"n must be {residue} mod {modulus} for {bound}, got {order}")
    return gmpy2.mpz(order)


def _hadamard(n: gmpy2.mpz) -> int:
    return int(n ** (n // 2) if n % 2 == 0 else gmpy2.isqrt(n**n))


def _barba(n: gmpy2.mpz) -> int:
    return int(gmpy2.isqrt((2 * n - 1) * (n - 1) ** (n - 1)))


def _ehlich_wojtas(n: gmpy2.mpz) -> int:
    return int(2 * (n - 1) * (n - 2) ** (n // 2 - 1))


def hadamard(n: int) -> int:
    """The floor of n^(n/2), Hadamard's bound (1893) for {-1,+1} matrices of any order n.

    Examples:
        >>> hadamard(12)
        2985984
    """
    return _hadamard(_order(n))


def barba(n: int) -> int:
    """The floor of sqrt(2n-1) (n-1)^((n-1)/2), Barba's bound (1933) for odd n.

    Examples:
        >>> barba(13)
        14929920
    """
    return _barba(_order(n, 2, 1, "Barba's bound"))


def ehlich_wojtas(n: int) -> int:
    """2(n-1) (n-2)^((n-2)/2), the bound of Ehlich and Wojtas (1964) for n = 2 mod 4.

    Examples:
        >>> ehlich_wojtas(6)
        160
    """
    return _ehlich_wojtas(_order(n, 4, 2, "the Ehlich-Wojtas bound"))


def ehlich(n: int) -> int:
    """The floor of Ehlich's bound (1964) for n = 3 mod 4, which is sharper than Barba's.

    Examples:
        >>> ehlich(7), barba(7)
        (586, 778)
    """
    order = _order(n, 4, 3, "Ehlich's bound")
    blocks = 3 if order == 3 else 5 if order <= 11 else 6 if order <= 59 else 7
    size, large = divmod(order, blocks)
    small = blocks - large
    low, high = order - 3 + 4 * size, order + 1 + 4 * size
    last = low * high - small * size * high - large * (size + 1) * low
    square = (order - 3) ** (order - blocks) * low**small * high**large * last
    return int(gmpy2.isqrt(square // (low * high)))


def flat_bound(n: int, weight: int, alphabet: AlphabetLike = "01") -> int:
    """The floor of the |det| that a binary circulant of this weight has if its spectrum is flat.

    By Parseval's identity and AM-GM, none has more. Over {0,1} it is k (k(n-k)/(n-1))^((n-1)/2)
    at weight k, and just the difference sets attain it.

    Examples:
        >>> flat_bound(13, 4), flat_bound(13, 4, "pm1")
        (2916, 14929920)
    """
    order, signs = _order(n), alphabet_name(alphabet) == "pm1"
    k = integer("weight", weight, 0, int(order))
    first, energy = (order - 2 * k, 4 * k * (order - k)) if signs else (k, k * (order - k))
    mean = gmpy2.mpq(energy, max(order - 1, 1))
    return int(
        gmpy2.isqrt(first**2 * mean.numerator ** (order - 1) // mean.denominator ** (order - 1))
    )


def upper_bound(n: int, alphabet: AlphabetLike = "01", *, weight: int | None = None) -> int:
    """The bound U of Brent and Yedidia on the determinant of a binary matrix of order n.

    It is Hadamard's, Barba's or the Ehlich-Wojtas bound, as the order mod 4 allows, rounded down
    to a multiple of 2^(n-1). Over {0,1} it is the bound for order n + 1, divided by 2^n.
    With a `weight` it bounds circulants only, and is `flat_bound` if that is less.

    Examples:
        >>> upper_bound(13), upper_bound(13, "pm1")
        (9477, 14929920)
    """
    order, signs = _order(n), alphabet_name(alphabet) == "pm1"
    bordered = order if signs else order + 1
    bound = (_hadamard, _barba, _ehlich_wojtas, _barba)[bordered % 4](bordered)
    scaled = bound >> int(bordered - 1)
    bound = scaled << int(order - 1) if signs else scaled
    return bound if weight is None else min(bound, flat_bound(n, weight, alphabet))


def _best_bound(n: int, alphabet: Alphabet) -> int:
    """The least of U, Ehlich's bound, and the most that a flat spectrum of any weight gives."""
    bounds = [upper_bound(n, alphabet), max(flat_bound(n, k, alphabet) for k in range(n + 1))]
    if alphabet == "pm1" and n % 4 == 3:
        bounds.append(ehlich(n))
    if alphabet == "01" and n % 4 == 2:
        bounds.append(ehlich(n + 1) >> n)
    return min(bounds) // scale(n, alphabet) * scale(n, alphabet)
