"""Home in the app: the workbench, tied to the visitor's link, and what unfolds below it."""

from collections.abc import Sequence
from itertools import cycle

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sgica.drawing.bundle import asset
from sgica.drawing.matrix import values_figure
from sgica.drawing.shading import covariance_scale, mixing_scale
from sgica.features.verdict.panel import explanation_url
from sgica.features.workbench.frame import has_columns_to_find, pictures
from sgica.features.workbench.record import workbench_css, workbench_record
from sgica.features.workbench.text import rotation_caption
from sgica.model.turning import rotation
from sgica.runs.link import View
from sgica.ui import routes, state, text
from sgica.ui.components import Widget, chart, mount
from sgica.ui.page import PageContext
from sgica.ui.session import widget_value
from sgica.wording import listing

_CSS = workbench_css() + asset("features/workbench/web/welcome.css")
WORKBENCH = Widget("workbench", "features/workbench/web/mount.js", css=_CSS)
STILL_HEIGHT = 480
HEIGHT = 380
NARROWEST = 0.6  # as a share of a square matrix: room for a title and a colour bar
WIDEST = 2.0


def workbench(page: PageContext, suggestion: dict[str, str]) -> None:
    setup = workbench_record(page.run, state.link())
    explained = page.scenario if has_columns_to_find(page.run) else None
    data = {
        "setup": setup,
        "suggestion": suggestion,
        "prefetch": routes.url("ahead") if setup["sliders"] else None,
        "explanation": explained and explanation_url(explained),
    }
    mount(WORKBENCH, data, key="live_workbench", follows=["colour", "reorder", "tour"])


def still_figures(page: PageContext) -> None:
    """The same pictures, to zoom into and to save. They are made only when unfolded."""
    fold = st.expander("These pictures, to zoom into or save", key="stills", on_change="rerun")
    if not fold.open:
        return
    run, columns = page.run, cycle(fold.columns(2))
    for name, (title, values, scale) in pictures(run, steady=not page.view.own).items():
        across = run.labels if name == "covariance" else None
        with next(columns):
            if values.size:
                figure = values_figure(
                    values, scale, title, STILL_HEIGHT, row_labels=run.labels, column_labels=across
                )
                chart(f"still_{name}", figure, title)


def why_it_is_hard(page: PageContext) -> None:
    """Folded away, and not computed, unless the visitor or the link asks for it."""
    run, mixing = page.run, page.run.best_mixing
    if not mixing.size:
        return
    # Streamlit would fold it again as the slider passes the default, unless told that it is open.
    asked = page.view.angle != View().angle or bool(widget_value("why_it_is_hard"))
    fold = st.expander("Why it is hard", asked, key="why_it_is_hard", on_change="rerun")
    if not fold.open:
        return
    name = "A" if run.truth else "Â"
    with fold:
        text.paragraph(
            f"Rotate the sources by an orthogonal Q, and {name}Q has the same covariance. Gaussian "
            "data hold nothing else, so ordinary ICA cannot tell the two apart. Sparsity can."
        )
        if run.truth and (correlated := run.truth.correlations.names):
            left_out = listing(correlated)
            text.caption(f"That holds in the model. These pictures leave out the {left_out}.")
        angle = st.slider("Rotation, in degrees", 0, 90, **state.bound("angle"))
        turned = rotation(mixing, angle, run.noise_variance())
        text.caption(rotation_caption(name, mixing, turned, angle))
        weights, products = mixing_scale(mixing), covariance_scale(run.trace.covariance)
        pictures = {
            "unrotated": (mixing, weights, name),
            "rotated": (turned.mixing, weights, f"{name}Q"),
            "rotated_covariance": (turned.covariance, products, f"({name}Q)({name}Q)ᵀ + D"),
        }
        columns = matrix_columns(mixing.shape, mixing.shape, turned.covariance.shape)
        for column, (key, (values, scale, title)) in zip(columns, pictures.items(), strict=True):
            with column:
                chart(key, values_figure(values, scale, title, HEIGHT), title)


def matrix_columns(*shapes: tuple[int, ...]) -> Sequence[DeltaGenerator]:
    return st.columns([min(max(columns / rows, NARROWEST), WIDEST) for rows, columns in shapes])
