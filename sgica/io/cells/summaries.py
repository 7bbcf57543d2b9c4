"""Rows such as Mean, SD and N, above or below the data. Each would be a huge outlier."""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from sgica.arrays import Indices, Matrix, Vector, row_bands
from sgica.io.cells.grid import Grid

SUMMARY = re.compile(
    r"(?:(?:grand|overall|column|item|sample) )?(?:totals?|sums?|means?|averages?|avg|median|mode"
    r"|s ?d|(?:std?|standard) ?(?:dev(?:iation)?|err(?:or)?)?(?: ?[sp])?|var(?:iance)?|count"
    r"|m(?:in|ax)imum|range|iqr|skew(?:ness)?|kurtosis|valid n(?: listwise)?|n valid"
    r"|missing|[257][05] ?%)"
)
# These are also a sex, an answer or a name, and count only beside another summary.
PERHAPS_SUMMARY = re.compile(r"m|n|s ?e ?m?|min|max|mdn|q[13]|α|ω|alpha|cronbach s (?:α|alpha)")
MAX_SUMMARIES = 12
CLOSE = 0.06  # in standard deviations
CHANCE = 1e-6  # at most, that an observation matches a statistic of the rows above it


def is_summary_name(text: str, *, surely: bool = False) -> bool:
    name = " ".join(re.sub(r"[^\w%]|_", " ", text.lower()).split())
    return bool(SUMMARY.fullmatch(name) or (not surely and PERHAPS_SUMMARY.fullmatch(name)))


def without_summaries(grid: Grid, body: range, names: Sequence[str]) -> range:
    """A summary is known by its label or, in any language, by its values."""
    is_tall = len(body) > 2 * grid.values.shape[1]  # else "Total" may be a variable of a matrix
    if is_tall or names:
        body = body[: len(body) - _labelled_run(grid, body[::-1], names)]
    if is_tall:
        body = body[_labelled_run(grid, body, names) :]
        body = body[: _first_statistic(grid.values[body.start : body.stop])]
    return body


def _labelled_run(grid: Grid, rows: range, names: Sequence[str]) -> int:
    """How many of the first of these rows have a summary's label."""
    labels: list[tuple[int, str]] = []
    for row in rows[: min(MAX_SUMMARIES, len(rows) - 1)]:
        cells = grid.row(row)
        found = [(j, cell) for j, cell in enumerate(cells) if is_summary_name(cell)]
        found = [(j, cell) for j, cell in found if grid.is_text[row, j] or (labels and j == 0)]
        if not found or found[0][1] in names:
            break
        labels.append(found[0])
    others = np.sort(rows[len(labels) :])
    # "Average" in the last row is an answer, if other rows give it too.
    for count, (j, label) in enumerate(labels):
        if pc.any(pc.equal(grid.texts(others, j), label)).as_py():
            labels = labels[:count]
            break
    is_range = {"min", "max"} <= {label.lower().strip(".:") for _, label in labels}
    is_sure = is_range or any(is_summary_name(label, surely=True) for _, label in labels)
    return len(labels) if is_sure else 0


def _first_statistic(values: Matrix) -> int:
    """The first of the last rows, if it and most below it are statistics of all above."""
    start = len(values) - MAX_SUMMARIES
    if start < MAX_SUMMARIES:
        return len(values)
    with np.errstate(all="ignore"):
        present = ~np.isnan(values[:start])
        count, total = present.sum(axis=0), values[:start].sum(axis=0, where=present)
        bands = row_bands(start, values.shape[1])
        squares = np.sum([np.nansum(values[band] ** 2, axis=0) for band in bands], axis=0)
        for i, row in enumerate(values[start:], start):
            if _is_statistic(row, count, total, squares):
                matches = [_is_statistic(below, count, total, squares) for below in values[i:]]
                if 3 * sum(matches) >= len(matches):
                    return i
            count, filled = count + ~np.isnan(row), np.where(np.isnan(row), 0, row)
            total, squares = total + filled, squares + filled**2
    return len(values)


def _is_statistic(row: Vector, count: Indices, total: Vector, squares: Vector) -> bool:
    """The count, or the mean, sum or SD: in nearly all columns, and too closely for chance."""
    if np.count_nonzero((row == count) & (count >= MAX_SUMMARIES)) > max(1, (count > 0).sum() / 2):
        return True
    mean = total / count
    spread = np.sqrt((squares - total * mean) / (count - 1))
    # One who answers "neutral" throughout is close to the mean, too.
    is_whole = np.array_equal(row, np.rint(row), equal_nan=True)
    for statistic in [total] if is_whole else [mean, total, spread]:
        gaps = (np.abs(row - statistic) / spread)[(spread > 0) & ~np.isnan(row)]
        close = gaps[gaps < CLOSE]
        if len(close) > max(2, 0.75 * len(gaps)) and np.prod(np.maximum(close, 1e-3)) < CHANCE:
            return True
    return False
