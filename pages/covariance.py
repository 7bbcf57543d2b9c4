"""Σ as a sum of sparse blocks."""

import streamlit as st

from sgica.figures.covariance import covariance_figure, mixing_figure
from sgica.theory.density import density, expected_density
from sgica.ui.components import layout, text
from sgica.ui.components.chart import Click, chart
from sgica.ui.panels.other_method import offer_attempts
from sgica.ui.panels.outcome import show_failure
from sgica.ui.panels.pair import pair_form, pick_pair
from sgica.ui.shell import state
from sgica.ui.shell.visit import current_visit
from sgica.views.captions import covariance_caption
from sgica.views.sparsity import sparsity
from sgica.wording import number, percent

visit = current_visit()
run, view, scenario = visit.run, visit.view, visit.scenario

text.heading(
    "Covariance",
    "Source j reaches the rows Iⱼ, and adds the block Iⱼ × Iⱼ to Σ."
    + ("" if run.turned else " Click an entry to make it the first pair."),
)

matrices = {"population": "Exact Σ", "sample": "Sample Σ̄", "thresholded": "Thresholded"}
if run.exact:
    del matrices["sample"]
elif not run.truth:
    del matrices["population"]
shown = view.matrix if view.matrix in matrices else "population" if run.exact else "thresholded"
picture = sparsity(run, shown, view.source, view.reorder)

with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    st.segmented_control(
        "Matrix",
        matrices,
        format_func=matrices.__getitem__,
        required=True,
        **state.bound("matrix", shown),
    )
    colourings = {"sources": "Shared sources", "pattern": "Pattern", "values": "Values"}
    st.segmented_control(
        "Colour by",
        colourings,
        format_func=colourings.__getitem__,
        required=True,
        **state.bound("colour"),
    )
    st.selectbox(
        "Source j",
        range(picture.mixing.shape[1]),
        index=None,
        placeholder="all",
        width=110,
        **state.bound("source"),
    )
    st.toggle("Reorder rows", **state.bound("reorder"))

attempt = run.trace.attempt_at(visit.step)
pair = attempt.pair if attempt else None
order = picture.order


def pick_entry(click: Click) -> None:
    row, column = click.cell
    pick_pair((), int(order[row]), int(order[column]))


left, middle, right = layout.matrix_columns(picture.mixing.shape, (10, 13), (10, 7))
with left:
    chart("mixing", mixing_figure(picture, view.colour, 560), "The mixing matrix")
with middle:
    figure = covariance_figure(picture, view.colour, pair, 560)
    chart(
        "covariance", figure, "The covariance matrix", on_click=None if run.turned else pick_entry
    )
with right:
    st.space("small")
    facts = [("Measured", percent(density(picture.covariance != 0)), "nonzero off the diagonal")]
    if scenario:
        expected = percent(expected_density(scenario.s, scenario.theta))
        facts.append(("Expected", expected, "of Σ: 1 − (1 − θ²)ˢ"))
    if shown == "thresholded":
        smaller = "a smaller correlation" if run.started.method != "paper" else "less"
        facts.append(("c", number(run.started.c, 2), f"{smaller} counts as 0"))
    text.facts(facts)
    for sentence in covariance_caption(picture, pair):
        text.caption(sentence)
    if pair:
        st.page_link("pages/cones.py", label="See this pair's cones", icon="➡️")
    if run.turned:
        offer_attempts("first pair")
    else:
        with st.expander("Type a pair instead"):
            pair_form((), run.started.r)

show_failure(run, scenario)
