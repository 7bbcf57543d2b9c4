"""Sparse Gaussian ICA: read a sparse mixing matrix A off the covariance Σ = AAᵀ + D.

The names listed here and those in `sgica.events` are public. All other modules are internal.
"""

from sgica import events
from sgica.analysis.diagnosis import diagnose
from sgica.analysis.matching import distance, match_columns
from sgica.model import Problem, simulate
from sgica.solvers.api import recover, scip
from sgica.solvers.move import Move
from sgica.solvers.result import Result
from sgica.trace import Trace
from sgica.trace_file import load_trace, save_trace

__all__ = [
    "Move",
    "Problem",
    "Result",
    "Trace",
    "diagnose",
    "distance",
    "events",
    "load_trace",
    "match_columns",
    "recover",
    "save_trace",
    "scip",
    "simulate",
]
