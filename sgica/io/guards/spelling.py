"""How the cells of a variable were written: as words, with percent signs, or as errors."""

from collections.abc import Sequence

import numpy as np
import pyarrow.compute as pc

from sgica.arrays import Indices, Vector
from sgica.io.cells.table import Table
from sgica.io.cells.thousands import ENOUGH_HUNDREDS
from sgica.io.cells.words import known_scales, shared_words, unknown_scale, words_in
from sgica.io.columns import choose_columns, name_list
from sgica.io.errors import ReadError, quoted
from sgica.io.options import ReadOptions

CELLS_READ = 300


def check_words(
    table: Table, variables: Indices, names: Sequence[str], options: ReadOptions, notes: list[str]
) -> None:
    """Answers on a scale that is not known must not just be left out as text."""
    rows = np.arange(len(table.values))
    mixed = [j for j in variables.tolist() if table.is_text[:, j].any()]
    strays = [j for j in mixed if _is_worded(table, j, options)]
    if strays:
        words = {k: v for j in strays for k, v in words_in(table, rows, j).items()}
        cell = int(table.is_text[:, strays[0]].argmax()), strays[0]
        raise ReadError(
            f"At {table.place(*cell)}, {quoted(table.text(*cell))} is not on the scale of the "
            f"other answers. {unknown_scale(_where(strays, names), [*words.values()])}",
            "levels",
        )
    is_text = table.text_columns()
    chosen = [j for j in choose_columns(options.columns, names).tolist() if is_text[j]]
    columns, shared = shared_words(table, chosen)
    if columns:
        message = unknown_scale(_where(columns, names), shared)
        if len(columns) > len(variables):
            raise ReadError(message, "levels")
        notes.append(message)


def check_marks(
    table: Table, variables: Indices, names: Sequence[str], options: ReadOptions, notes: list[str]
) -> None:
    percentages = []
    for j in variables.tolist():
        rows = np.flatnonzero(np.abs(table.values[:, j]) > 0)
        if not options.decimal:
            _refuse_thousands(table, rows, j)
        if any("%" in table.text(i, j) for i in rows[:: 1 + len(rows) // 3].tolist()):
            _refuse_bare_fractions(table, rows, j)
            percentages.append(names[j])
    if percentages:
        notes.append(f"Read in percentage points, so that 7% is 7: {name_list(percentages)}.")

    is_gap = np.isnan(table.values)[:, variables]
    rows = np.flatnonzero(is_gap.any(axis=1))[:CELLS_READ]
    gaps = np.argwhere(is_gap[rows])[:CELLS_READ]
    spelled = {table.text(rows[i], variables[k]) for i, k in gaps.tolist()}
    if errors := sorted(text for text in spelled if text.startswith(("#", "Err:"))):
        notes.append(f"A spreadsheet's error cells were read as missing: {name_list(errors)}.")


def _where(columns: Sequence[int], names: Sequence[str]) -> str:
    return name_list([names[j] for j in columns], 3)


def _is_worded(table: Table, j: int, options: ReadOptions) -> bool:
    """Whether the column holds answers in words, scored or not."""
    words = words_in(table, np.arange(min(len(table.values), CELLS_READ)), j).values()
    scales = known_scales(options.scales)
    return any(scale.rank(word) is not None for word in words for scale in scales)


def _refuse_bare_fractions(table: Table, rows: Indices, j: int) -> None:
    is_bare = ~np.asarray(pc.match_substring(table.texts(rows, j), "%"))
    if (bare := rows[is_bare & (np.abs(table.values[rows, j]) <= 1)]).size:
        raise ReadError(
            f"At {table.place(bare[0], j)}, {quoted(table.text(bare[0], j))} has no percent sign, "
            "though others in its column have. Write them all in one way."
        )


def _refuse_thousands(table: Table, rows: Indices, j: int) -> None:
    """A program that took 1.130 for a fraction has saved it as 1.13, and left 987 as it was."""
    sizes = np.abs(table.values[rows, j])
    is_small = sizes < 100
    if _are_thousands_and_hundreds(sizes[is_small], sizes[~is_small]):
        i = rows[is_small][np.argmax(sizes[is_small] % 1 > 0)]
        raise ReadError(
            f"At {table.place(i, j)}, {quoted(table.text(i, j))} stands among whole numbers such "
            f"as {sizes.max():.0f}, so its mark may be one of thousands. Save the numbers without "
            "such marks or, if it is a fraction, set decimal.",
            "decimal",
        )


def _are_thousands_and_hundreds(small: Vector, large: Vector) -> bool:
    if not small.size or not large.size or small.min() < 1 or large.max() >= 1000:
        return False
    is_apart = large.min() > 5 * small.max() and len(np.unique(large)) >= ENOUGH_HUNDREDS
    has_three_decimals = np.allclose(1000 * small, np.rint(1000 * small), rtol=0, atol=1e-3)
    return bool(is_apart and has_three_decimals and not (large % 1).any() and (small % 1).any())
