"""A matrix file of SPSS or SAS, whose first columns say what each row holds.

ROWTYPE_  VARNAME_    a     b
MEAN                3.5   2.9
N                   200   200
CORR      a           1   .82
CORR      b         .82     1
"""

from collections.abc import Sequence

import numpy as np

from sgica.io.cells.table import Table
from sgica.io.columns import name_list
from sgica.io.errors import ReadError
from sgica.io.layouts.found import Found, smallest_count
from sgica.io.options import ReadOptions

TYPE_COLUMNS, NAME_COLUMNS = ("ROWTYPE_", "ROWTYPE", "_TYPE_"), ("VARNAME_", "VARNAME", "_NAME_")
SIZE_TYPES = ("N", "N_VECTOR", "N_MATRIX", "N_SCALAR")


def columns_named(header: Sequence[str], names: Sequence[str]) -> list[int]:
    return [j for j, name in enumerate(header) if name.upper() in names]


def find(table: Table, options: ReadOptions, notes: list[str]) -> Found | None:
    header = list(table.header or ())
    kinds = columns_named(header, TYPE_COLUMNS)
    if not kinds or not table.is_text[:, kinds[0]].any():  # SAS also numbers groups under _TYPE_
        return None
    labelled = columns_named(header, NAME_COLUMNS)
    columns = np.arange(max(kinds + labelled) + 1, len(header))  # groups stand before these
    types = np.char.upper(table.texts(np.arange(len(table.values)), kinds[0]).tolist())

    wanted = ("COV", "CORR") if options.kind == "covariance" else ("CORR", "COV")
    kind = next((kind for kind in wanted if kind in types), wanted[0])
    rows = np.flatnonzero(types == kind)
    if labelled:  # then the columns are known by name, whatever stands beside them
        places = {name.lower(): j for j, name in enumerate(header)}
        own = [table.text(i, labelled[0]).lower() for i in rows.tolist()]
        named = np.array([places[name] for name in own if name in places], dtype=np.intp)
        unnamed = table.values[np.ix_(rows, np.setdiff1d(columns, named))]
        if 0 < len(rows) == len(set(named.tolist())) and np.isnan(unnamed).all():
            rows, columns = rows[np.argsort(named)], np.sort(named)
    if len(rows) != len(columns):
        raise ReadError(
            f"This matrix file has {len(rows):,} rows of the type {kind} for {len(columns):,} "
            "variables. It must hold one whole matrix, of one group."
        )
    names = [header[j] for j in columns.tolist()]
    others = [other for other in dict.fromkeys(types.tolist()) if other not in (kind, *SIZE_TYPES)]
    unused = f", and not {name_list(others)}" if others else ""
    notes.append(f"In this matrix file, the rows of the type {kind} were read{unused}.")
    n = smallest_count(table.values[np.isin(types, SIZE_TYPES)][:, columns])
    return Found(table.numbers(rows, columns), names, n)
