"""The frames and curves along Home's sliders, sent to the browser as a worker finishes them."""

from collections.abc import AsyncIterator
from typing import Any

from sgica.features.stage.stream import prefetched
from sgica.features.workbench.record import plan_for
from sgica.runs.link import link_from


def prefetched_frames(query: dict[str, str]) -> AsyncIterator[str | dict[str, Any]]:
    return prefetched(plan_for(link_from(query.get("link", ""))))
