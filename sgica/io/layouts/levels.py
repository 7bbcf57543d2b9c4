"""A square matrix whose labels have several levels, as pandas writes one with a MultiIndex."""

from collections.abc import Sequence

import numpy as np

from sgica.io.cells.grid import Grid
from sgica.io.cells.levels import MAX_LEVELS, names_from_levels, spread_over_blanks
from sgica.io.layouts.found import Found, entry
from sgica.io.options import ReadOptions


def find(grid: Grid, options: ReadOptions, notes: list[str]) -> Found | None:
    height, width = grid.values.shape
    for depth in range(2, MAX_LEVELS + 1):
        r = width - depth
        top = height - r  # a row with the levels' own names may follow the header
        if r < 2 or top not in (depth, depth + 1):
            continue
        across = [[grid.text(level, j) for j in range(depth, width)] for level in range(depth)]
        down = [[grid.text(i, level) for i in range(top, height)] for level in range(depth)]
        if _filled(across) != _filled(down):
            continue
        # Any symmetric matrix has the same numbers across and down, but then no name repeats.
        is_worded = grid.is_text[depth - 1, depth:].all()
        has_repeats = len(set(spread_over_blanks(across[0]))) < r
        has_corner = np.isnan(grid.values[:depth, :depth]).all() and grid.is_text[0, depth]
        if not (has_corner and (is_worded or has_repeats)):
            continue
        values = grid.values[top:, depth:].copy()
        for i, j in np.argwhere(grid.is_text[top:, depth:]).tolist():
            values[i, j] = entry(grid, top + i, depth + j)
        notes.append(f"The labels have {depth} levels. Those that differ name the variables.")
        return Found(values, names_from_levels(across))
    return None


def _filled(levels: Sequence[Sequence[str]]) -> list[list[str]]:
    return [spread_over_blanks(level) for level in levels]
