"""The colour of each cell of a matrix, and the key that explains it."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sgica.arrays import Indices, Mask, Matrix, row_bands
from sgica.drawing import palette
from sgica.wording import number

SHADES = 40  # steps of opacity for each sign
NARROWEST, NARROWEST_COLUMN, WIDEST = 0.4, 0.1, 16  # as shares of a picture's height
MAX_ROWS_WITH_NUMBERS = 14  # up to this, cells are large enough to write their values in
# From the smallest entry to the largest, if it shares no source, one, or more. The last two ranges
# do not meet, so that clean and contaminated differ by more than their hue.
SHARING_OPACITY = (0.0, 0.8), (0.15, 0.6), (0.8, 1.0)

# Codes 2t − 1 and 2t are shade t of a positive and of a negative value.
SIGNED = [(palette.MUTED, 0.0)] + [
    (hue, t / SHADES) for t in range(1, SHADES + 1) for hue in (palette.POSITIVE, palette.NEGATIVE)
]

MIXING_TITLE = "mixing weight"


class Scale(NamedTuple):
    """What a colour bar says."""

    limit: float  # the magnitude that gets full colour
    title: str

    @property
    def ticks(self) -> list[str]:
        """For the bar's left end, middle and right end."""
        return [f"≤ {number(-self.limit)}", "0", f"≥ {number(self.limit)}"]

    def for_browser(self) -> dict[str, Any]:
        """The `Scale` that web/painter.js paints by."""
        colours = rgba(SIGNED).tolist()
        return self._asdict() | {"ticks": self.ticks, "colours": colours, "ramp": ramp()}


@dataclass(frozen=True, eq=False)
class Cells:
    """A picture before it is drawn: for each cell, an index into `colours`."""

    codes: NDArray[np.uint8]
    colours: list[tuple[str, float]]  # colour and opacity, beginning with the background

    def pooled(self, height: int, width: int) -> NDArray[np.uint8]:
        """The codes for at most so many pixels.

        Where cells share one, the most opaque shows. Of equals the first stays, whatever its sign.
        """
        codes, opacities = self.codes, rgba(self.colours)[:, 3]
        for axis, pixels in enumerate((height, width)):
            if (count := codes.shape[axis]) <= pixels:
                continue
            starts = -(-np.arange(pixels + 1) * count // pixels)
            strongest = codes.take(starts[:-1], axis)
            for offset in range(1, math.ceil(count / pixels)):
                rivals = codes.take(np.minimum(starts[:-1] + offset, starts[1:] - 1), axis)
                strongest = np.where(opacities[rivals] > opacities[strongest], rivals, strongest)
            codes = strongest
        return codes


def rgba(colours: list[tuple[str, float]]) -> NDArray[np.uint8]:
    return np.array([(*palette.rgb(hue), round(255 * alpha)) for hue, alpha in colours], np.uint8)


def width_share(rows: int, columns: int) -> float:
    """A picture's width over its height. Cells are square, unless that would leave a sliver."""
    rows, columns = max(rows, 1), max(columns, 1)
    return min(max(columns / rows, min(NARROWEST_COLUMN * columns, NARROWEST)), WIDEST)


def colour_limit(matrix: Matrix, *, skip_diagonal: bool = False) -> float:
    """The magnitude that gets full colour. A few outliers must not wash out the rest."""
    stride = max(1, len(matrix) // 200)
    magnitudes = np.abs(matrix[::stride])
    if skip_diagonal:
        magnitudes[np.arange(len(magnitudes)), np.arange(0, len(matrix), stride)] = 0
    visible = magnitudes[magnitudes > 0.01 * magnitudes.max(initial=0)]
    return float(f"{np.quantile(visible, 0.95):.2g}") if visible.size else 1.0


def signed_cells(values: Matrix, scale: Scale) -> Cells:
    """Zero is the background, and each sign fades in from it."""
    shade = np.empty(values.shape, np.uint8)
    for band in row_bands(len(values)):
        # The square root keeps small entries visible.
        shade[band] = np.rint(SHADES * np.sqrt(np.minimum(np.abs(values[band]) / scale.limit, 1)))
    return Cells(2 * shade - ((values > 0) & (shade > 0)), SIGNED)


@cache
def ramp() -> list[tuple[float, str]]:
    """The colour bar, as places from 0 to 1 with their colours."""
    roots = np.linspace(-1, 1, 21)
    values = roots * np.abs(roots)
    codes = signed_cells(values, Scale(1, "")).codes
    return [
        (round(0.5 + value / 2, 3), palette.translucent(*SIGNED[code]))
        for value, code in zip(values.tolist(), codes, strict=True)
    ]


def sharing_colours() -> list[list[int]]:
    """For entries that share no source, one, and more: the RGBA of each shade, from 0 up."""
    hues = palette.MUTED, palette.CLEAN, palette.CONTAMINATED
    colours = [
        (hue, float(opacity))
        for hue, opacities in zip(hues, SHARING_OPACITY, strict=True)
        for opacity in np.linspace(*opacities, SHADES + 1)
    ]
    table: list[list[int]] = rgba(colours).tolist()
    return table


def covariance_scale(covariance: Matrix) -> Scale:
    """Take it from the covariance for all its residuals too."""
    return Scale(colour_limit(covariance, skip_diagonal=True), "covariance")


def mixing_scale(mixing: Matrix) -> Scale:
    """Take it from A for its estimates too, so that their colours can be compared."""
    return Scale(colour_limit(mixing), MIXING_TITLE)


def block_order(supports: Mask, first: int | None = None) -> Indices:
    """An order of the rows that gathers each source's rows, and source `first`'s completely."""
    r, s = supports.shape
    if s == 0:
        return np.arange(r)
    sources = np.arange(s) if first is None else np.r_[first, np.delete(np.arange(s), first)]
    # Gray-code order: the rows that a source shares with the next one end up between the two.
    gray = np.logical_xor.accumulate(supports[:, sources], axis=1)
    return np.lexsort(np.packbits(~gray, axis=1).T[::-1])
