"""Unmix's work. Results on the built-in sources are shared, and a visitor's own stay theirs."""

import math
from collections.abc import AsyncIterator, Callable, Hashable
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode
from weakref import WeakValueDictionary

from sgica.runs.link import Link, View, link_from, write_link
from sgica.runs.scenario import OPENING
from sgica.ui import routes
from sgica.ui.background import jobs, lanes
from sgica.ui.background.explanations import experiments
from sgica.ui.background.waiting import wait_for
from sgica.ui.shell.session import OwnFiles
from sgica.unmix.mixing import CHANGES, for_signals, observe
from sgica.unmix.sources import Material
from sgica.unmix.uploads import OwnSignals, read_files
from sgica.views.rounds import Subject
from sgica.widgets.unmix.packing import Packed, packed

LARGEST_QUICK = 200  # r + s: each holds all its samples
OWN_RESULTS_KEPT = 4

# How a request for experiments finds a session's signals. An entry goes when its session does.
_by_token: WeakValueDictionary[str, OwnFiles] = WeakValueDictionary()


def signals_of(own: OwnFiles) -> OwnSignals:
    if own.read is None:
        work = partial(read_files, [(upload.name, upload.content) for upload in own.uploads])
        own.read = wait_for(own.token, work, lanes.RUNS, "Reading your files", private=True)
        own.uploads = ()
    return own.read


def result_for(link: Link, own: OwnFiles | None) -> Packed:
    material, at = _material(link.view, own), link.scenario
    key, work = _job(link, material)
    lane = lanes.RUNS if at.r + at.s <= LARGEST_QUICK else lanes.LARGE
    if own is None or not material.own:
        return wait_for(key, work, lane, "Unmixing")
    if key not in own.results:
        own.results[key] = wait_for((own.token, key), work, lane, "Unmixing", private=True)
        for stale in list(own.results)[:-OWN_RESULTS_KEPT]:
            del own.results[stale]
    return own.results[key]


def prepare_opening() -> None:
    """Most of the first result's time goes to importing scikit-learn. No visitor need wait."""
    jobs.ask(*_job(Link(OPENING), Material()), lanes.PEERS).wanted_until = math.inf


def explanation_url(link: Link, own: OwnFiles | None) -> str:
    view = View(medium=link.view.medium, gaussian=link.view.gaussian)
    query = {"link": urlencode(write_link(Link(for_signals(link.scenario), view)))}
    if own and _material(view, own).own:
        _by_token[own.token] = own
        query["token"] = own.token
    return f"{routes.url('unmix')}?{urlencode(query)}"


def unmix_explanation(query: dict[str, str]) -> AsyncIterator[dict[str, Any]]:
    """The verdict's experiments, run on the very signals that the page shows."""
    link, token = link_from(query.get("link", "")), query.get("token", "")
    if (own := _by_token.get(token)) is None and token:
        raise ValueError("the server no longer holds your files")
    material = _material(link.view, own)
    name = (material.medium, material.gaussian, token)
    subject = Subject(name, partial(observe, material), CHANGES)
    return experiments(for_signals(link.scenario), query, subject)


def _material(view: View, own: OwnFiles | None) -> Material:
    signals = own.read.signals.get(view.medium, ()) if own and own.read else ()
    return Material(view.medium, view.gaussian, signals)


def _job(link: Link, material: Material) -> tuple[Hashable, Callable[[], Packed]]:
    """Links that differ only in what this page ignores have one key."""
    at = replace(for_signals(link.scenario), r=link.scenario.r, s=link.scenario.s)
    key = ("unmix", at, material.medium, material.gaussian, link.view.shuffle)
    return key, partial(packed, at, material, shuffle=link.view.shuffle)
