"""Each of the paper's statements in plain words, then as a formula with this run's numbers."""

import math
import re
from typing import NamedTuple

from sgica.arrays import Indices, Mask
from sgica.runs.run import Run
from sgica.theory.theorems import Margin, Theory, expected_attempts, least_beta, theta_window
from sgica.views.captions import thresholds_caption
from sgica.wording import counted, listing, number


class Statement(NamedTuple):
    title: str
    words: str
    formula: str  # LaTeX
    reading: str = ""  # what to make of the numbers


def overlap(theory: Theory, j: int, i: int, members: Indices) -> Statement:
    listed = listing(members.tolist(), most=4).replace(" and ", ", ")
    listed = re.sub(r"[\d,]+ more", r"\\ldots", listed)
    return Statement(
        "Overlap",
        f"Of the rows that source {j} reaches, these share a second source with row {i}, and so "
        f"spoil its ratios. m is the most that any row has.",
        rf"C_{{{j},{i}}} = \{{{listed}\}}, \quad "
        rf"|C_{{{j},{i}}}| = {members.size}, \quad m_{{{j}}} = {theory.overlaps.m[j]}",
    )


def condition(theory: Theory, margin: Margin, j: int, found: Mask) -> Statement:
    terms, h = theory.overlaps, theory.h(margin)
    holds = terms.holds(h)
    total = 6 * terms.m[j] + 2 * terms.small[j] + h
    columns = counted(holds.size, "column")
    if holds.all():
        reading = f"It holds for all {columns}, and {found.sum():,} were recovered."
    else:
        reading = (
            f"It fails for {(~holds).sum():,} of {columns}, and {(found & ~holds).sum():,} of "
            "those were recovered all the same. It is sufficient, and far from necessary."
        )
    if margin == "chance" and theory.alignment.is_lower_bound:
        reading += " Here h is a lower bound."
    return Statement(
        "OC(h)",
        "Recovery is proved when every column outweighs its overlap m, its entries below 0.1, and "
        "a margin h.",
        rf"6 \cdot {terms.m[j]} + 2 \cdot {terms.small[j]} + {_tex(h)} = {_tex(total)} "
        rf"{'<' if holds[j] else '≥'} {terms.size[j]} = |I_{{{j}}}|",
        reading,
    )


def alignment(theory: Theory) -> Statement:
    seen = theory.alignment
    h, allowed = theory.h("chance"), theory.h("theorem")
    return Statement(
        "Chance lines",
        "Points from outside a source can crowd into one cone by luck. h is the most that do, over "
        "the pairs that share one source. The proof wants at most rθ/10.",
        rf"h_{{2\varepsilon}}(A) {'≥' if seen.is_lower_bound else '='} {h}, \quad "
        rf"\frac{{r\theta}}{{10}} = \frac{{{theory.r} \cdot {_tex(theory.theta)}}}{{10}} "
        rf"= {_tex(allowed)}",
        f"A lower bound, from {seen.pairs_seen:,} of the {seen.pairs:,} pairs."
        if seen.is_lower_bound
        else f"Counted over all {counted(seen.pairs, 'such pair')}.",
    )


def window(theory: Theory) -> Statement:
    low, high = theta_window(theory.r, theory.s)
    return Statement(
        "The window for θ",
        "Columns must be long enough to vote, and sparse enough to seldom meet. The constants C "
        "and c′ are unknown, and δ, the chance of failure, is left out.",
        rf"C\,\frac{{\log r}}{{r}} \le \theta \le \frac{{c'}}{{\sqrt s + \log r}}: \quad "
        rf"{_tex(low, 2)}\,C \le {_tex(theory.theta)} \le {_tex(high, 2)}\,c'",
        f"θ is {number(theory.theta / low, 2)} times the lower shape and "
        f"{number(theory.theta / high, 2)} times the upper. Neither is a guarantee.",
    )


def exponents(theory: Theory, alpha: float, beta: float) -> Statement:
    inside = 0.5 < alpha < 1 and beta > least_beta(alpha)
    return Statement(
        "Sparsity against samples",
        "Write θ = 1/sᵅ and √n = sᵝ. As r = s grows without end, A is recovered if α lies "
        "between ½ and 1 and β is above the boundary.",
        rf"\alpha = {_tex(alpha, 2)}, \quad \beta = {_tex(beta, 2)}, \quad "
        rf"\max(3 - 4\alpha,\, 1 - \alpha) = {_tex(least_beta(alpha), 2)}",
        f"This scenario is {'inside' if inside else 'outside'} the region. With r = {theory.r} and "
        f"s = {theory.s}, that is a guide and no guarantee.",
    )


def sampling(theory: Theory) -> Statement:
    allowed = theory.allowed_error
    if theory.sampling_error == 0:
        reading = "Σ is exact, so there is no noise to allow for."
    elif theory.sampling_error < allowed:
        reading = "It holds."
    else:
        reading = f"It fails. {thresholds_caption(theory.c, theory.epsilon)}"
    return Statement(
        "Noise against the cones",
        "For the paper's method to keep a line's points in one cone, no entry of Σ̄ may be off by "
        "more than cε/4.",
        rf"|\bar\Sigma - \Sigma|_\infty = {_tex(theory.sampling_error, 2)}, \quad "
        rf"\frac{{{_tex(theory.c, 2)} \cdot {_tex(theory.epsilon, 2)}}}{{4}} = {_tex(allowed, 2)}",
        reading,
    )


def attempts(theory: Theory, run: Run) -> Statement:
    s = theory.s
    return Statement(
        "Attempts",
        "Under the overlap condition at least five pairs in six are clean, so the paper's method "
        "needs at most 6s/5 attempts on average.",
        rf"T = {run.result.attempts}, \quad "
        rf"\frac{{6 \cdot {s}}}{{5}} = {_tex(expected_attempts(s), 5)}",
        "A single run may exceed an average."
        if run.started.method == "paper"
        else f"This run used the {run.started.method} method, which the theorem does not cover.",
    )


def error(theory: Theory, d: float) -> Statement:
    shape = theory.error_shape
    return Statement(
        "Error",
        "d is the largest error in any entry of Â. The theorem bounds it by an unknown multiple of "
        "a shape that falls as 1/√n.",
        rf"d = {_tex(d, 2)}, \quad |A|_\infty^2 |\Sigma|_\infty \sqrt{{\tfrac{{\log r}}{{n}}}} "
        rf"= {_tex(shape, 2)}",
        f"d is {number(d / shape, 2)} times the shape. The constant is unknown, so this neither "
        "confirms the bound nor breaks it."
        if shape
        else "With exact Σ the theorem gives d = 0, if the overlap condition holds.",
    )


def _tex(value: float, digits: int = 3) -> str:
    if math.isinf(value):
        return r"\infty"
    if value == 0 or 1e-3 <= abs(value) < 1e6:
        return number(value, digits).replace(",", "{,}").replace("−", "-")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent)}}}"
