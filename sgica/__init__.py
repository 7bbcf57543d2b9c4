"""Sparse Gaussian ICA: read a sparse mixing matrix A off the covariance Σ = AAᵀ + D.

The names listed here and those in `sgica.events` and `sgica.notebook` are public. All other
modules are internal.
"""

from typing import TYPE_CHECKING, Any

from sgica import events
from sgica.homework.checking import check_steps
from sgica.model.problem import Problem, observe, simulate
from sgica.runs.explanation import Explanation, explain
from sgica.scoring.diagnosis import diagnose
from sgica.scoring.matching import distance, match_columns
from sgica.solvers.api import recover, scip
from sgica.solvers.options import Move
from sgica.solvers.paper.steps import Steps
from sgica.solvers.result import Result
from sgica.theory.overlap import overlap_set
from sgica.trace.file import load_trace, save_trace
from sgica.trace.record import Trace

if TYPE_CHECKING:
    from sgica.estimator import SparseGaussianICA
    from sgica.export.cell import show

__all__ = [
    "Explanation",
    "Move",
    "Problem",
    "Result",
    "SparseGaussianICA",
    "Steps",
    "Trace",
    "check_steps",
    "diagnose",
    "distance",
    "events",
    "explain",
    "load_trace",
    "match_columns",
    "observe",
    "overlap_set",
    "recover",
    "save_trace",
    "scip",
    "show",
    "simulate",
]


def __getattr__(name: str) -> Any:
    """Load these on first use, because scikit-learn and the drawing code are slow to import."""
    if name == "show":
        from sgica.export.cell import show

        return show
    if name == "SparseGaussianICA":
        from sgica.estimator import SparseGaussianICA

        return SparseGaussianICA
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
