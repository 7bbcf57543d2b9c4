"""The Unmix widget on a page, and the visitor's own files for it."""

from typing import Any

import streamlit as st

from sgica.drawing.bundle import asset, script
from sgica.features.unmix.stream import signals_of
from sgica.features.unmix.uploads import LIMITS, MAX_MEGABYTES
from sgica.runs.link import read_value
from sgica.ui import state, text
from sgica.ui.mount import mount
from sgica.ui.session import OwnFiles, Upload, session, widget_value
from sgica.widgets.unmix.packing import Packed
from sgica.wording import listing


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
    if (own := session().own_files) is None:
        return None
    # Before any work on them, so that it is there even if that work fails.
    st.button("Forget my files", on_click=_forget_files)
    if own.read is None:
        media = signals_of(own).signals
        if media and state.link().view.medium not in media:
            state.correct(medium=next(iter(media)))
    return own


def upload_form(own: OwnFiles | None) -> None:
    key = f"own files {session().uploaders_emptied}"

    def keep() -> None:
        uploads = tuple(Upload(file.name, file.getvalue()) for file in widget_value(key))
        session().own_files = OwnFiles(uploads) if uploads else None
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
    session().own_files = None
    session().uploaders_emptied += 1
