"""Sparse sources overlap little, so a column that lies within another's support is doubtful."""

import numpy as np

from sgica.solvers.refined.column import MIN_ROWS, Column

TANGLED = 0.6  # share of the shorter support that lies in the longer; by chance it is about θ


def tangles(columns: dict[int, Column]) -> list[list[int]]:
    """The ids of columns, in groups of two or more that such overlaps connect."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    if len(columns) < 2:
        return []
    sizes = np.array([column.rows.size for column in columns.values()])
    rows = np.concatenate([column.rows for column in columns.values()])
    supports = csr_array((np.ones(rows.size), rows, np.append(0, sizes.cumsum())))
    links = (supports @ supports.T).tocoo()
    shorter = np.minimum(sizes[links.row], sizes[links.col])
    links.data = links.data >= np.maximum(TANGLED * shorter, MIN_ROWS)
    links.eliminate_zeros()
    group = connected_components(links, directed=False)[1]
    ids = np.array(list(columns))
    return [sorted(ids[group == g].tolist()) for g in np.flatnonzero(np.bincount(group) > 1)]
