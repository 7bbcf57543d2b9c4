"""Residual − ââᵀ = next residual, as three panels."""

import streamlit as st

from sgica.figures.subtraction import subtraction_figures
from sgica.runs.run import Run
from sgica.ui.components.chart import chart
from sgica.views.subtraction import subtraction

_PANELS = {"residual": "The residual", "removed": "The block ââᵀ", "next": "The next residual"}


def subtraction_panels(run: Run, step: int, height: int) -> None:
    figures = subtraction_figures(subtraction(run, step), height, run.labels)
    for column, name, figure in zip(st.columns(3), _PANELS, figures, strict=True):
        with column:
            chart(name, figure, _PANELS[name])
