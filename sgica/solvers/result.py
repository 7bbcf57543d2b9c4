"""What every solver returns."""

from dataclasses import dataclass

from sgica.arrays import Matrix, Vector
from sgica.events import Status


@dataclass(frozen=True, eq=False)
class Result:
    """An estimate of the model Σ = AAᵀ + D, and how the search for it ended."""

    mixing: Matrix  # Â, (r, k), in the order found
    noise_variance: Vector  # the diagonal that Â leaves, (r,); a negative value shows a misfit
    attempts: int  # SCIP calls made
    status: Status
    reason: str  # the status as a sentence
    doubts: tuple[str, ...] = ()  # reasons why these columns may not be the answer, as sentences
    method: str = "refined"  # the method that answered
    n_sources: int | None = None  # the number that was asked for
