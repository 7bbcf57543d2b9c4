"""Unmix's work. Results on the built-in sources are shared, and a visitor's own stay theirs."""

from collections.abc import AsyncIterator
from dataclasses import replace
from functools import partial
from typing import Any
from urllib.parse import urlencode
from weakref import WeakValueDictionary

from sgica.arrays import Vector
from sgica.features.unmix.mixing import CHANGES, for_signals, observe
from sgica.features.unmix.sources import Material
from sgica.features.unmix.uploads import OwnSignals, decoded, read_files
from sgica.features.verdict.stream import experiments
from sgica.runs.link import Link, Medium, View, link_from, write_link
from sgica.ui import routes
from sgica.ui.background.uploads import parsed
from sgica.ui.jobs import HEAVY, PAGES, Job
from sgica.ui.session import OwnFiles
from sgica.ui.waiting import wait_for
from sgica.views.rounds import Subject
from sgica.widgets.unmix.packing import Packed, packed

MOST_SIGNALS = 200  # r + s, past which it is heavy: each holds all its samples
OWN_RESULTS_KEPT = 4
MAX_SIGNAL_BYTES = 10**6

# How a request for experiments finds a session's signals. An entry goes when its session does.
_by_token: WeakValueDictionary[str, OwnFiles] = WeakValueDictionary()


def signals_of(own: OwnFiles) -> OwnSignals:
    if own.read is None:
        own.read = read_files(own.uploads, _decoded_in_worker)
        own.uploads = ()
    return own.read


def _decoded_in_worker(medium: Medium, content: bytes) -> Vector:
    return parsed(content, partial(decoded, medium, content), MAX_SIGNAL_BYTES)


def result_for(link: Link, own: OwnFiles | None) -> Packed:
    material = _material(link.view, own)
    job = unmix_job(link, material)
    if own is None or not material.own:
        return wait_for(job, "Unmixing")
    if job.key not in own.results:
        private = replace(job, key=(own.token, job.key), private=True)
        own.results[job.key] = wait_for(private, "Unmixing")
        for stale in list(own.results)[:-OWN_RESULTS_KEPT]:
            del own.results[stale]
    return own.results[job.key]


def unmix_job(link: Link, material: Material) -> Job[Packed]:
    """Links that differ only in what this page ignores have one key."""
    scenario = replace(for_signals(link.scenario), r=link.scenario.r, s=link.scenario.s)
    key = ("unmix", scenario, material.medium, material.gaussian, link.view.shuffle)
    work = partial(packed, scenario, material, shuffle=link.view.shuffle)
    return Job(key, work, PAGES if scenario.r + scenario.s <= MOST_SIGNALS else HEAVY)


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
