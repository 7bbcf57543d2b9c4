"""Draw half-test.png, the picture of half-test.md. Run: python docs/half_test_picture.py"""

from collections import defaultdict
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

import sgica
from sgica.arrays import Indices, Matrix, Pair
from sgica.drawing import palette
from sgica.events import ColumnEstimated, ColumnVerified
from sgica.theory.overlap import shared_sources
from sgica.wording import number

A = np.zeros((15, 3))
A[0:5, 0] = 1, -2, 2, -1, 3
A[3:12, 1] = -2, 1, -2, 3, 2, -3, -1, -2, 1
A[10:15, 2] = -2, -3, -3, 1, 2
SIGMA = A @ A.T
PAIRS = {"A clean pair": (7, 4), "A pair that shares two sources": (3, 4)}


def first_attempt(pair: Pair) -> tuple[ColumnEstimated, ColumnVerified]:
    trace = sgica.Trace(SIGMA)
    sgica.recover(SIGMA, np.inf, "paper", on_event=trace.record, first_pairs=[pair])
    attempt = trace.attempts[0]
    return attempt.find(ColumnEstimated), attempt.find(ColumnVerified)


def draw_plane(axes: Axes, pair: Pair) -> None:
    """Points that coincide are drawn once, with all their indices."""
    indices_at = defaultdict(list)
    for k, point in enumerate(SIGMA[list(pair)].T):
        if point.all():
            indices_at[tuple(point)].append(k)
    shared = np.flatnonzero(A[pair[0]] * A[pair[1]])
    for j in shared:
        slope = A[pair[1], j] / A[pair[0], j]
        axes.axline((0, 0), slope=slope, color=palette.MUTED, linewidth=1, zorder=0)
        x = -min(11.5, 8 / abs(slope))
        offset = (4, 4) if slope < 0 else (0, -12)
        axes.annotate(f"source {j}", (x, slope * x), offset, textcoords="offset points")
    for point, indices in indices_at.items():
        on_line = any(point[1] * A[pair[0], j] == point[0] * A[pair[1], j] for j in shared)
        colour, marker = (palette.CLEAN, "o") if on_line else (palette.CONTAMINATED, "x")
        axes.plot(*point, marker, color=colour)
        label, side = ",".join(map(str, indices)), np.sign(point[0] * point[1])
        place = {"ha": "left" if side > 0 else "right", "va": "top", "size": 8}
        axes.annotate(label, point, (4 * side, -3), textcoords="offset points", **place)
    axes.set(xlim=(-12, 12), ylim=(-12, 12), aspect=1, xticks=[-10, 0, 10], yticks=[-10, 0, 10])
    axes.set(xlabel=f"Σ({pair[0]}, k)", ylabel=f"Σ({pair[1]}, k)")


def draw_block(axes: Axes, matrix: Matrix, rows: Indices, pair: Pair) -> None:
    """Only the entries above the diagonal, which are those that a test counts."""
    shared = shared_sources(A != 0)
    for i in rows:
        for k in rows[rows > i]:
            is_zero = abs(matrix[i, k]) < 1e-9
            colour = palette.CLEAN if shared[i, k] == 1 else palette.CONTAMINATED
            fill = "white" if is_zero else (colour, 0.25 if shared[i, k] == 1 else 0.6)
            axes.add_patch(Rectangle((k - 0.5, i - 0.5), 1, 1, fc=fill, ec="#dddddd"))
            axes.text(k, i, number(round(matrix[i, k], 9)), ha="center", va="center", size=8)
    axes.add_patch(Rectangle((max(pair) - 0.5, min(pair) - 0.5), 1, 1, fill=False, linewidth=2))
    axes.set(xlim=(rows[0] + 0.4, rows[-1] + 0.6), ylim=(rows[-1] - 0.4, rows[0] - 0.6), aspect=1)
    axes.set(xticks=rows[1:], yticks=rows[:-1], frame_on=False)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)


def picture() -> Figure:
    figure = Figure(figsize=(11, 8), layout="constrained")
    for part, (name, pair) in zip(figure.subfigures(2), PAIRS.items(), strict=True):
        estimated, verified = first_attempt(pair)
        plane, before, after = part.subplots(1, 3)
        draw_plane(plane, pair)
        draw_block(before, SIGMA, verified.support, pair)
        left = SIGMA - np.outer(estimated.column, estimated.column)
        draw_block(after, left, verified.support, pair)
        tau = SIGMA[pair] / A[list(pair), 1].prod()
        part.suptitle(f"{name}, {pair}: τ = {number(tau)}", x=0.01, ha="left", weight="bold")
        plane.set_title("One point for each k")
        before.set_title(f"The block of â: {verified.before:.0f} nonzeros")
        after.set_title(f"Less ââᵀ: {verified.after:.0f} nonzeros")
    figure.supxlabel("Green is clean, red is contaminated, and the framed entry is the pair's.")
    return figure


if __name__ == "__main__":
    picture().savefig(Path(__file__).parent / "pictures/half-test.png", dpi=110)
