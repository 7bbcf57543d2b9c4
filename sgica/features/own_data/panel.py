"""Where a visitor's data comes from, and how it is to be read. All of it stays in their session."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import streamlit as st

from sgica.io import ReadError, ReadOptions, examples
from sgica.io.errors import quoted
from sgica.io.formats import FILE_TYPES
from sgica.io.guards.codes import NO_CODES
from sgica.io.limits import MAX_BYTES, MAX_VARIABLES
from sgica.io.options import DECIMALS, DELIMITERS, KINDS
from sgica.io.weights import NO_WEIGHTS
from sgica.runs.link import S
from sgica.ui import state, text
from sgica.ui.session import Upload, session, show, widget_value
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


def choose_source() -> str:
    source: str = st.radio(
        "Start from",
        SOURCES,
        format_func=SOURCES.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        **_kept("source", ""),
    )
    return source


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

    def keep() -> None:
        # The uploader forgets its file when the visitor looks at another page.
        file = widget_value(f"upload {source}")
        session().uploads[source] = file and Upload(file.name, file.getvalue())

    st.file_uploader(text.literal(label), key=f"upload {source}", on_change=keep)
    return session().uploads.get(source)


def read_options(source: str) -> ReadOptions:
    """Each source keeps options of its own: those for one file would misread another."""

    def choice(name: str, options: Any, **more: Any) -> Any:
        return st.selectbox(
            OPTION_NAMES[name], options, None, placeholder="detect", **more, **_kept(name, source)
        )

    def words(name: str, hint: str) -> str | None:
        return st.text_input(OPTION_NAMES[name], placeholder=hint, **_kept(name, source)) or None

    with st.container(horizontal=True, gap="xsmall"):
        given = {"kind": choice("kind", KINDS)}
        given["n"] = st.number_input(
            OPTION_NAMES["n"], 2, 10**12, None, placeholder="detect", **_kept("n", source)
        )
    given["columns"] = words("columns", "all, or for example A1:O5,age")
    given["weights"] = words("weights", "a column of counts, if there is one")
    given["transpose"] = st.toggle("Transpose: each row is a variable", **_kept("flip", source))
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
            **_kept("levels", source),
        ).splitlines()
        given["sheet"] = words("sheet", "its name, in a workbook or a .mat file")
        given["encoding"] = words("encoding", "for example cp1252")
    return ReadOptions(**given)


def sources_field(source: str, *, is_running: bool) -> int | None:
    """Once the data are on show, the link holds the number."""
    kept = _kept("n_sources", source)
    if is_running:
        key = show(kept["key"], state.link().scenario.n_sources)
        kept["on_change"] = lambda: state.change(n_sources=widget_value(key))
    told: int | None = st.number_input(
        "Number of sources", 1, int(S.high), None, placeholder="detect", width=150, **kept
    )
    return told


def explain_refusal(error: ValueError, source: str) -> None:
    """Name the option that settles it. Missing values and weights take one click."""
    option, codes = (error.option, error.values) if isinstance(error, ReadError) else (None, ())
    name = None if codes else OPTION_NAMES.get(option or "")
    hint = f" The option for this is **{name}**, in the sidebar." if name else ""
    st.error(f"This cannot be read: {text.literal(str(error))}{text.own_words(hint)}")
    if codes and option == "weights":
        with st.container(horizontal=True):
            label, chosen = f"Weigh the rows by {quoted(codes[0])}", (source, codes[0])
            st.button(text.literal(label), type="primary", on_click=_set_weights, args=chosen)
            st.button("Each row is one sample", on_click=_set_weights, args=(source, NO_WEIGHTS))
    elif codes:
        with st.container(horizontal=True):
            label, added = f"Treat {listing(codes, len(codes))} as missing", (source, codes)
            st.button(text.literal(label), type="primary", on_click=_add_missing, args=added)
            st.button("Every number is meant", on_click=_add_missing, args=(source, [NO_CODES]))


def _set_weights(source: str, column: str) -> None:
    show(_kept("weights", source)["key"], column)


def _add_missing(source: str, codes: Sequence[str]) -> None:
    key = _kept("missing", source)["key"]
    show(key, "; ".join(filter(None, [widget_value(key), *codes])))


def _kept(name: str, source: str) -> dict[str, Any]:
    return {"key": f"data {source} {name}", "persist_state": "session"}
