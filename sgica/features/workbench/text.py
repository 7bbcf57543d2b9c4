"""Home's words, which the app and the static site share."""

from html import escape
from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix
from sgica.model.turning import Rotation
from sgica.wording import TITLE, counted, number, percent


class Lead(NamedTuple):
    title: str
    words: str


HOME = Lead(
    TITLE,
    "Independent component analysis (ICA) recovers hidden sources from their mixtures. Gaussian "
    "sources defeat it, unless the mixing is sparse: each sensor gets only a few.",
)
HOW_IT_WORKS = Lead(
    "How it works",
    "r sensors hear s sources through a sparse matrix A, so their covariance is Σ = AAᵀ + D, "
    "where D is their own noise. The paper's method finds one column of A from two rows of Σ, "
    "by its Single Column Identification Procedure, SCIP. It subtracts that column's share of Σ, "
    "and repeats.",
)


def welcome_words() -> str:
    return f'<div class="welcome-words"><h1>{escape(HOME.title)}</h1> {escape(HOME.words)}</div>'


def rotation_caption(name: str, A: Matrix, turned: Rotation, angle: int) -> str:
    if A.shape[1] < 2:
        advice = " Raise s." if name == "A" else ""
        return f"{name} has {counted(A.shape[1], 'column')}, and a rotation needs two.{advice}"
    before, after = (percent(np.count_nonzero(M) / M.size) for M in (A, turned.mixing))
    change = turned.change
    same = "not at all" if change == 0 else f"only by round-off, about {number(change, 1)}"
    sentence = (
        f"At {angle}°, {name}Q is {after} nonzero, where {name} is {before}. The covariance has "
        f"changed {same}."
    )
    if angle == 90:
        sentence += " This Q only reorders columns and flips signs, which the data cannot show."
    return sentence
