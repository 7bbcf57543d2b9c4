"""The chain of Guarantees, and the picture and controls of each of its claims."""

from functools import partial

import streamlit as st

from sgica.drawing.estimate import estimate_figure, truth_figure
from sgica.features.guarantees import figures, gap, overlap_figures
from sgica.features.guarantees.claim import Case, Claim
from sgica.features.guarantees.structure import votes
from sgica.features.guarantees.text import CHAIN, Standing, summary
from sgica.features.guarantees.theory_check import TheoryCheck, check_theory, checked_part
from sgica.features.stage.panel import offer_paper
from sgica.runs.presets import GAP, OVERLAP_HOLDS
from sgica.runs.scenario import Scenario
from sgica.solvers.options import Move
from sgica.theory.theorems import ClaimName
from sgica.ui import state, text
from sgica.ui.components import Click, chart
from sgica.ui.jobs import Job, is_short, queue_of
from sgica.ui.waiting import wait_for

HEIGHT = 360
MARGINS = {
    "chance": "h over clean pairs",
    "printed": "h as printed",
    "theorem": "h = rθ/10",
    "none": "h = 0",
}
POINTS = "Click a pair to start the run from it. “True” is within 10%, or 10⁻⁶ if ε = 0."
BADGES = {
    "holds": ":green-badge[✓ holds]",
    "sampled": ":green-badge[✓ where tried]",
    "unmet": ":gray-badge[– not met]",
    "unpromised": ":gray-badge[– not promised]",
    "fails": ":red-badge[✗ fails]",
    "unknown": ":gray-badge[? unknown]",
}


def overview(case: Case, claims: dict[ClaimName, Claim]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="overview"):
        text.caption(summary(case, claims))
        _example(
            "Show an A picked to meet the conditions", OVERLAP_HOLDS, "condition", primary=True
        )


def chain(
    claims: dict[ClaimName, Claim], standings: dict[ClaimName, Standing], opened: ClaimName
) -> None:
    labels = {name: f"**{place}** &nbsp;{CHAIN[name].title}" for place, name in enumerate(CHAIN, 1)}
    st.radio(
        "The paper's argument",
        CHAIN,
        format_func=lambda name: text.own_words(labels[name]),
        captions=[
            f"{BADGES[standings[name]]} {text.literal(claims[name].tally)}" for name in CHAIN
        ],
        label_visibility="collapsed",
        **state.bound("claim", opened),
    )


def picture(name: ClaimName, case: Case) -> None:
    theory = case.theory
    match name:
        case "model":
            chart("window", figures.window_figure(theory, HEIGHT), "The window for θ")
        case "samples" if theory.exponents:
            figure = figures.exponents_figure(*theory.exponents, HEIGHT)
            chart("exponents", figure, "The paper's Figure 1: sparsity against samples")
        case "meetings":
            _meetings(case)
        case "lines":
            chart("alignment", figures.alignment_figure(theory, HEIGHT), "Chance points against ε")
            _choose_h()
        case "condition":
            _condition(case)
        case "input":
            chart("input", figures.input_figure(theory, 140), "The input's error and its allowance")
        case "scip" if case.check.clean.tried:
            figure = figures.column_error_figure(case.check, HEIGHT - 40)
            chart("clean_pairs", figure, "SCIP's error on clean pairs", on_click=_start_from)
            st.caption(POINTS)
        case "test":
            _acceptance(case)
        case "recovery":
            _recovery(case)


def _meetings(case: Case) -> None:
    supports = case.run.best_mixing != 0
    whole, close_up = overlap_figures.overlap_figures(
        supports, case.j, case.i, case.members, HEIGHT
    )

    def choose(click: Click) -> None:
        state.change(row=click.cell[0], source=click.cell[1])

    left, middle, right = st.columns([5, 5, 2])
    with left:
        chart("pattern", whole, "The pattern of A", on_click=choose)
    with middle:
        chart("close_up", close_up, "The rows of column j and the columns of row i")
    with right:
        st.number_input("Column j", 0, case.theory.s - 1, **state.bound("source", case.j))
        st.number_input("Row i", 0, case.theory.r - 1, **state.bound("row", case.i))


def _condition(case: Case) -> None:
    assert case.run.truth is not None
    vote = votes(case.theory, case.j, case.margin)
    figure = overlap_figures.votes_figure(vote, case.j, 160)
    chart("votes", figure, "The votes of one median, at worst")

    def choose(click: Click) -> None:
        state.change(source=round(click.x), row=None)

    found = case.run.truth.score.found
    figure = overlap_figures.condition_figure(case.theory.overlaps, vote.h, found, case.j, 200)
    chart("condition", figure, "The overlap condition, column by column", on_click=choose)
    _choose_h()


def _choose_h() -> None:
    st.selectbox(
        "The margin h", width=200, label_visibility="collapsed", **state.choice("margin", MARGINS)
    )


def _acceptance(case: Case) -> None:
    figure = figures.acceptance_figure(case.check, case.scenario.test, HEIGHT - 40)
    chart("acceptance", figure, "What each column leaves of its block", on_click=_start_from)
    with st.container(horizontal=True, vertical_alignment="center"):
        _example("Show a picked run that falls into the gap", GAP, "test")
        st.caption(POINTS)
    text.section("Which theorem has the gap?", gap.WHICH_THEOREM)
    text.caption(gap.both_readings(case))
    _choose_h()


def half_test(case: Case) -> None:
    text.section("A repair with a proof", gap.HALF_TEST)
    text.caption(gap.half_test_here(case))
    st.caption("The proof is in docs/half-test.md, in sgica's source folder.")


def _recovery(case: Case) -> None:
    left, right = st.columns(2)
    with left:
        chart("truth", truth_figure(case.run, HEIGHT), "The true mixing matrix")
    with right:
        chart("estimate", estimate_figure(case.run, -1, HEIGHT), "The estimate")
    if not case.run.method.as_published:
        offer_paper()


def _example(label: str, scenario: Scenario, claim: ClaimName, *, primary: bool = False) -> None:
    st.button(
        text.literal(label),
        type="primary" if primary else "secondary",
        on_click=lambda: state.change(**vars(scenario), claim=claim, margin="chance"),
    )


def _start_from(click: Click) -> None:
    if click.tag:
        i1, i2 = map(int, click.tag)
        state.change(method="paper", moves=(Move((i1, i2)),), claim="recovery")


def theory_check_for(scenario: Scenario) -> TheoryCheck:
    part = checked_part(scenario)
    job = Job(("check", part), partial(check_theory, part), queue_of(part), short=is_short(part))
    return wait_for(job, "Measuring overlaps")


def show_claim(claim: Claim) -> None:
    """Plain words first, then the formulas, then what is so on this matrix."""
    text.section(claim.source, claim.words)
    with st.container(key="formulas"):
        st.markdown(" ".join(rf"$\displaystyle {text.own_words(tex)}$" for tex in claim.formulas))
    text.caption(claim.reading)
