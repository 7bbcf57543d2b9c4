"""The Unmix widget on a page, and the visitor's own files for it."""

from dataclasses import dataclass, replace
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from sgica.arrays import Vector
from sgica.drawing.bundle import asset
from sgica.features.unmix.mixing import for_signals
from sgica.features.unmix.record import Packed
from sgica.features.unmix.stream import OwnFiles, files_by_token, source_set_of, unmix_job
from sgica.features.unmix.uploads import LIMITS, MAX_MEGABYTES, OwnSignals, decoded, read_files
from sgica.runs.link import Link, Medium, View, write_link
from sgica.ui import routes, state, text
from sgica.ui.components import Widget, mount
from sgica.ui.session import remembered
from sgica.ui.uploads import remove_all, upload_field, uploads
from sgica.ui.waiting import parsed, wait_for
from sgica.wording import listing

UNMIX = Widget("unmix", "features/unmix/web/mount.js", css=asset("features/unmix/web/unmix.css"))
FIELD = "signals"
OWN_RESULTS_KEPT = 4
MAX_SIGNAL_BYTES = 10**6


@dataclass
class UnmixState:
    own_files: OwnFiles | None = None


def unmix_figure(result: Packed) -> None:
    mount(UNMIX, {}, gzipped=result.content, follows=["stage"])


def own_files() -> OwnFiles | None:
    """New files are read here, and turn the page to their medium."""
    visitor, files = remembered(UnmixState), uploads(FIELD, several=True)
    if files != (visitor.own_files.uploads if visitor.own_files else ()):
        visitor.own_files = OwnFiles(files) if files else None
        state.correct(stage=None)
    if (own := visitor.own_files) is None:
        return None
    # Before any work on them, so that it is there even if that work fails.
    st.button("Forget my files", on_click=remove_all, args=(FIELD,))
    if own.read is None:
        media = signals_of(own).signals
        if media and state.link().view.medium not in media:
            state.correct(medium=next(iter(media)))
        _make_room_for(max(map(len, media.values()), default=0))
    return own


def _make_room_for(count: int) -> None:
    """A drawn A keeps its own number of sources."""
    scenario = state.link().scenario
    if scenario.s < count and scenario.mixing is None:
        state.change(s=count)


def upload_form(own: OwnFiles | None) -> None:
    text.section("Bring your own", f"{LIMITS} Only you can see them, and no link includes them.")
    upload_field(
        "Pictures or sounds",
        FIELD,
        several=True,
        type=["png", "jpg", "jpeg", "wav"],
        max_upload_size=MAX_MEGABYTES,
        label_visibility="collapsed",
    )
    if own is None:
        return
    signals, refusals = signals_of(own)
    for refusal in refusals:
        st.error(text.literal(refusal))
    link = state.link()
    in_use = signals.get(link.view.medium, ())[: link.scenario.s]
    idle = [signal for them in signals.values() for signal in them if signal not in in_use]
    for title, group in (("In use, above", in_use), ("Not in use", idle)):
        if group:
            st.caption(text.literal(f"{title}: {listing([it.name for it in group], most=8)}."))


def signals_of(own: OwnFiles) -> OwnSignals:
    if own.read is None:
        own.read = read_files(own.uploads, _decoded_in_worker)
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
