"""Step 1 as geometry: two rows become points, and cones vote for a line."""

import streamlit as st

from sgica.figures.cone_counts import cone_counts_figure
from sgica.figures.cones import cones_figure
from sgica.runs.rebin import rebin
from sgica.ui.components import text
from sgica.ui.components.chart import chart
from sgica.ui.panels.cursor import attempt_controls
from sgica.ui.panels.outcome import show_failure
from sgica.ui.panels.rebin import rebin_controls
from sgica.ui.shell.visit import current_visit
from sgica.views.captions import cones_caption, refined_thresholds
from sgica.views.plane import plane

visit = current_visit()

text.heading(
    "Cones",
    "Step 1 of SCIP, the Single Column Identification Procedure: plot row i₁ of the residual "
    "against row i₂. Points that come from one shared source alone lie on a line through 0. "
    "K is the points clear of both axes; L is those near the chosen line.",
)
recorded = visit.scene(lacking="cones")
scene = rebin(recorded, visit.view.try_c, visit.view.try_eps)
attempt_controls(visit.run, visit.step)
text.caption(cones_caption(scene))

left, right = st.columns([8, 5])
with left:
    chart("cones", cones_figure(plane(scene), 480), "The two rows as points, with the cones")
with right:
    chart("cone_counts", cone_counts_figure(scene, 280), "The number of points in each cone")
    if scene.refined:
        text.facts(refined_thresholds(scene.started))
    else:
        rebin_controls(recorded, scene)

show_failure(visit.run, visit.scenario)

with st.expander("Why a line, and why cones?"):
    st.markdown(
        r"""
Write $\gamma_i$ for row $i$ of the residual, which is $\Sigma$ less the blocks found so far.
If source $j$ is the only one that $k$ shares with $i_1$ or $i_2$, then
$\gamma_{i_1}(k) = a_j(i_1)\,a_j(k)$ and $\gamma_{i_2}(k) = a_j(i_2)\,a_j(k)$. Their ratio is
$a_j(i_2)/a_j(i_1)$ whatever $k$ is, so these points share a line.
Another source moves a point off it. So does $D$, at $k = i_1$ and $k = i_2$, and so does the error
of an earlier column.

Sampling noise blurs the line, most of all near the axes. So points within $c$ of an axis are
dropped, and the rest are counted in cones:
the slopes from $\varphi e^{-\varepsilon}$ up to
$\varphi e^{\varepsilon}$, for each $\varphi = \pm e^{\varepsilon m}$. Where there is room, grey
rays mark these $\varphi$. A cone spans two sectors, so neighbours overlap by half and each point
is counted twice.

The refined method, this project's own, has no cones. Each point proposes the line through itself,
and a point votes for every line that passes within a band of it. A far point agrees with fewer
lines by chance, so its vote weighs more.
"""
    )
