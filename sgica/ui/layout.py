"""Room for matrices of different shapes, side by side."""

from collections.abc import Sequence

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

NARROWEST = 0.6  # as a share of a square matrix: room for a title and a colour bar
WIDEST = 2.0


def matrix_columns(*shapes: tuple[int, ...]) -> Sequence[DeltaGenerator]:
    return st.columns([min(max(columns / rows, NARROWEST), WIDEST) for rows, columns in shapes])
