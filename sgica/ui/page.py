"""The one run, at the one cursor, that the explorer's pages share."""

from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sgica.runs.labels import nothing_to_show
from sgica.runs.link import View
from sgica.runs.parameters import Notice, Number
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.ui import navigation, state, text
from sgica.ui.jobs import Prepare
from sgica.ui.settings import run_settings
from sgica.ui.waiting import run_for, run_own


@dataclass(frozen=True)
class PageContext:
    """What a page has to show."""

    scenario: Scenario | None  # None for a visitor's own data
    view: View
    run: Run
    step: int
    empty: bool  # there is nothing to recover, and a notice has said so
    notices: DeltaGenerator  # their place, at the top of the page


def page_context(
    *,
    with_verdict: bool = False,
    with_sliders: bool = False,
    prepare: Prepare | None = None,
) -> PageContext:
    """The first call of every page that shows the run.

    A page `with_verdict` says for itself when there is nothing to recover. One
    `with_sliders` for r, s, θ and n has only the other settings in its menu.
    """
    navigation.enter()
    _fit_link_to_own_data()
    run_settings(with_sizes=not with_sliders)
    # One container, however many notices there are: the charts below keep their places.
    with (notices := st.container(key="notices")):
        run = run_with(state.link().scenario, prepare if state.link().view.truth else None)
        return _context_of(run, notices, with_verdict)


def run_with(solver: Scenario, prepare: Prepare | None = None) -> Run:
    """A run on the visitor's own data if they brought any, and else on the scenario's."""
    own = state.own_data()
    return run_own(own, solver) if own else run_for(solver, prepare)


def _context_of(run: Run, notices: DeltaGenerator, with_verdict: bool) -> PageContext:
    own = state.own_data()
    scenario = None if own and own.problem is None else state.link().scenario
    emptiness = None if with_verdict else nothing_to_show(run, scenario)
    run = run if state.link().view.truth else run.without_truth
    step = _fit_link_to(run)
    navigation.publish_link()

    if run.result.status == "failed":
        st.error(text.literal(f"{run.result.reason} These pages show how far the run got."))
        if run.result.traceback:
            st.expander("Traceback").code(run.result.traceback, language=None)
    elif emptiness:
        st.info(text.literal(emptiness))
    elif scenario is None and not run.assessment.is_sparse:
        st.warning(text.literal(run.assessment.sentence))
    elif run.result.status == "out_of_time":
        st.info("The run used up its time budget. These pages show how far it got.")
    return PageContext(scenario, state.link().view, run, step, emptiness is not None, notices)


def _fit_link_to_own_data() -> None:
    link, own = state.link(), state.own_data()
    if link.view.own and own is None:
        state.correct(
            Notice(
                "This link was copied from a run on someone's own data, and the data is "
                "not included.",
                remedy="A simulation is shown instead. Load the file under Your data.",
            ),
            **vars(View(data=link.view.data)),
            moves=(),
        )
    elif own and any(max(move.pair) >= len(own.covariance) for move in link.scenario.moves):
        problem = f"must be below {len(own.covariance)}."
        state.correct(Notice(problem, "moves", "Using none."), moves=())


def _fit_link_to(run: Run) -> int:
    """Check the parameters whose range depends on the run, and return the step."""
    for name, limit in (("source", run.best_mixing.shape[1]), ("row", run.started.r)):
        if (value := state.link()[name]) is not None and value >= limit:
            notice = Notice(f"must be below {limit}, not {value}.", name, "Using none.")
            state.correct(notice, **{name: None})
    if state.link().view.step is None or state.link().view.hold:
        return run.opening_step  # With pairs held, the step is one of the stage's own run.
    return int(state.narrow("step", Number(0, len(run.trace) - 1, whole=True)))
