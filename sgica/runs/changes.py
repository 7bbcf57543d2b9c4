"""The single changes to try on a run that failed. Each keeps the same A, or a part of it."""

import math
from dataclasses import replace
from typing import Any, Literal, TypeAlias

from sgica.arrays import Matrix
from sgica.runs.link import EPSILON, C, Link, N, within_sample_limit
from sgica.runs.scenario import Scenario
from sgica.solvers.paper.thresholds import choose_thresholds

# Those that keep all of A stand first: among equal cures, they explain most.
Kind: TypeAlias = Literal[
    "order", "noise", "samples", "thresholds", "test", "sources", "theta", "method"
]

_SHARES_KEPT = (0.5, 0.25)  # of s, or of θ
_FACTORS = ((0.5, 1), (2, 1), (1, 0.5), (1, 2))  # of c and of ε
_FOR_EXACT = ((0.01, 0.001), (0.1, 0.02))  # c and ε, where they were round-off and 0


def changes(at: Scenario, covariance: Matrix) -> dict[Kind, list[Scenario]]:
    """For each kind of change that applies, its candidates in the order to try them."""
    paper, nested = at.method == "paper", at.draw == "nested" and at.mixing is None
    shares = _SHARES_KEPT if nested else ()
    fewest = 2 if at.s > 2 else 1  # a lone source overlaps nothing, and so cures whatever θ is
    candidates: dict[Kind, list[dict[str, Any]]] = {
        "order": [] if at.method == "rotation" else [{"moves": ()}],
        "noise": [{"noise": 0.0}],
        "samples": [{"n": n} for n in _more_samples(at)],
        "thresholds": _other_thresholds(at, covariance) if paper else [],
        "test": [{"test": "half"}] if paper else [],
        "sources": [{"s": max(int(at.s * share), fewest)} for share in shares],
        "theta": [{"theta": _rounded(at.theta * share)} for share in shares],
        "method": [{"method": method} for method in _methods(at)],
    }
    changed = {
        kind: [it for it in dict.fromkeys(replace(at, **new) for new in values) if it != at]
        for kind, values in candidates.items()
    }
    return {kind: scenarios for kind, scenarios in changed.items() if scenarios}


def _methods(at: Scenario) -> tuple[str, ...]:
    """The refined method is slow to give up on a dense Σ."""
    if at.s * at.theta**2 > 1:
        return "rotation", "refined", "paper"
    return "refined", "rotation", "paper"


def _more_samples(at: Scenario) -> list[float]:
    """Both, because the paper's method is another procedure on an exact Σ: it has no cones."""
    if at.n == math.inf:
        return []
    more = Link(replace(at, n=int(min(100 * at.n, N.high))))
    return [math.inf, within_sample_limit(more)[0].scenario.n]


def _other_thresholds(at: Scenario, covariance: Matrix) -> list[dict[str, Any]]:
    used = choose_thresholds(covariance, at.n, at.c, at.epsilon)
    scaled = [(used.c * c, used.epsilon * epsilon) for c, epsilon in _FACTORS]
    return [{"c": None, "epsilon": None}] + [
        {"c": min(_rounded(c), C.high), "epsilon": min(_rounded(epsilon), EPSILON.high)}
        for c, epsilon in (scaled if used.epsilon else _FOR_EXACT)
        if _rounded(c) > 0
    ]


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
