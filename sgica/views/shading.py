"""The colour of each cell of a matrix, and the key that explains it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sgica.arrays import Indices, Mask, Matrix
from sgica.views import palette
from sgica.wording import number

SHADES = 40  # steps of opacity for each sign
FAINT = 0.16  # opacity of the cells outside a highlight


@dataclass(frozen=True, eq=False)
class Cells:
    """A picture before it is drawn: for each cell, an index into `colours`."""

    codes: NDArray[np.uint8]
    colours: list[tuple[str, float]]  # colour and opacity; code 0 is the background
    key: str  # what the colours mean

    def highlighting(self, inside: Mask) -> "Cells":
        faded = [(colour, opacity * FAINT) for colour, opacity in self.colours]
        codes = np.where(inside, self.codes, self.codes + len(self.colours)).astype(np.uint8)
        return Cells(codes, self.colours + faded, self.key)


def colour_limit(matrix: Matrix, *, skip_diagonal: bool = False) -> float:
    """The magnitude that gets full colour. A few outliers must not wash out the rest."""
    stride = max(1, len(matrix) // 200)
    magnitudes = np.abs(matrix[::stride])
    if skip_diagonal:
        magnitudes[np.arange(len(magnitudes)), np.arange(0, len(matrix), stride)] = 0
    visible = magnitudes[magnitudes > 0.01 * magnitudes.max(initial=0)]
    return float(f"{np.quantile(visible, 0.95):.2g}") if visible.size else 1.0


def signed_cells(values: Matrix, limit: float) -> Cells:
    """Zero is the background, and each sign fades in from it."""
    # The square root keeps small entries visible.
    shade = np.rint(SHADES * np.sqrt(np.minimum(np.abs(values) / limit, 1))).astype(np.uint8)
    codes = np.where((values < 0) & (shade > 0), shade + SHADES, shade).astype(np.uint8)
    opacities = [(step + 1) / SHADES for step in range(SHADES)]
    colours = [(hue, a) for hue in (palette.POSITIVE, palette.NEGATIVE) for a in opacities]
    return Cells(codes, [(palette.MUTED, 0), *colours], signed_key(limit))


def signed_key(limit: float) -> str:
    negative = palette.swatch(palette.NEGATIVE, f"≤ {number(-limit)}")
    return f"{negative} · blank 0 · {palette.swatch(palette.POSITIVE, f'≥ {number(limit)}')}"


def blank_cells(shape: tuple[int, ...], why: str) -> Cells:
    return Cells(np.zeros(shape, dtype=np.uint8), [(palette.MUTED, 0)], why)


def pattern_cells(nonzero: Mask) -> Cells:
    key = palette.swatch(palette.K, "nonzero") + " · blank 0"
    return Cells(nonzero.astype(np.uint8), [(palette.K, 0), (palette.K, 1)], key)


def shared_source_cells(shared: Indices, nonzero: Mask) -> Cells:
    """Colour each nonzero entry by the number of sources that its row and column share."""
    codes = np.where(nonzero, np.minimum(shared, 2) + 1, 0).astype(np.uint8)
    np.fill_diagonal(codes, 4 * nonzero.diagonal())
    # The opacities differ too, so that the three can be told apart without hue.
    colours = [(palette.MUTED, 0), (palette.MUTED, 0.3), (palette.CLEAN, 0.6)]
    colours += [(palette.CONTAMINATED, 1), (palette.K, 1)]
    key = [palette.swatch(palette.translucent(*colours[1]), "0 (noise)")] * bool((codes == 1).any())
    key += [palette.swatch(palette.translucent(*colours[2]), "1")]
    key += [
        palette.swatch(palette.CONTAMINATED, "2 or more"),
        palette.swatch(palette.K, "diagonal"),
    ]
    return Cells(codes, colours, "shared sources: " + " · ".join(key))
