"""Real FFTs in single precision, repeated many times at one shape.

NumPy takes a long length with a large prime factor by Bluestein's method, but works out the chirp
and its transform again at each call. Here they are kept.
"""

from functools import lru_cache
from typing import Final, NamedTuple

import numpy as np

from circulants._arithmetic.modular import prime_divisors
from circulants._arithmetic.types import Array

# With the default scaling, NumPy would take the forward transform in doubles.
_NORM: Final = "ortho"
_LARGEST_DIRECT_PRIME, _SHORTEST_CHIRP = 150, 2000


class _Chirp(NamedTuple):
    """jk = (j^2 + k^2 - (j - k)^2) / 2 makes the transform a convolution."""

    weights: Array
    twiddles: Array  # The convolution is done on a grid, where NumPy's FFT uses vectors.
    response: Array  # the transform of the chirp at the lags from 1 - n to n/2


def _largest_prime(shape: tuple[int, ...]) -> int:
    return max((prime for side in shape for prime in prime_divisors(side)), default=1)


def _uses_chirp(shape: tuple[int, ...]) -> bool:
    awkward = _largest_prime(shape) > _LARGEST_DIRECT_PRIME
    return len(shape) == 1 and shape[0] >= _SHORTEST_CHIRP and awkward


def slowness(shape: tuple[int, ...]) -> float:
    """About how many times as long a transform takes as at a power of 2."""
    return 4 if _uses_chirp(shape) else min(1 + _largest_prime(shape) / 40, 4)


def _spread(values: Array, twiddles: Array) -> Array:
    """The FFT of the values, padded with zeros, in an order of its own."""
    grid = np.zeros(twiddles.shape, twiddles.dtype)
    grid.ravel()[: len(values)] = values
    np.fft.fft(grid, axis=0, norm=_NORM, out=grid)
    grid *= twiddles
    return np.fft.fft(grid, axis=1, norm=_NORM, out=grid)


def _convolve(values: Array, twiddles: Array, response: Array) -> Array:
    grid = _spread(values, twiddles)
    grid *= response
    np.fft.ifft(grid, axis=1, norm=_NORM, out=grid)
    grid *= twiddles.conj()
    return np.fft.ifft(grid, axis=0, norm=_NORM, out=grid).ravel()


@lru_cache(maxsize=2)
def _chirp(n: int) -> _Chirp:
    lags = np.arange(1 - n, n // 2 + 1)
    rows = 1 << (len(lags).bit_length() // 2 - 1)
    sizes = (2**a * 3**b * 5**c for a in range(13) for b in (1, 2, 3) for c in range(3))
    columns = min(size for size in sizes if rows * size >= len(lags))
    twiddles = np.exp(np.outer(range(rows), range(columns)) * (-2j * np.pi / (rows * columns)))
    chirp = np.zeros(twiddles.size, complex)
    chirp[lags] = np.exp(lags * lags % (2 * n) * (1j * np.pi / n))
    parts = (
        chirp[-np.arange(n)].conj(),
        twiddles,
        _spread(chirp, twiddles) * (len(chirp) / n) ** 0.5,
    )
    return _Chirp(*(part.astype(np.complex64) for part in parts))


def forward(values: Array) -> Array:
    """The unitary `rfftn`, as a C-contiguous array."""
    if not _uses_chirp(values.shape):
        return np.ascontiguousarray(np.fft.rfftn(values, norm=_NORM))
    (weights, twiddles, response), half = _chirp(len(values)), len(values) // 2 + 1
    return np.asarray(_convolve(values * weights, twiddles, response)[:half] * weights[:half])


def inverse(spectrum: Array, shape: tuple[int, ...]) -> Array:
    """For a spectrum that is 0 at frequency 0."""
    if not _uses_chirp(shape):
        return np.fft.irfftn(spectrum, shape, tuple(range(len(shape))), norm=_NORM)
    (n,), (weights, twiddles, response) = shape, _chirp(shape[0])
    weighted = 2 * spectrum * weights[: len(spectrum)].conj()
    weighted[-1] /= 2 - n % 2  # The frequency n/2 has no conjugate.
    values = _convolve(weighted, twiddles, response.conj())[:n] * weights.conj()
    return np.ascontiguousarray(values.real)
