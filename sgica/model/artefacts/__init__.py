"""What makes correlations in a table of samples, though no source does.

The command, the page and the estimator all ask `screen`, and give its answer to `scoring.samples`.
"""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from sgica.arrays import Matrix, Vector
from sgica.model.artefacts.constant_sums import constant_sums
from sgica.model.artefacts.drift import drifting
from sgica.model.artefacts.wild_rows import wild_cells, wild_rows
from sgica.model.weights import shares_of_yes
from sgica.wording import listing, percent

MOST_NAMED = 10


class Artefact(NamedTuple):
    kind: Literal["wild", "drift", "constant_sum"]
    variables: tuple[int, ...]
    sentence: str


class Screening(NamedTuple):
    """What the samples show, and their covariance no longer does."""

    artefacts: tuple[Artefact, ...] = ()
    shares_of_yes: Vector | None = None  # (r,): NaN unless a variable has two values


def screen(
    X: Matrix, counts: Vector, names: Sequence[str], name_row: Callable[[int], str]
) -> Screening:
    """X, (n, r), may have gaps. Its row i stands for `counts[i]` samples."""
    found = [_wild(X, names, name_row), _drift(X, names), *_constant_sums(X, names)]
    return Screening(tuple(filter(None, found)), shares_of_yes(X, counts))


def _wild(X: Matrix, names: Sequence[str], name_row: Callable[[int], str]) -> Artefact | None:
    rows, share = wild_rows(X)
    if rows:
        lie, carry = ("lies", "carries") if len(rows) == 1 else ("lie", "carry")
        sentence = (
            f"{listing([name_row(i) for i in rows], MOST_NAMED)} {lie} far from all other rows, "
            f"and {carry} {percent(share)} of the variance. Look for a slip or a row that is no "
            "observation, and correct or delete it."
        )
        return Artefact("wild", tuple(range(len(names))), sentence)
    if cells := wild_cells(X):
        places = [f"{X[i, j]:g} in {names[j]} at {name_row(i)}" for i, j in cells]
        sentence = (
            f"some values lie far from all others of their variable: {listing(places, 4)}. "
            "Correct a slip, or mark a code for a gap as missing."
        )
        return Artefact("wild", tuple(sorted({j for _, j in cells})), sentence)
    return None


def _drift(X: Matrix, names: Sequence[str]) -> Artefact | None:
    if not (variables := drifting(X)):
        return None
    sentence = (
        f"the rows are not independent: {listing([names[j] for j in variables], MOST_NAMED)} "
        "drift from row to row, and series that drift correlate by chance. Remove the drift, for "
        "example by taking differences. If the rows were only sorted, shuffle them."
    )
    return Artefact("drift", variables, sentence)


def _constant_sums(X: Matrix, names: Sequence[str]) -> list[Artefact]:
    found = []
    for parts in constant_sums(X):
        span = f"{names[parts[0]]} to {names[parts[-1]]}"
        sentence = (
            f"the rows add to a constant, over the {len(parts):,} variables from {span}. When one "
            "rises the others must fall, which itself makes correlations. Use the amounts from "
            "before they were scaled or centred to that total."
        )
        found.append(Artefact("constant_sum", tuple(parts), sentence))
    return found
