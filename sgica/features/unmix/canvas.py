"""A grey canvas, 144 units wide and 100 high, with y running down. 0 is black and 1 is white."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from PIL import Image, ImageDraw

from sgica.arrays import Matrix

WIDTH, HEIGHT = 216, 150  # pixels
PIXELS_PER_UNIT = HEIGHT / 100
FINER = 3  # outlines are drawn this much larger, for smooth edges

Points: TypeAlias = Sequence[tuple[float, float]]

Y, X = (np.indices((HEIGHT, WIDTH)) + 0.5) / PIXELS_PER_UNIT


def paint(picture: Matrix, shape: Matrix, tone: Matrix | float) -> None:
    """A shape holds the share of each pixel that it covers."""
    picture += shape * (tone - picture)


def where_positive(distance: Matrix) -> Matrix:
    return np.clip(distance * PIXELS_PER_UNIT + 0.5, 0, 1)


def ellipse(x: float, y: float, across: float, down: float | None = None) -> Matrix:
    down = down or across
    return where_positive((1 - np.hypot((X - x) / across, (Y - y) / down)) * min(across, down))


def ring(x: float, y: float, radius: float, width: float) -> Matrix:
    return where_positive(width / 2 - np.abs(np.hypot(X - x, Y - y) - radius))


def glow(x: float, y: float, across: float, down: float | None = None) -> Matrix:
    shape: Matrix = np.exp(-(((X - x) / across) ** 2) - ((Y - y) / (down or across)) ** 2)
    return shape


def polygon(points: Points) -> Matrix:
    mask = Image.new("L", (WIDTH * FINER, HEIGHT * FINER))
    ImageDraw.Draw(mask).polygon(_finer(points), fill=255)
    return _coverage(mask)


def strokes(width: float, *lines: Points) -> Matrix:
    mask = Image.new("L", (WIDTH * FINER, HEIGHT * FINER))
    for line in lines:
        pixels = round(width * PIXELS_PER_UNIT * FINER)
        ImageDraw.Draw(mask).line(_finer(line), fill=255, width=pixels, joint="curve")
    return _coverage(mask)


def curve(*points: tuple[float, float]) -> Points:
    """Cut the corners of a line until it is smooth (Chaikin's method). Its ends stay."""
    line = np.array(points, dtype=float)
    for _ in range(3):
        cuts = np.stack([3 * line[:-1] + line[1:], line[:-1] + 3 * line[1:]], axis=1) / 4
        line = np.vstack([line[:1], *cuts, line[-1:]])
    return [(x, y) for x, y in line]


def grain(seed: int, across: float, down: float | None = None) -> Matrix:
    """Smooth noise of about unit size, with blobs of this width and height."""
    cells = round(100 / (down or across)) + 1, round(144 / across) + 1
    coarse = np.random.default_rng(seed).standard_normal(cells).astype(np.float32)
    smooth = Image.fromarray(coarse).resize((WIDTH, HEIGHT), Image.Resampling.BICUBIC)
    return np.asarray(smooth, dtype=float)


def _coverage(mask: Image.Image) -> Matrix:
    shape: Matrix = np.asarray(mask.reduce(FINER)) / 255
    return shape


def _finer(points: Points) -> list[tuple[float, float]]:
    return [(x * PIXELS_PER_UNIT * FINER, y * PIXELS_PER_UNIT * FINER) for x, y in points]
