"""Unmix's work. Results on the built-in sources are shared, and a visitor's own stay theirs."""

import secrets
from collections.abc import AsyncIterator, Hashable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from weakref import WeakValueDictionary

from sgica.features.unmix.mixing import CHANGES, for_signals, observe
from sgica.features.unmix.record import Packed, packed
from sgica.features.unmix.sources import SourceSet
from sgica.features.unmix.uploads import OwnSignals
from sgica.features.verdict.stream import DataSource, experiments
from sgica.runs.link import Link, View, link_from
from sgica.runs.scenario import OPENING
from sgica.ui.jobs import HEAVY, PAGES, Job

MOST_SIGNALS = 200  # r + s, past which it is heavy: each holds all its samples


@dataclass(eq=False)
class OwnFiles:
    """Pictures and sounds that one visitor brought. Like `OwnData`, they are in no shared cache."""

    uploads: tuple[tuple[str, bytes], ...]  # names and contents
    read: OwnSignals | None = None
    results: dict[Hashable, Packed] = field(default_factory=dict)
    token: str = field(default_factory=secrets.token_hex)


# How a request for experiments finds a session's signals. An entry goes when its session does.
files_by_token: WeakValueDictionary[str, OwnFiles] = WeakValueDictionary()


def unmix_job(link: Link, source_set: SourceSet) -> Job[Packed]:
    """Links that differ only in what this page ignores have one key."""
    scenario = replace(for_signals(link.scenario), r=link.scenario.r, s=link.scenario.s)
    key = ("unmix", scenario, source_set.medium, source_set.gaussian, link.view.shuffle)
    work = partial(packed, scenario, source_set, shuffle=link.view.shuffle)
    return Job(key, work, PAGES if scenario.r + scenario.s <= MOST_SIGNALS else HEAVY)


def opening_job() -> Job[Packed]:
    """Worth doing in advance: most of its time goes to importing scikit-learn."""
    return replace(unmix_job(Link(OPENING), SourceSet()), pinned=True)


def unmix_explanation(query: dict[str, str]) -> AsyncIterator[dict[str, Any]]:
    """The verdict's experiments, run on the very signals that the page shows."""
    link, token = link_from(query.get("link", "")), query.get("token", "")
    if (own := files_by_token.get(token)) is None and token:
        raise ValueError("the server no longer holds your files")
    source_set = source_set_of(link.view, own)
    name = (source_set.medium, source_set.gaussian, token)
    data_source = DataSource(name, partial(observe, source_set), CHANGES)
    return experiments(for_signals(link.scenario), query, data_source)


def source_set_of(view: View, own: OwnFiles | None) -> SourceSet:
    signals = own.read.signals.get(view.medium, ()) if own and own.read else ()
    return SourceSet(view.medium, view.gaussian, signals)
