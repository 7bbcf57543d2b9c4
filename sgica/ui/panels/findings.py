"""The result on a visitor's own data, and the evidence for its number of sources."""

import time
from functools import partial
from html import escape

import streamlit as st

from sgica.arrays import Matrix
from sgica.drawing import palette
from sgica.drawing.estimate import estimate_figure
from sgica.features.own_data.figures import spectrum_figure
from sgica.features.own_data.loadings import LEGEND, Loadings, loadings
from sgica.features.own_data.spectrum import Spectrum, spectrum
from sgica.features.own_data.text import findings
from sgica.io.results import FOR_EXCEL, annotated_csv, results_csv
from sgica.runs.run import TIME_BUDGET, Run
from sgica.runs.scenario import Scenario
from sgica.scoring.difficulty import with_difficulty_doubt
from sgica.solvers.deadline import Deadline
from sgica.ui import text
from sgica.ui.components import chart
from sgica.ui.jobs import Job, queue_for
from sgica.ui.session import OwnData, Reading
from sgica.ui.waiting import wait_for

VIEWS = {"covariance": "Covariance", "cones": "Cones", "l_sets": "L sets", "deflation": "Deflation"}
LARGEST_INLINE = 100  # variables whose eigenvalues are not worth the trip to a worker
TABLE_ROWS, TABLE_SOURCES = 300, 20
TINT = 0.45  # the opacity of a loading of ±1


def show_spectrum(data: OwnData) -> Spectrum:
    if data.spectrum is None:
        work = partial(_spectrum_in_time, data.covariance, data.n)
        if len(data.covariance) <= LARGEST_INLINE:
            data.spectrum = work()
        else:
            job = Job((data, "spectrum"), work, queue_for(data.covariance.size), private=True)
            data.spectrum = wait_for(job, "Counting the sources")
    chart("own_spectrum", spectrum_figure(data.spectrum, 250), data.spectrum.line)
    text.paragraph(data.spectrum.sentence, terms=False)
    return data.spectrum


def _spectrum_in_time(covariance: Matrix, n: float | None) -> Spectrum:
    return spectrum(covariance, n, Deadline.after(TIME_BUDGET, time.thread_time))


def show_findings(run: Run, solver: Scenario, evidence: Spectrum, reading: Reading) -> None:
    labels = run.labels or tuple(map(str, range(run.started.r)))
    result = with_difficulty_doubt(run.result, run.trace.covariance, reading.data.shares_of_yes)
    found = findings(result, run.assessment, solver.method, solver.n_sources, labels)
    (st.success if found.is_finding and not found.doubts else st.warning)(
        text.literal(found.verdict)
        + "".join(f"  \n**Doubt:** {text.literal(doubt)}" for doubt in found.doubts)
    )
    for sentence in (found.answer, *found.notes):
        text.paragraph(sentence, terms=False)

    table = loadings(run.result.mixing, run.trace.covariance, labels)
    if run.result.mixing.size:
        with (
            st.container() if found.shows_columns else st.expander("Show the columns all the same")
        ):
            _show_table(table)
        if (picture := st.expander("Â as a picture", key="picture", on_change="rerun")).open:
            with picture:
                chart("own_estimate", estimate_figure(run, -1, 340), "The estimated mixing matrix")

    notes = [LEGEND, *reading.warnings, *found.lines(), *evidence.lines()]
    files = {
        ("Â and D", "result"): lambda: results_csv(run.result, labels).encode(FOR_EXCEL),
        ("Loadings and doubts", "loadings"): lambda: annotated_csv(table.rows(), notes),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for (label, stem), content in files.items():
            name = f"sgica-{stem}.csv"
            st.download_button(f"{text.literal(label)} as CSV", content, name, on_click="ignore")
    with st.container(horizontal=True, gap="xsmall"):
        for page, label in VIEWS.items():
            st.page_link(f"pages/{page}.py", label=text.literal(label), icon="➡️")


def _show_table(table: Loadings) -> None:
    header, *rows, footer = table.rows(TABLE_ROWS, TABLE_SOURCES)
    body = []
    for i, (label, *entries, explained) in enumerate(rows):
        begins = ' class="begins"' if i and table.homes[i] != table.homes[i - 1] else ""
        name = f'<th scope="row" title="{escape(label)}">{escape(label)}</th>'
        body.append(f"<tr{begins}>{name}{''.join(map(_cell, entries))}<td>{explained}</td></tr>")
    head, foot = ("".join(f"<th>{cell}</th>" for cell in row) for row in (header, footer))
    st.html(
        '<div class="loadings" tabindex="0"><table aria-label="Loadings">'
        f"<thead><tr>{head}</tr></thead><tbody>{''.join(body)}</tbody>"
        f"<tfoot><tr>{foot}</tr></tfoot></table></div>"
    )
    r, k = table.values.shape
    cut = ""
    if r > TABLE_ROWS or k > TABLE_SOURCES:
        cut = f" Here are {len(rows):,} rows and {len(header) - 2} sources. The download has all."
    st.caption(text.literal(f"{LEGEND} Orange is positive, and blue negative.{cut}"))


def _cell(entry: str) -> str:
    if not entry:
        return "<td></td>"
    hue = palette.NEGATIVE if entry.startswith("-") else palette.POSITIVE
    tint = palette.translucent(hue, round(TINT * min(abs(float(entry)), 1), 2))
    return f'<td style="background:{tint}">{entry.replace("-", "−")}</td>'
