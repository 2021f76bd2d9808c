"""Products, rank, inverse and linear systems of circulants, from first rows and with no matrix.

Rows and fields are read as `det_circulant` reads them. Integers and Fractions give exact results,
a field gives ints in 0..p-1, and a float anywhere gives floats.
"""

from circulants.linalg._api import inverse, multiply, rank, solve

__all__ = ["inverse", "multiply", "rank", "solve"]
