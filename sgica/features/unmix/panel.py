"""The Unmix widget on a page, and the visitor's own files for it."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from sgica.arrays import Vector
from sgica.drawing.bundle import asset, script
from sgica.features.unmix.mixing import for_signals
from sgica.features.unmix.record import Packed
from sgica.features.unmix.stream import OwnFiles, files_by_token, source_set_of, unmix_job
from sgica.features.unmix.uploads import LIMITS, MAX_MEGABYTES, OwnSignals, decoded, read_files
from sgica.runs.link import Link, Medium, View, read_value, write_link
from sgica.ui import routes, state, text
from sgica.ui.components import mount
from sgica.ui.session import remembered, widget_value
from sgica.ui.waiting import parsed, wait_for
from sgica.wording import listing

OWN_RESULTS_KEPT = 4
MAX_SIGNAL_BYTES = 10**6


@dataclass
class UnmixState:
    own_files: OwnFiles | None = None
    uploaders_emptied: int = 0  # only a new key empties Streamlit's uploader


def unmix_figure(result: Packed, stage: int | None) -> None:
    """The signals and the stage travel apart, so that a new stage does not resend the first."""
    mount(
        "sgica_stage",
        js=asset("features/unmix/web/link_step.js"),
        key="stage",
        data={"stage": stage},
    )
    mount(
        "sgica_unmix",
        js=script("features/unmix/web/in_streamlit.js"),
        html='<div class="unmix-slot"></div>',
        css=asset("features/unmix/web/unmix.css"),
        key="unmix",
        data=result.content,
        on_controls_change=lambda: follow_controls(widget_value("unmix").get("controls")),
    )


def follow_controls(controls: Any) -> None:
    if not isinstance(controls, dict):
        return
    link = state.link().with_values(stage=None)
    for name in ("medium", "gaussian", "shuffle", "stage"):
        if (value := controls.get(name)) is not None:
            link, _ = read_value(link, name, str(int(value) if isinstance(value, bool) else value))
    state.open_link(link)


def own_files() -> OwnFiles | None:
    """New files are read here, and turn the page to their medium."""
    if (own := remembered(UnmixState).own_files) is None:
        return None
    # Before any work on them, so that it is there even if that work fails.
    st.button("Forget my files", on_click=_forget_files)
    if own.read is None:
        media = signals_of(own).signals
        if media and state.link().view.medium not in media:
            state.correct(medium=next(iter(media)))
    return own


def upload_form(own: OwnFiles | None) -> None:
    key = f"own files {remembered(UnmixState).uploaders_emptied}"

    def keep() -> None:
        uploads = tuple((file.name, file.getvalue()) for file in widget_value(key))
        remembered(UnmixState).own_files = OwnFiles(uploads) if uploads else None
        state.change()

    text.section("Bring your own", f"{LIMITS} Only you can see them, and no link includes them.")
    st.file_uploader(
        "Pictures or sounds",
        type=["png", "jpg", "jpeg", "wav"],
        accept_multiple_files=True,
        max_upload_size=MAX_MEGABYTES,
        label_visibility="collapsed",
        key=key,
        on_change=keep,
    )
    if own is None:
        return
    signals, refusals = signals_of(own)
    for refusal in refusals:
        st.error(text.literal(refusal))
    if names := [signal.name for them in signals.values() for signal in them]:
        st.caption(text.literal(f"In use, above: {listing(names, most=8)}."))


def _forget_files() -> None:
    remembered(UnmixState).own_files = None
    remembered(UnmixState).uploaders_emptied += 1


def signals_of(own: OwnFiles) -> OwnSignals:
    if own.read is None:
        own.read = read_files(own.uploads, _decoded_in_worker)
        own.uploads = ()
    return own.read


def _decoded_in_worker(medium: Medium, content: bytes) -> Vector:
    return parsed(content, partial(decoded, medium, content), MAX_SIGNAL_BYTES)


def result_for(link: Link, own: OwnFiles | None) -> Packed:
    source_set = source_set_of(link.view, own)
    job = unmix_job(link, source_set)
    if own is None or not source_set.own:
        return wait_for(job, "Unmixing")
    if job.key not in own.results:
        private = replace(job, key=(own.token, job.key), private=True)
        own.results[job.key] = wait_for(private, "Unmixing")
        for stale in list(own.results)[:-OWN_RESULTS_KEPT]:
            del own.results[stale]
    return own.results[job.key]


def explanation_url(link: Link, own: OwnFiles | None) -> str:
    view = View(medium=link.view.medium, gaussian=link.view.gaussian)
    query = {"link": urlencode(write_link(Link(for_signals(link.scenario), view)))}
    if own and source_set_of(view, own).own:
        files_by_token[own.token] = own
        query["token"] = own.token
    return f"{routes.url('unmix')}?{urlencode(query)}"
