"""Why the problem is hard, shown on the run's own matrix."""

import streamlit as st

from sgica.drawing.matrix import values_figure
from sgica.features.stage.subtraction import covariance_scale
from sgica.model.turning import rotation
from sgica.runs.link import View
from sgica.ui import layout, state, text
from sgica.ui.components import chart
from sgica.ui.page import Visit
from sgica.ui.session import widget_value
from sgica.views.captions import rotation_caption
from sgica.views.estimate import mixing_scale

HEIGHT = 380


def why_it_is_hard(visit: Visit) -> None:
    """Folded away, and not computed, unless the visitor or the link asks for it."""
    run, mixing = visit.run, visit.run.best_mixing
    if not mixing.size:
        return
    # Streamlit would fold it again as the slider passes the default, unless told that it is open.
    asked = visit.view.angle != View().angle or bool(widget_value("why_it_is_hard"))
    fold = st.expander("Why it is hard", asked, key="why_it_is_hard", on_change="rerun")
    if not fold.open:
        return
    name = "A" if run.truth else "Â"
    with fold:
        text.paragraph(
            f"Rotate the sources by an orthogonal Q, and {name}Q has the same covariance. Gaussian "
            "data hold nothing else, so ordinary ICA cannot tell the two apart. Sparsity can."
        )
        angle = st.slider("Rotation, in degrees", 0, 90, **state.bound("angle"))
        turned = rotation(mixing, angle, run.noise_variance())
        text.caption(rotation_caption(name, mixing, turned, angle))
        weights, products = mixing_scale(mixing), covariance_scale(run.trace.covariance)
        pictures = {
            "unrotated": (mixing, weights, name),
            "rotated": (turned.mixing, weights, f"{name}Q"),
            "rotated_covariance": (turned.covariance, products, f"({name}Q)({name}Q)ᵀ + D"),
        }
        columns = layout.matrix_columns(mixing.shape, mixing.shape, turned.covariance.shape)
        for column, (key, (values, scale, title)) in zip(columns, pictures.items(), strict=True):
            with column:
                chart(key, values_figure(values, scale, title, HEIGHT), title)
