"""The stage's words that Python writes. Those that follow the pointer are the browser's."""

from sgica.runs.link import SCENARIO, Link, StageView
from sgica.runs.run import Run
from sgica.wording import number

VIEW_NAMES: dict[StageView, str] = {
    "covariance": "Covariance",
    "cones": "Cones",
    "l_sets": "L sets",
    "deflation": "Deflation",
}


EXPLANATION = r"""
One attempt is one call of SCIP, the paper's Single Column Identification Procedure. It is given
$\bar\Sigma$, the covariance of $n$ samples, where the exact one is $\Sigma = AA^\top + D$ and the
diagonal $D$ is the sensors' own noise.

Write $\gamma_i$ for row $i$ of the residual, which is $\Sigma$ less the blocks found so far.
If source $j$ is the only one that $k$ shares with $i_1$ or $i_2$, then
$\gamma_{i_1}(k) = a_j(i_1)\,a_j(k)$ and $\gamma_{i_2}(k) = a_j(i_2)\,a_j(k)$. Their ratio is
$a_j(i_2)/a_j(i_1)$ whatever $k$ is, so these points share a line.
Another source moves a point off it. So does $D$, at $k = i_1$ and $k = i_2$, and so does the error
of an earlier column.

Sampling noise blurs the line, most of all near the axes. So points within $c$ of an axis are
dropped, and the rest are counted in cones: the slopes from $\varphi e^{-\varepsilon}$ up to
$\varphi e^{\varepsilon}$, for each $\varphi = \pm e^{\varepsilon m}$. A cone spans two of the
shaded and unshaded sectors, so neighbouring cones overlap by half. The fullest, $\hat\varphi$,
wins, and $L$ is what it holds once it is twice as wide.
The paper asks for $c > \varepsilon$, which is not enforced
here. With $\varepsilon = 0$ the cones are lines.

The refined method, this project's own, has no cones. Each point proposes the line through itself,
and a point votes for every line that passes within a band of it. A far point agrees with fewer
lines by chance, so its vote weighs more. Its plane shows each point divided by the standard
deviation of variable $k$.
"""


def sizes_note(link: Link) -> str:
    """The sizes that have no slider, because a drawing decides them."""
    scenario = link.scenario
    if link.view.own or not scenario.mixing:
        return ""
    return f"r = {scenario.r}, s = {scenario.s}, θ = {number(scenario.density, 2)}, as drawn"


def ways_between(random: Link, worked: Link) -> dict[str, dict[str, str | None]]:
    """The values that open the worked example, and those that lead back to a random A."""
    names = [*SCENARIO, "dial"] if worked.view.dial else SCENARIO
    return {
        way: {name: link.text(name) or None for name in names}
        for way, link in (("there", worked), ("back", random))
    }


def doubt_lines(run: Run) -> list[str]:
    return [f"A doubt about the result: {doubt}" for doubt in run.doubts]
