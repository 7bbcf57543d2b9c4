"""The headings that the app and the static site share."""

from typing import NamedTuple

from sgica.runs.labels import METHOD_NAMES
from sgica.runs.scenario import Scenario
from sgica.wording import number


class Lead(NamedTuple):
    title: str
    words: str


HOME = Lead(
    "Sparse Gaussian ICA",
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


def sizes(at: Scenario) -> str:
    return f"r = {at.r}, s = {at.s}, θ = {number(at.theta)}, n = {number(at.n)}"


def setting(at: Scenario) -> str:
    return f"{sizes(at)}, σ = {number(at.noise)}, seed {at.seed}. {METHOD_NAMES[at.method]}."
