"""A scene's picture, which the browser fetches by its link. The lecturer's words stay there."""

import json
from collections.abc import AsyncIterator
from functools import partial

from sgica.talks.file import Place, place_of
from sgica.talks.staging import Stager
from sgica.ui.jobs import Job, queue_of
from sgica.ui.scheduler import result_of


async def staged_scene(query: dict[str, str]) -> AsyncIterator[str]:
    place = place_of(query.get("link", ""))
    yield await result_of(Job(place, partial(_staged, place), queue_of(place.link.scenario)))


def _staged(place: Place) -> str:
    return json.dumps(Stager().stage(place)._asdict(), separators=(",", ":"))
