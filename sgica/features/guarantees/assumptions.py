"""Claims 1 and 2: what Theorem 1 assumes. Its constants are unknown, so neither can be checked."""

import math
from dataclasses import replace

from sgica.features.guarantees.claim import Case, Claim, Mark
from sgica.runs.labels import departures
from sgica.theory.theorems import DELTA, Theory, least_beta, theta_window
from sgica.wording import listing, number


def model(case: Case) -> Claim:
    theory = case.theory
    low, high = theta_window(theory.r, theory.s)
    mark: Mark = "unknown"
    tally = "the paper gives no constants"
    reading = (
        f"θ is {number(theory.theta / low, 2)} times the lower shape and "
        f"{number(theory.theta / high, 2)} times the upper. Without C and c′, that decides nothing."
    )
    if case.broken_assumptions:
        mark, tally, reading = "fails", what_is_broken(case), _what_remains(case)
    elif case.scenario.mixing is not None:
        mark, tally = "fails", "drawn by hand"
        reading = (
            "This A was drawn by hand, and θ is its share of nonzeros. Theorems 1, 3 and 4 say "
            "nothing of it. Theorems 5 and 7 are about any A, so claims 5 to 9 still apply."
        )
    return Claim(
        mark,
        tally,
        "Theorem 1",
        "Each entry of A is Gaussian with chance θ, and otherwise 0. Columns must be long enough "
        "to vote, yet seldom meet. C and c′ are unknown constants. δ is the chance of failure "
        f"that we allow: {DELTA} on this page.",
        [
            "C · log(r/δ) / r ≤ θ ≤ c′ / (√s + log(r/δ))",
            f"here {number(low, 2)} C ≤ {number(theory.theta)} ≤ {number(high, 2)} c′",
        ],
        reading,
    )


def what_is_broken(case: Case) -> str:
    """In a few words. A correlation that has no effect on Σ breaks nothing."""
    sources, noise = case.scenario.correlations
    effective = replace(case.scenario, source_correlation=sources, noise_correlation=noise)
    return listing(departures(effective))


def _what_remains(case: Case) -> str:
    if case.scenario.correlations.names:
        remains = "Σ is not AAᵀ + D, and Theorem 7 counts the difference as an error: claim 6."
    else:
        remains = "Theorems 5 and 7 are about any A, so claims 5 to 9 still apply."
    assumed = "; and ".join(case.broken_assumptions)
    return f"The paper assumes {assumed}. So Theorem 1 says nothing of this problem. {remains}"


def samples(case: Case) -> Claim:
    theory = case.theory
    exact = math.isinf(theory.n)
    if exact:
        reading = "Σ is exact, which is more than any n."
    elif theory.samples_shape == 0:
        reading = "Σ is 0, so the formula asks for no samples."
    else:
        reading = (
            f"n = {number(theory.n)} meets it if C ≤ {number(theory.n / theory.samples_shape, 2)}."
        )
    if not exact and case.scenario.sources != "gaussian":
        reading += " The theorem is stated for Gaussian sources, and these are not."
    return Claim(
        "holds" if exact else "unknown",
        "Σ is exact" if exact else "the paper gives no constant",
        "Theorem 1 and Corollary 2",
        "The theorem asks for this many samples. They grow with the largest entry of Σ, and C is "
        "an unknown constant.",
        [
            "n = C · |Σ|_{∞}² · (s⁴θ⁶ + log²(r/δ)) · log(r/δ)",
            f"= C · {number(theory.largest_variance)}² · ({number(theory.s**4 * theory.theta**6)} "
            f"+ {number(theory.log**2)}) · {number(theory.log)} "
            f"= {number(theory.samples_shape, 2)} C",
        ],
        f"{reading} {_place_in_figure_1(theory)}",
    )


def _place_in_figure_1(theory: Theory) -> str:
    if theory.exponents is None:
        return "The paper's Figure 1 writes θ and n as powers of s, which needs s above 1."
    alpha, beta = theory.exponents
    inside = 0.5 < alpha < 1 and beta > least_beta(alpha)
    return (
        "The paper's Figure 1 writes θ as s to the power −α, and n as s to the power 2β. "
        f"With α = {number(alpha, 2)} and β = {number(beta, 2)}, "
        f"this scenario lies {'inside' if inside else 'outside'} its region, which is for r = s "
        "growing without end."
    )
