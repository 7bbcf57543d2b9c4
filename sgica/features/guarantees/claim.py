"""One claim of the chain, and the facts that its sentences are built from."""

from typing import Literal, NamedTuple, TypeAlias

from sgica.arrays import Indices
from sgica.features.guarantees.theory_check import TheoryCheck
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.theory.theorems import Margin, Theory
from sgica.wording import number

# "sampled": it holds on the pairs that were tried. "unknown": nothing here can decide it.
Mark: TypeAlias = Literal["holds", "sampled", "fails", "unknown"]


class Claim(NamedTuple):
    mark: Mark
    tally: str  # a few words beside the mark
    source: str  # where the paper makes it
    words: str  # what the paper says
    formulas: list[str]  # with this matrix's numbers. A subscript is written _{so}
    reading: str  # what is so on this matrix


class Case(NamedTuple):
    scenario: Scenario
    run: Run
    check: TheoryCheck
    margin: Margin
    j: int  # the column and the row that the visitor is looking at
    i: int
    members: Indices  # C_{j,i}

    @property
    def theory(self) -> Theory:
        return self.check.theory

    @property
    def definition(self) -> Margin:
        """The reading of Definition 5 that h is measured by."""
        return "printed" if self.margin == "printed" else "chance"

    @property
    def is_population_procedure(self) -> bool:
        """Σ is exact, cones are lines, and only zeros count as zero."""
        return self.run.exact and self.theory.epsilon == 0 and self.scenario.c is None

    @property
    def broken_assumptions(self) -> list[str]:
        """Each as a clause: what the paper assumes, and what is so here."""
        entries, (sources, noise) = self.scenario.entries, self.scenario.correlations
        broken = []
        if entries != "gaussian" and self.scenario.mixing is None:
            actual = "±1" if entries == "sign" else "all positive"
            broken.append(f"that A's nonzeros are Gaussian, but here they are {actual}")
        if sources:
            broken.append(
                "that the sources are uncorrelated, but here every two are correlated at "
                + number(sources)
            )
        if noise:
            broken.append(
                "that the sensors' noise is uncorrelated, but here neighbours' noise is "
                f"correlated at {number(noise)}"
            )
        return broken


def mark_of(holds: bool, *, is_sample: bool = False) -> Mark:
    """A sample can refute a claim, but not establish it."""
    if not holds:
        return "fails"
    return "sampled" if is_sample else "holds"
