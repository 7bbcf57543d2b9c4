"""The scenario's controls, behind one button in the header."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from sgica.runs.labels import LAW_NAMES, PARAMETER_NAMES, changed_settings
from sgica.runs.link import read_value
from sgica.runs.presets import PICKED, PRESETS
from sgica.runs.scenario import OPENING, Scenario
from sgica.solvers.methods import METHOD_NAMES, METHODS
from sgica.theory.overlap import expected_density
from sgica.ui import state, text
from sgica.ui.session import OwnData, show, values_sent_again, widget_value
from sgica.wording import counted, listing, number, percent

SAMPLE_SIZES = [math.inf, *(10**power for power in (2, 3, 4, 5, 6, 7, 8, 10, 12))]
SIZES = ("r", "s", "theta", "n")


def problem_settings() -> None:
    """For a page that runs its own methods on the scenario's problem."""
    with _menu(SIZES, with_method=False):
        _problem(state.link().scenario)
        _consequences(state.link().scenario)


def signal_settings(n: int) -> None:
    """For a page whose signals decide n and the sources' law."""
    scenario = state.link().scenario
    with _menu(SIZES[:-1]):
        _scenario_controls(scenario, fixed_n=n)
        _method(scenario)
        _rare_settings(scenario, simulated=False)
        _consequences(scenario)


def run_settings(*, with_sizes: bool) -> None:
    """A page with sliders of its own does without r, s, θ and n."""
    with _menu(SIZES if with_sizes else ()):
        _settings(sizes=with_sizes)


@contextmanager
def _menu(sizes: Collection[str], *, with_method: bool = True) -> Iterator[None]:
    """Its button names whatever is out of sight and off its default."""
    link = state.link()
    changed = changed_settings(link if with_method else link.with_values(method="paper"), sizes)
    label = f"Settings: {listing(changed, most=3)}" if changed else "Settings"
    with st.container(key="settings"), st.popover(text.literal(label), key="settings_menu"):
        with values_sent_again():
            yield
        if changed and not link.view.own:
            st.caption(text.literal(f"Off their defaults: {listing(changed, most=len(changed))}."))
            st.button("Reset these", on_click=_reset, args=(sizes,), width="stretch")


def _reset(sizes: Collection[str]) -> None:
    in_view = () if sizes else (*SIZES, "mixing")
    kept = {name: state.link()[name] for name in in_view}
    state.change(**vars(OPENING) | kept, truth=True)


def _settings(*, sizes: bool) -> None:
    scenario, own = state.link().scenario, state.own_data()
    if own:
        _own_data(own)
    else:
        _problem(scenario, sizes=sizes)
    _method(scenario)
    if own is None or own.problem:
        st.toggle(
            "Show the truth",
            help="Overlay what only a simulation knows: A, its supports and the true slopes.",
            **state.bound("truth"),
        )
    _rare_settings(scenario, simulated=own is None)
    if own is None:
        _consequences(scenario)
    if scenario.moves:
        st.button(
            text.literal(f"Forget {counted(len(scenario.moves), 'picked pair')}"),
            on_click=lambda: state.change(moves=()),
            width="stretch",
        )


def _method(scenario: Scenario) -> None:
    st.radio(
        "Method",
        METHOD_NAMES,
        format_func=METHOD_NAMES.__getitem__,
        label_visibility="collapsed",
        **state.bound("method"),
    )
    if METHODS[scenario.method].runs_scip:
        _test_switch()


def _test_switch() -> None:
    st.toggle(
        "The half test",
        help="The paper accepts a column that leaves its block any sparser. This stricter test, "
        "which is not the paper's, asks that at most half of the block's nonzeros remain.",
        **state.switch("test", on="half", off="sparser"),
    )


def _problem(scenario: Scenario, *, sizes: bool = True) -> None:
    _presets(scenario)
    _scenario_controls(scenario, sizes=sizes)


def _own_data(own: OwnData) -> None:
    text.section("Your data", f"{own.name}: {counted(len(own.covariance), 'variable')}.")
    st.caption("Only you can see it. A link to this page does not include it.")
    st.button("Back to simulations", on_click=state.leave_own_data, width="stretch")


def _presets(scenario: Scenario) -> None:
    matching = next((name for name, preset in PRESETS.items() if preset == scenario), None)

    def apply() -> None:
        if chosen := widget_value("preset"):
            state.change(**vars(PRESETS[chosen]))

    st.selectbox(
        "Preset",
        PRESETS,
        index=None,
        placeholder="Choose a preset",
        label_visibility="collapsed",
        key=show("preset", matching),
        on_change=apply,
    )
    if matching in PICKED:
        st.caption(PICKED[matching])


def _scenario_controls(
    scenario: Scenario, fixed_n: int | None = None, *, sizes: bool = True
) -> None:
    if scenario.mixing is not None:
        st.button("Back to a random A", on_click=lambda: state.change(mixing=None), width="stretch")
    if sizes:
        _sizes(scenario, fixed_n)
    left, right = st.columns(2, gap="xsmall")
    left.number_input(PARAMETER_NAMES["noise"], step=0.1, format="%g", **_checked("noise"))
    right.number_input("Seed", step=1, **_checked("seed"))


def _sizes(scenario: Scenario, fixed_n: int | None) -> None:
    drawn = scenario.mixing is not None
    left, right = st.columns(2, gap="xsmall")
    left.number_input(PARAMETER_NAMES["r"], step=10, disabled=drawn, **_checked("r"))
    right.number_input(PARAMETER_NAMES["s"], step=1, disabled=drawn, **_checked("s"))
    left, right = st.columns(2, gap="xsmall")
    left.number_input(
        PARAMETER_NAMES["theta"], step=0.01, format="%g", disabled=drawn, **_checked("theta")
    )
    if fixed_n:
        right.text_input(PARAMETER_NAMES["n"], f"{fixed_n:,}", disabled=True)
    else:
        right.selectbox(
            PARAMETER_NAMES["n"],
            sorted({*SAMPLE_SIZES, scenario.n}),
            format_func=lambda n: "exact" if n == math.inf else _sample_size_label(n),
            accept_new_options=True,
            **_checked("n"),
        )


def _sample_size_label(n: float) -> str:
    return number(n) if n in SAMPLE_SIZES else f"{n:,}"


def _consequences(scenario: Scenario) -> None:
    if scenario.mixing:  # these are the means of a random A
        return
    r, s, theta = scenario.r, scenario.s, scenario.theta
    text.facts(
        [
            ("rθ", number(r * theta), "nonzeros a column"),
            ("sθ²", number(s * theta**2, 2), "sources a pair shares"),
            ("θ√s", number(theta * s**0.5, 2), "should be far below 1"),
            ("Σ", percent(expected_density(s, theta)), "nonzero, expected"),
        ]
    )


def _rare_settings(scenario: Scenario, *, simulated: bool) -> None:
    with st.expander("Thresholds, sources and the random A" if simulated else "Thresholds c and ε"):
        unused = not METHODS[scenario.method].runs_scip
        st.caption(
            "Only the paper's method takes c and ε."
            if unused
            else "Leave c and ε empty to have them follow from n."
        )
        empty: dict[str, Any] = {"value": None, "placeholder": "automatic", "format": "%g"}
        empty |= {"step": 0.05, "disabled": unused}
        st.number_input(PARAMETER_NAMES["c"], **empty, **_checked("c"))
        st.number_input(PARAMETER_NAMES["epsilon"], **empty, **_checked("epsilon"))
        if simulated:
            st.selectbox(
                "Sources", LAW_NAMES, format_func=LAW_NAMES.__getitem__, **state.bound("sources")
            )
            _draw_switch()


def _draw_switch() -> None:
    st.toggle(
        "Keep A as r, s and θ change",
        help="A new sensor then adds a row, a new source a column, and a larger θ only entries. "
        "Otherwise every change draws a new A.",
        **state.switch("draw", on="nested", off="plain"),
    )


def _checked(name: str) -> dict[str, Any]:
    """Like `state.bound`, but what was typed passes the same checks as a link."""

    def apply() -> None:
        typed = widget_value(name)
        if typed is None:
            state.change(**{name: None if name in ("c", "epsilon") else state.link()[name]})
            return
        # Twelve digits drop the dust that the + and − buttons leave, as in 0.30000000000000004.
        written = typed.replace(",", "") if isinstance(typed, str) else f"{typed:.12g}"
        checked, notices = read_value(state.link(), name, written)
        state.change(**{name: checked[name]})
        state.correct(*notices)

    return state.bound(name) | {"on_change": apply}
