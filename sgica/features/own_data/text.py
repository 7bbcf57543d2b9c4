"""What is said of a result on someone's own data: on the page, in the terminal and in a file."""

from collections.abc import Sequence
from typing import NamedTuple

from sgica.features.own_data.spectrum import Spectrum
from sgica.scoring.fit import Assessment
from sgica.solvers.methods import METHODS
from sgica.solvers.result import Result
from sgica.wording import counted, percent


class Findings(NamedTuple):
    is_finding: bool
    shows_columns: bool  # those of a dense covariance are shown only to one who asks for them
    verdict: str
    answer: str  # which method gave what
    notes: tuple[str, ...]
    doubts: tuple[str, ...]

    def lines(self) -> list[str]:
        return [
            self.verdict,
            self.answer,
            *self.notes,
            *(f"Doubt: {doubt}" for doubt in self.doubts),
        ]


def findings(
    result: Result, fit: Assessment, method: str, n_sources: int | None, labels: Sequence[str]
) -> Findings:
    """`method` and `n_sources` are what was asked for."""
    k = result.mixing.shape[1]
    answering = method if METHODS[method].replaced else result.method
    name = METHODS[answering].phrase.capitalize()
    chosen = f", chosen by {method}" if METHODS[method].delegates else ""
    asked = "" if n_sources in (None, k) else f" of the {n_sources:,} asked for"
    answer = (
        f"{name} answered{chosen}. Â has {counted(k, 'source' if fit.is_finding else 'column')}"
        f"{asked}, and explains {percent(fit.explained)} of the squared correlations."
    )
    if result.status != "complete":
        answer += f" {result.reason}"
    shows_columns = k > 0 and (n_sources is not None or not fit.is_dense)
    notes, doubts = fit.notes(labels), result.describe_doubts(labels=labels)
    return Findings(fit.is_finding, shows_columns, fit.sentence, answer, notes, doubts)


def request_for_n(n: float | None, result: Result, evidence: Spectrum) -> str | None:
    """Without n the noise is guessed. That matters if the search or the eigenvalues disagree."""
    k = result.mixing.shape[1]
    counts_differ = result.n_sources is None and evidence.count not in (None, k)
    if n is not None or not (counts_differ or result.status == "stalled"):
        return None
    return (
        "The number of samples is not known, so the noise was guessed from the matrix, and the "
        "number of sources may be wrong. Enter n, if you can find it."
    )
