"""The headings that the app and the static site share."""

from typing import NamedTuple

from sgica.runs.scenario import Scenario
from sgica.views.names import METHOD_NAMES
from sgica.wording import number


class Lead(NamedTuple):
    title: str
    words: str


HOME = Lead(
    "Sparse Gaussian ICA",
    "r sensors hear s Gaussian sources through a sparse matrix A. From nothing but their "
    "covariance Σ = AAᵀ + D, where D is the sensors' own noise, we read A back as Â.",
)
INVITATION = "Try to break it."
HOW_IT_WORKS = Lead(
    "How it works",
    "The paper's method finds one column of A from two rows of Σ, by its Single Column "
    "Identification Procedure, SCIP. It subtracts that column's share of Σ, and repeats.",
)


def sizes(at: Scenario) -> str:
    return f"r = {at.r}, s = {at.s}, θ = {number(at.theta)}, n = {number(at.n)}"


def setting(at: Scenario) -> str:
    return f"{sizes(at)}, σ = {number(at.noise)}, seed {at.seed}. {METHOD_NAMES[at.method]}."
