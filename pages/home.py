"""The problem in one picture, and why it is hard."""

import streamlit as st

from sgica.figures.estimate import estimate_figure, truth_figure
from sgica.figures.matrix import values_figure
from sgica.model.turning import rotation
from sgica.ui.components import layout, text
from sgica.ui.components.chart import chart
from sgica.ui.panels.outcome import show_verdict
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit
from sgica.views.captions import rotation_caption
from sgica.views.estimate import mixing_scale
from sgica.views.subtraction import covariance_scale

visit = current_visit()
run = visit.run
covariance = run.trace.covariance
scale = covariance_scale(covariance)
mixing, name = run.best_mixing, "A" if run.truth else "Â"

text.heading(
    "Sparse Gaussian ICA",
    "r sensors hear s Gaussian sources through a sparse matrix A. From nothing but their "
    "covariance Σ = AAᵀ + D, where D is the sensors' own noise, we read A back as Â.",
)
left, middle, right = layout.matrix_columns(mixing.shape, covariance.shape, mixing.shape)
with left:
    if run.truth:
        chart("truth", truth_figure(run, 440), "The true mixing matrix")
    elif visit.scenario is None:
        st.caption("This is your own data, so there is no true A to show.")
    else:
        st.caption("A is hidden, as it is from the solver. “Show the truth” reveals it.")
with middle:
    title = "Σ: observed exactly" if run.exact else f"Σ̄: Σ as seen in {run.n or 0:,} samples"
    figure = values_figure(
        covariance,
        scale,
        title if run.n else run.symbol,
        440,
        row_labels=run.labels,
        column_labels=run.labels,
    )
    chart("covariance", figure, "The covariance")
with right:
    chart("estimate", estimate_figure(run, -1, 440), "The estimated mixing matrix")
if not visit.empty:
    show_verdict(run, visit.scenario)

for column, (page, label) in zip(
    st.columns(4),
    {
        "covariance": "**1. Covariance:** sparse blocks",
        "cones": "**2. Cones:** two rows, one line",
        "l_sets": "**3. L sets:** line to column",
        "deflation": "**4. Deflation:** subtract, repeat",
    }.items(),
    strict=True,
):
    column.page_link(f"pages/{page}.py", label=label, icon="➡️")

st.page_link("pages/lessons.py", label="Or be guided: **nine short lessons**", icon="➡️")

if mixing.size:
    st.divider()
    text.section(
        "Why it is hard",
        f"Rotate the sources by an orthogonal Q, and {name}Q has the same covariance. "
        "Gaussian data hold nothing else, so ordinary ICA cannot tell the two apart. Sparsity can.",
    )
    angle = st.slider("Rotation, in degrees", 0, 90, **state.bound("angle"))
    turned = rotation(mixing, angle, run.noise_variance())
    text.caption(rotation_caption(name, mixing, turned, angle))
    left, middle, right = layout.matrix_columns(mixing.shape, mixing.shape, covariance.shape)
    with left:
        chart(
            "unrotated",
            values_figure(mixing, mixing_scale(mixing), name, 380),
            "Before rotation",
        )
    with middle:
        figure = values_figure(turned.mixing, mixing_scale(mixing), f"{name}Q", 380)
        chart("rotated", figure, "After rotation")
    with right:
        title = f"({name}Q)({name}Q)ᵀ + D"
        figure = values_figure(turned.covariance, scale, title, 380)
        chart("rotated_covariance", figure, "The covariance after rotation")
