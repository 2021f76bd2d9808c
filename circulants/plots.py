"""Pictures of results, rows and masks. They need Matplotlib, which the `plot` extra installs.

Each function draws on `ax`, or on a new figure if there is none, and returns the Axes.
"""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from circulants import rows, tables
from circulants._arithmetic.alphabets import LABELS, Alphabet, AlphabetLike
from circulants._arithmetic.types import Array
from circulants._input import arrays, reading
from circulants._input.reading import RowLike
from circulants._input.validation import alphabet_name, integer, optional_flag, show
from circulants._input.weights import is_singular_weight
from circulants._maxima import search
from circulants._search.methods import LARGEST_ORDER
from circulants.bounds import upper_bound
from circulants.tables._stored import SOURCES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = [
    "plot_autocorrelation",
    "plot_best_known",
    "plot_mask",
    "plot_matrix",
    "plot_ratios",
    "plot_spectrum",
    "plot_weights",
]

_EARLIER = {"label": "published", "marker": "o", "color": "C0", "markersize": 4}
_NEW = {"label": "new", "marker": "D", "color": "C1", "markersize": 5}
_PROVED = _EARLIER | {"label": "proved maximum"}
_UNPROVED = _NEW | {"label": "best known, not proved", "markersize": 4, "markerfacecolor": "none"}
_MOST_STEMS, _MOST_PIXELS = 128, 1024


def _whole_ticks(axis: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def _axes(ax: "Axes | None", **labels: str) -> "Axes":
    try:
        from matplotlib.axes import Axes
    except ImportError as error:
        raise ImportError("circulants.plots needs Matplotlib: pip install matplotlib") from error
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be a Matplotlib Axes or None, got {show(ax)}")
    _whole_ticks(ax.xaxis)
    ax.set(**labels)
    return ax


def _real(name: str, value: object, dimensions: tuple[int, ...]) -> Array:
    array = arrays.floats(name, value, dimensions)
    if np.iscomplexobj(array):
        raise TypeError(f"{name} must be real to be drawn, got {show(value)}")
    return array


def _shrunk(values: Array, axis: int, most: int) -> Array:
    """The means of runs of cells, so that no more are drawn than a screen can show."""
    size = values.shape[axis]
    if size <= most:
        return values
    edges = np.arange(most + 1) * size // most
    counts = np.expand_dims(np.diff(edges), tuple(a for a in range(values.ndim) if a != axis))
    return np.asarray(np.add.reduceat(values, edges[:-1], axis) / counts)


def _cells(image: Array, original: Array, shape: tuple[int, ...], ax: "Axes") -> "Axes":
    low, high = min(original.min(), 0), max(original.max(), 0)
    extent = (-0.5, shape[1] - 0.5, shape[0] - 0.5, -0.5)
    ax.imshow(image, cmap="gray", vmin=low, vmax=high if high > low else 1, extent=extent)
    _whole_ticks(ax.yaxis)
    if shape[0] == 1:
        ax.set_yticks([])
        ax.set_aspect(max(shape[1] / 12, 1))
    return ax


def _stems(values: Array, ax: "Axes | None", **labels: str) -> "Axes":
    ax = _axes(ax, **labels)
    if len(values) <= _MOST_STEMS:
        stems = ax.stem(values, basefmt="k-")
        stems.markerline.set_markersize(4)
        stems.baseline.set_linewidth(0.5)
        return ax
    size, opacity = (2.5, 1.0) if len(values) <= 5000 else (1, max(2e4 / len(values), 0.02))
    ax.plot(values, ".", markersize=size, alpha=min(opacity, 1), rasterized=len(values) > 5000)
    ax.axhline(0, color="k", linewidth=0.5)
    low, high = min(values[1:].min(), 0), max(values[1:].max(), 0)
    if values[0] - low > 2 * (high - low) > 1e-9 * values[0]:  # It would flatten all the others.
        ax.set_ylim(low - 0.05 * (high - low), high + 0.2 * (high - low))
        ax.text(0.02, 0.98, f"↑ {values[0]:.6g} at 0", transform=ax.transAxes, va="top")
    return ax


def plot_ratios(alphabet: AlphabetLike = "01", ax: "Axes | None" = None) -> "Axes":
    """The proved maxima over the upper bound U, against n, with the new terms set apart."""
    table = tables.known(alphabet)
    ax = _axes(ax, xlabel="order $n$", ylabel="maximum / upper bound $U$")
    ax.set_title(f"{LABELS[table.alphabet]} circulants")
    ax.plot(list(table), [record.ratio for record in table.values()], color="0.85", linewidth=1)
    for new, style in enumerate((_EARLIER, _NEW)):
        chosen = [r for r in table.values() if (r.source == SOURCES["circulants"]) == new]
        (line,) = ax.plot([r.n for r in chosen], [r.ratio for r in chosen], linestyle="none")
        line.update(style)
    ax.set_ylim(-0.03, 1.05)
    ax.legend(loc="lower right")
    return ax


def plot_best_known(alphabet: AlphabetLike = "01", ax: "Axes | None" = None) -> "Axes":
    """The efficiency of the best known row against n. Proved maxima are filled, others hollow."""
    table = tables.best_known(alphabet)
    ax = _axes(ax, xlabel="order $n$", ylabel="efficiency, (value / $U$)$^{2/n}$")
    ax.set_title(f"{LABELS[table.alphabet]} circulants")
    for proved, style in (True, _PROVED), (False, _UNPROVED):
        chosen = [r for r in table.values() if r.proved == proved and r.value]
        (line,) = ax.plot([r.n for r in chosen], [r.efficiency for r in chosen], linestyle="none")
        line.update(style)
    ax.legend(loc="lower right")
    return ax


def _optima(n: int, alphabet: Alphabet, progress: bool | None) -> dict[int, int]:
    """A weight and its complement have the same best rows, so each pair takes one search."""
    values: dict[int, int] = {}
    for light in range(n // 2 + 1):
        pair = [
            weight for weight in (light, n - light) if not is_singular_weight(n, alphabet, weight)
        ]
        if pair:
            value = search(n, alphabet, weight=pair[0], progress=progress).value
            values |= {w: value * w // pair[0] if alphabet == "01" else value for w in pair}
    return dict(sorted(values.items()))


def plot_weights(
    n: int, alphabet: AlphabetLike = "01", ax: "Axes | None" = None, *, progress: bool | None = None
) -> "Axes":
    """The largest |det| at each weight, and its bound. Singular weights are left out.

    It runs n/2 searches, which take seconds in all up to about n = 52.
    """
    n, name = integer("n", n, most=LARGEST_ORDER), alphabet_name(alphabet)
    progress = optional_flag("progress", progress)
    ax = _axes(ax, xlabel="weight $k$", ylabel="largest |det|", yscale="log")
    values = _optima(n, name, progress)
    bounds = [float(upper_bound(n, name, weight=weight)) for weight in values]
    ax.plot(list(values), bounds, color="0.7", label="bound")
    ax.plot(list(values), list(map(float, values.values())), "o", markersize=4, label="maximum")
    ax.set_title(f"{LABELS[name]} circulants of order {n}")
    ax.legend()
    return ax


def plot_matrix(row: RowLike, ax: "Axes | None" = None) -> "Axes":
    """The circulant matrix of a real row, with its largest entries in white.

    Past order 1024, neighbouring diagonals are averaged.
    """
    values = _real("row", reading.labels(row)[1], (1,))
    image = rows.circulant(_shrunk(values, 0, _MOST_PIXELS))
    return _cells(image, values, values.shape * 2, _axes(ax, xlabel="column", ylabel="row"))


def plot_spectrum(row: RowLike, ax: "Axes | None" = None) -> "Axes":
    """The sizes of the eigenvalues. The flatter they are, the larger the determinant."""
    return _stems(
        np.abs(rows.eigenvalues(row)), ax, xlabel="frequency $j$", ylabel=r"$|\lambda_j|$"
    )


def plot_autocorrelation(row: RowLike, ax: "Axes | None" = None) -> "Axes":
    """The periodic autocorrelation of a row, or its modulus if that is complex, against the lag."""
    values = arrays.floats("row", reading.read(row)[1], (1,))
    sums = np.fft.ifft(np.abs(np.fft.fft(values)) ** 2)
    if values.imag.any():
        return _stems(np.abs(sums), ax, xlabel="lag $s$", ylabel="|autocorrelation|")
    return _stems(sums.real, ax, xlabel="lag $s$", ylabel="autocorrelation")


def plot_mask(mask: ArrayLike, ax: "Axes | None" = None) -> "Axes":
    """A mask in one or two dimensions, with its open cells in white."""
    cells = np.atleast_2d(_real("mask", mask, (1, 2)))
    image = _shrunk(_shrunk(cells, 0, 2 * _MOST_PIXELS), 1, 2 * _MOST_PIXELS)
    return _cells(image, cells, cells.shape, _axes(ax))
