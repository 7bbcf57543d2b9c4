"""The Compare page's grid: A and this project's methods, over their peers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sgica.drawing.estimate import matched_figure
from sgica.features.compare.comparison import OWN_METHODS, MethodResult, run_method
from sgica.features.compare.peers import PEERS
from sgica.features.compare.text import NAMES, score_lines, standing, standing_sentence, title
from sgica.runs.scenario import Scenario
from sgica.ui import text
from sgica.ui.components import chart
from sgica.ui.jobs import HEAVY, Job, queue_of
from sgica.ui.scheduler import Ticket, scheduler
from sgica.ui.session import remembered
from sgica.ui.waiting import as_finished
from sgica.workers import Caps, PastCap

HEIGHT = 262

MAX_UNASKED = 120 * 120  # r · max(r, s): past this, every peer takes seconds
PEER_SECONDS = 30.0  # of processor time. Peers have no limit of their own, so their worker is ended
DELAY_EACH = 1.0  # seconds, so that other visitors' work gets its turn between the methods


@dataclass
class CompareState:
    asked_peers: dict[str, Scenario] = field(default_factory=dict)  # whose button was pressed


def grid(scenario: Scenario, limit: float) -> dict[str, MethodResult]:
    """Lay out every panel at once, fill each as its method answers, and return the answers."""
    truth, *own, summary = st.columns(len(OWN_METHODS) + 2, gap="xsmall")
    columns = [*own, *st.columns(len(PEERS), gap="xsmall")]
    slots = {method: column.empty() for method, column in zip(NAMES, columns, strict=True)}
    with truth:
        figure = matched_figure(
            scenario.true_mixing(), scenario.s, limit, "A: the truth", HEIGHT, bar=True
        )
        chart("truth", figure, "The true mixing matrix")

    def waiting(method: str, age: float | None) -> None:
        # Drawing is also where Streamlit ends the wait, if the visitor has moved on.
        slots[method].caption(f"{NAMES[method]}: {'waiting…' if age is None else f'{age:.0f} s'}")

    wanted, asked = [], remembered(CompareState).asked_peers
    for method, slot in slots.items():
        if waits_for_a_button(method, scenario) and asked.get(method) != scenario:
            _offer(slot, method, scenario)
        else:
            wanted.append(method)
            if known(method, scenario) is None:
                waiting(method, None)

    entries = {}
    for method, entry in _as_answered(wanted, scenario, waiting):
        entries[method] = entry
        asked.pop(method, None)  # one that was stopped does not start again
        with slots[method].container(gap=None):
            _panel(method, entry, scenario.s, limit)
    if outcome := standing(entries):
        with summary:
            text.paragraph(standing_sentence(outcome))
    return entries


def doubts(entries: dict[str, MethodResult]) -> None:
    for method in OWN_METHODS:
        if entries[method].doubts:
            text.paragraph(f"{NAMES[method]} doubts its result. {' '.join(entries[method].doubts)}")


def _offer(slot: DeltaGenerator, method: str, scenario: Scenario) -> None:
    with slot.container():
        text.paragraph(f"{NAMES[method]} is slow, and gets {PEER_SECONDS:g} s at most.")
        st.button("Run it", f"run {method}", on_click=_ask, args=(method, scenario))


def _ask(method: str, scenario: Scenario) -> None:
    remembered(CompareState).asked_peers[method] = scenario


def _panel(method: str, entry: MethodResult, s: int, limit: float) -> None:
    if entry.matched is None:
        st.info(text.literal(entry.note))
        return
    figure = matched_figure(entry.matched, s, limit, title(method, entry), HEIGHT)
    chart(method, figure, f"The estimate of {NAMES[method]}")
    score, detail = score_lines(entry)
    st.markdown(f"**{text.literal(score)}**  \n{text.literal(detail)}", text_alignment="center")
    if entry.note:
        st.caption(text.literal(entry.note), text_alignment="center")


def waits_for_a_button(method: str, scenario: Scenario) -> bool:
    return _is_slow_peer(method, scenario) and known(method, scenario) is None


def known(method: str, scenario: Scenario) -> MethodResult | None:
    entry: MethodResult | None = scheduler.cached(_job(method, scenario))
    return entry


def _as_answered(
    methods: Sequence[str], scenario: Scenario, waiting: Callable[[str, float | None], None]
) -> Iterator[tuple[str, MethodResult]]:
    """Yield each method's entry when it comes. `waiting` is told for how long one has run."""
    jobs = [_job(method, scenario, DELAY_EACH * place) for place, method in enumerate(methods)]
    method_of = {job.key: method for job, method in zip(jobs, methods, strict=True)}
    for ticket in as_finished(jobs, lambda ticket: waiting(method_of[ticket.job.key], ticket.age)):
        yield method_of[ticket.job.key], _entry(method_of[ticket.job.key], ticket)


def _entry(method: str, ticket: Ticket) -> MethodResult:
    try:
        entry: MethodResult = ticket.future.result()
    except PastCap as error:
        return MethodResult(f"{PEERS[method].name} was stopped: {error}.")
    except ValueError as error:
        return MethodResult(f"This could not be computed: {error}.")
    return entry


def _job(method: str, scenario: Scenario, delay: float = 0.0) -> Job[MethodResult]:
    queue = HEAVY if _is_slow_peer(method, scenario) else queue_of(scenario)
    caps = Caps(PEER_SECONDS) if method in PEERS else None
    work = partial(run_method, method, scenario)
    return Job(("entry", method, scenario), work, queue, delay=delay, caps=caps)


def _is_slow_peer(method: str, scenario: Scenario) -> bool:
    large = scenario.r * max(scenario.r, scenario.s) > MAX_UNASKED
    return method in PEERS and (large or PEERS[method].slow)
