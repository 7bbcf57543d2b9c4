"""A verdict's experiments, sent to the browser round by round, so that no picture waits."""

from collections.abc import AsyncIterator
from functools import partial
from typing import Any

from sgica.runs.link import link_from
from sgica.runs.luck import SEEDS, setting_of
from sgica.runs.parameters import Number
from sgica.runs.scenario import Scenario
from sgica.ui.background import jobs, lanes
from sgica.ui.background.waiting import result_of
from sgica.views.explanation import luck_view
from sgica.views.rounds import Progress, Subject, more_changes, more_seeds

LARGEST_UNASKED = 200 * 200  # r · max(r, s)
# Seconds of processor time. Short rounds come first, and a long one holds up no short ones.
UNASKED_ROUNDS = ((0.3, lanes.SOON), (1.2, lanes.SOON), (3.0, lanes.SLOW))
LUCK_ASKED, CAUSES_ASKED = 10.0, 20.0  # for each press of the button
MAX_PRESSES = 10


def explanation(query: dict[str, str]) -> AsyncIterator[dict[str, Any]]:
    return experiments(link_from(query.get("link", "")).scenario, query, Subject())


async def experiments(
    at: Scenario, query: dict[str, str], subject: Subject
) -> AsyncIterator[dict[str, Any]]:
    presses = int(Number(0, MAX_PRESSES, whole=True).read(query.get("presses", "0")))
    small = at.r * max(at.r, at.s) <= LARGEST_UNASKED
    rounds = [(seconds, seconds, lane) for seconds, lane in UNASKED_ROUNDS if small]
    rounds += [(LUCK_ASKED, CAUSES_ASKED, lanes.SLOW)] * presses

    setting, run = setting_of(at), None if subject.name else jobs.known(at)
    seeds: tuple[bool | None, ...] = (None,) * len(SEEDS)
    progress = Progress(None, {at: run.succeeded} if run else {})
    if run and run.succeeded:
        progress = Progress(None, None)
    for index, (for_luck, for_causes, lane) in enumerate(rounds):
        ask = partial(result_of, lane=lane, brief=for_causes < CAUSES_ASKED)
        if None in seeds:
            luck = partial(more_seeds, subject, setting, seeds, for_luck)
            seeds = await ask(("luck", subject.name, setting, index), luck)
            yield {"luck": luck_view(at, seeds)}
        if progress.outcomes is not None:
            changes = partial(more_changes, subject, at, progress.outcomes, for_causes)
            progress = await ask(("causes", subject.name, at, index), changes)
            yield {"causes": progress.view}
    if (None in seeds or progress.outcomes is not None) and presses < MAX_PRESSES:
        yield {"offer": _offer(None in seeds, progress.outcomes is not None, bool(rounds))}


def _offer(seeds: bool, changes: bool, begun: bool) -> str:
    seconds = (LUCK_ASKED if seeds else 0) + (CAUSES_ASKED if changes else 0)
    what = "Find out why" if changes else "Try other seeds"
    return f"{'Go on' if begun else what}, for up to {seconds:.0f} s of processor time"
