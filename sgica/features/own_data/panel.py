"""Your data in the app: where it comes from, how it is read, and the result. All stays private."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from html import escape
from typing import Any

import streamlit as st

from sgica.arrays import Matrix
from sgica.drawing import palette
from sgica.drawing.estimate import estimate_figure
from sgica.features.own_data.figures import spectrum_figure
from sgica.features.own_data.loadings import LEGEND, Loadings, loadings
from sgica.features.own_data.spectrum import Spectrum, spectrum
from sgica.features.own_data.text import findings, request_for_n
from sgica.features.stage.text import VIEW_NAMES
from sgica.io import ReadError, ReadOptions, examples
from sgica.io.errors import quoted
from sgica.io.formats import FILE_TYPES
from sgica.io.guards.codes import NO_CODES
from sgica.io.limits import MAX_BYTES, MAX_VARIABLES
from sgica.io.options import DECIMALS, DELIMITERS, KINDS
from sgica.io.reader import read_briefly
from sgica.io.results import FOR_EXCEL, annotated_csv, results_csv
from sgica.io.weights import NO_WEIGHTS
from sgica.model.artefacts import Screening
from sgica.runs.link import N, S
from sgica.runs.parameters import Unusable
from sgica.runs.run import TIME_BUDGET, Run
from sgica.runs.saved import restored_run
from sgica.runs.scenario import Scenario
from sgica.runs.typed import plain_number
from sgica.scoring.samples import held_against
from sgica.solvers.deadline import Deadline
from sgica.ui import state, text
from sgica.ui.components import chart
from sgica.ui.jobs import Job, queue_for
from sgica.ui.session import OwnData, remembered, session, set_widget, watched, widget_value
from sgica.ui.uploads import Upload, upload_field
from sgica.ui.waiting import parsed, wait_for
from sgica.wording import listing

SOURCES = {
    "example": "An example",
    "real": "A real data set",
    "file": "A file",
    "paste": "Pasted text",
    "trace": "A saved trace",
}
OPTION_NAMES = {
    "kind": "It holds",
    "columns": "Columns",
    "weights": "Weights",
    "n": "n, samples",
    "transpose": "Transpose",
    "delimiter": "Separator",
    "decimal": "Decimal mark",
    "header": "Header row",
    "labels": "Row labels",
    "missing": "Missing values",
    "levels": "Levels",
    "sheet": "Sheet or array",
    "encoding": "Encoding",
}
_EXAMPLES = {"example": cache(examples.planted_example), "real": cache(examples.real_example)}

MAX_TABLE_BYTES = 2 * 8 * MAX_VARIABLES**2  # twice the largest matrix, to leave room for its names
MAX_RUN_BYTES = 800 * 10**6

LARGEST_INLINE = 100  # variables whose eigenvalues are not worth the trip to a worker
TABLE_ROWS, TABLE_SOURCES = 300, 20
TINT = 0.45  # the opacity of a loading of ±1


@dataclass(eq=False)
class Reading:
    data: OwnData
    solver: Scenario  # what the first run uses
    description: str
    notes: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # those that can be chosen
    warnings: tuple[str, ...] = ()
    screening: Screening = field(default_factory=Screening)  # empty unless it came as samples
    spectrum: Spectrum | None = None  # once it has been computed


@dataclass
class OwnDataState:
    readings: dict[tuple[Upload, ReadOptions | None], Reading] = field(default_factory=dict)
    running: tuple[str, Upload] | None = None  # the source and the file of the data on show


def choose_source() -> str:
    source: str = state.link().view.data or "example"
    st.radio(
        "Start from",
        SOURCES,
        format_func=SOURCES.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **state.bound("data", source),
    )
    return source


def run_on_data(reading: Reading, solver: Scenario, source: str, upload: Upload) -> None:
    remembered(OwnDataState).running = source, upload
    state.show_own_data(reading.data, solver, data=source)


def forget_what_has_gone(source: str, upload: Upload | None) -> None:
    """Once a file is removed or replaced, no page shows it any longer."""
    visitor = remembered(OwnDataState)
    if visitor.running and visitor.running[0] == source and visitor.running[1] != upload:
        visitor.running = None
        state.forget_own_data()
    if upload is None:
        visitor.readings = {
            (read, options): reading
            for (read, options), reading in visitor.readings.items()
            if visitor.running and read == visitor.running[1]
        }


def restore_after_reload(source: str, upload: Upload | None) -> None:
    """A link to one of our own examples brings it back. Any other says what it lacks."""
    link, visitor = state.link(), session()
    is_lost = link.view.own and visitor.own_data is None
    if is_lost and upload and link.view.data in _EXAMPLES:
        visitor.own_data = reading_of(upload, ReadOptions(), built_in=True).data
        remembered(OwnDataState).running = source, upload
    elif is_lost or (upload is None and "data" in visitor.opened):
        st.info("Your data is not kept in a link, or over a reload. Please bring it again.")
        state.correct(**vars(visitor.simulation) if is_lost else {}, own=False)


def bring(source: str) -> Upload | None:
    if source in _EXAMPLES:
        example = _EXAMPLES[source]()
        st.caption(text.literal(f"{example.about} {example.credit}"))
        return Upload(example.name, example.text.encode())
    if source == "paste":
        pasted = st.text_area("Paste a matrix or a table", height=140, **_kept("pasted", ""))
        return Upload("pasted text", pasted.encode(errors="replace")) if pasted.strip() else None

    label = "A trace saved from the Deflation page"
    if source == "file":
        label = f"{FILE_TYPES}; at most {MAX_VARIABLES:,} variables and {MAX_BYTES // 2**20} MB"
    return next(iter(upload_field(label, source)), None)


def owner_of(upload: Upload) -> str:
    """Each file keeps options of its own: those for one would misread another."""
    return f"{hash(upload):x}"


def read_options(owner: str) -> ReadOptions:
    def choice(name: str, options: Any, **more: Any) -> Any:
        return st.selectbox(
            OPTION_NAMES[name], options, None, placeholder="detect", **more, **_kept(name, owner)
        )

    def words(name: str, hint: str) -> str | None:
        return st.text_input(OPTION_NAMES[name], placeholder=hint, **_kept(name, owner)) or None

    with st.container(horizontal=True, gap="xsmall"):
        given = {"kind": choice("kind", KINDS)}
        typed_n = words("n", "detect")
    given["columns"] = words("columns", "all, or for example A1:O5,age")
    given["weights"] = words("weights", "a column of counts, if there is one")
    given["transpose"] = st.toggle("Transpose: each row is a variable", **_kept("flip", owner))
    with st.expander("More ways to read it"):
        given["delimiter"] = choice("delimiter", DELIMITERS)
        given["decimal"] = choice("decimal", DECIMALS)
        for name in ("header", "labels"):
            given[name] = choice(name, (True, False), format_func={True: "yes", False: "no"}.get)
        given["missing"] = (words("missing", "for example 98; 99") or "").split(";")
        given["levels"] = st.text_area(
            OPTION_NAMES["levels"],
            placeholder="one scale a line, for example poor, fair, good",
            height=68,
            **_kept("levels", owner),
        ).splitlines()
        given["sheet"] = words("sheet", "its name, in a workbook or a .mat file")
        given["encoding"] = words("encoding", "for example cp1252")
    return ReadOptions(**given, n=_sample_count(typed_n) if typed_n else None)


def _sample_count(typed: str) -> int:
    try:
        return int(replace(N, infinite=False).read(plain_number(typed, whole=True)))
    except Unusable as problem:
        raise ValueError(f"n must be {problem}, not {quoted(typed)}.") from None


def sources_field(owner: str, *, is_running: bool) -> int | None:
    """Once the data are on show, the link holds the number."""
    kept = _kept("n_sources", owner)
    if is_running:
        watched(kept["key"], state.link()["n_sources"], lambda told: state.change(n_sources=told))
    told: int | None = st.number_input(
        "Number of sources", 1, int(S.high), None, placeholder="detect", width=150, **kept
    )
    return told


def explain_refusal(error: ValueError, owner: str) -> None:
    """Name the option that settles it. Missing values and weights take one click."""
    option, codes = (error.option, error.values) if isinstance(error, ReadError) else (None, ())
    name = None if codes else OPTION_NAMES.get(option or "")
    hint = f" The option for this is **{name}**, in the sidebar." if name else ""
    st.error(f"This cannot be read: {text.literal(str(error))}{text.own_words(hint)}")
    if codes and option == "weights":
        with st.container(horizontal=True):
            label, chosen = f"Weigh the rows by {quoted(codes[0])}", (owner, codes[0])
            st.button(text.literal(label), type="primary", on_click=_set_weights, args=chosen)
            st.button("Each row is one sample", on_click=_set_weights, args=(owner, NO_WEIGHTS))
    elif codes:
        with st.container(horizontal=True):
            label, added = f"Treat {listing(codes, len(codes))} as missing", (owner, codes)
            st.button(text.literal(label), type="primary", on_click=_add_missing, args=added)
            st.button("Every number is meant", on_click=_add_missing, args=(owner, [NO_CODES]))


def _set_weights(owner: str, column: str) -> None:
    set_widget(_kept("weights", owner)["key"], column)


def _add_missing(owner: str, codes: Sequence[str]) -> None:
    key = _kept("missing", owner)["key"]
    set_widget(key, "; ".join(filter(None, [widget_value(key), *codes])))


def _kept(name: str, owner: str) -> dict[str, Any]:
    return {"key": f"data {owner} {name}", "persist_state": "session"}


def reading_of(upload: Upload, options: ReadOptions | None, *, built_in: bool = False) -> Reading:
    """Without options it is a saved trace. What cannot be read raises a ValueError."""
    if (upload, options) not in remembered(OwnDataState).readings:
        reading = _read_table(upload, options, built_in) if options else _read_trace(upload)
        remembered(OwnDataState).readings = {(upload, options): reading}  # only the latest is kept
    return remembered(OwnDataState).readings[upload, options]


def _read_table(upload: Upload, options: ReadOptions, built_in: bool) -> Reading:
    parse = partial(read_briefly, upload.content, upload.name, options)
    table = parse() if built_in else parsed((upload, options), parse, MAX_TABLE_BYTES)
    data = OwnData(upload.name, table.covariance, table.n, table.labels)
    solver, columns = Scenario(method="auto", seed=0), table.available_columns
    return Reading(
        data, solver, table.description, table.remarks, columns, table.warnings, table.screening
    )


def _read_trace(upload: Upload) -> Reading:
    parse = partial(restored_run, upload.content, MAX_VARIABLES)
    run, solver, problem = parsed(upload, parse, MAX_RUN_BYTES)
    data = OwnData(upload.name, run.trace.covariance, run.n, run.labels, problem, {solver: run})
    description = f"A trace of {len(run.trace):,} steps, by {run.method.phrase}."
    if problem:
        description += " It is of a simulation, whose truth is restored."
    return Reading(data, solver, description)


def show_spectrum(reading: Reading) -> Spectrum:
    data = reading.data
    waiting = st.container()
    if reading.spectrum is None:
        work = partial(_spectrum_in_time, data.covariance, data.n)
        if len(data.covariance) <= LARGEST_INLINE:
            reading.spectrum = work()
        else:
            job = Job((data, "spectrum"), work, queue_for(data.covariance.size), private=True)
            with waiting:
                reading.spectrum = wait_for(job, "Counting the sources")
    chart("own_spectrum", spectrum_figure(reading.spectrum, 250), reading.spectrum.line)
    text.paragraph(reading.spectrum.sentence, terms=False)
    return reading.spectrum


def _spectrum_in_time(covariance: Matrix, n: float | None) -> Spectrum:
    return spectrum(covariance, n, Deadline.after(TIME_BUDGET, time.thread_time))


def show_findings(run: Run, solver: Scenario, evidence: Spectrum, reading: Reading) -> None:
    labels = run.labels or tuple(map(str, range(run.started.r)))
    result, fit = held_against(reading.screening, run.trace.covariance, run.result, run.assessment)
    found = findings(result, fit, solver.method, solver.n_sources, labels)
    (st.success if found.is_finding and not found.doubts else st.warning)(
        text.literal(found.verdict)
        + "".join(f"  \n**Doubt:** {text.literal(doubt)}" for doubt in found.doubts)
    )
    # A trace has no columns to choose from, and no field for n either.
    if reading.columns and (request := request_for_n(run.n, result, evidence)):
        st.info(text.literal(f"{request} Its field is in the sidebar."))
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
        for page, label in VIEW_NAMES.items():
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
