"""A verdict's experiments, sent to the browser round by round, so that no picture waits."""

from collections.abc import AsyncIterator, Callable, Collection, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from sgica.model.problem import Problem
from sgica.runs.causes import KINDS, find_causes
from sgica.runs.changes import Kind
from sgica.runs.link import link_from
from sgica.runs.luck import SEEDS, setting_of, try_seeds
from sgica.runs.parameters import Number
from sgica.runs.scenario import Scenario
from sgica.runs.trials import Trials
from sgica.ui.background import jobs, lanes
from sgica.ui.background.waiting import result_of
from sgica.views.explanation import CausesView, causes_view, luck_view

LARGEST_UNASKED = 200 * 200  # r · max(r, s)
# Seconds of processor time. Short rounds come first, and a long one holds up no short ones.
UNASKED_ROUNDS = ((0.3, lanes.SOON), (1.2, lanes.SOON), (3.0, lanes.SLOW))
LUCK_ASKED, CAUSES_ASKED = 10.0, 20.0  # for each press of the button
MAX_PRESSES = 10


class Progress(NamedTuple):
    view: CausesView | None  # None if the run worked
    outcomes: dict[Scenario, bool] | None  # to go on from; None when all is done


class Subject(NamedTuple):
    """What is experimented on. The defaults stand for the explorer's simulation."""

    name: Hashable = None
    observe: Callable[[Scenario], Problem] = Scenario.problem
    kinds: Collection[Kind] = KINDS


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
            more_seeds = partial(_more_seeds, subject, setting, seeds, for_luck)
            seeds = await ask(("luck", subject.name, setting, index), more_seeds)
            yield {"luck": luck_view(at, seeds)}
        if progress.outcomes is not None:
            more_changes = partial(_more_changes, subject, at, progress.outcomes, for_causes)
            progress = await ask(("causes", subject.name, at, index), more_changes)
            yield {"causes": progress.view}
    if (None in seeds or progress.outcomes is not None) and presses < MAX_PRESSES:
        yield {"offer": _offer(None in seeds, progress.outcomes is not None, bool(rounds))}


def _offer(seeds: bool, changes: bool, begun: bool) -> str:
    seconds = (LUCK_ASKED if seeds else 0) + (CAUSES_ASKED if changes else 0)
    what = "Find out why" if changes else "Try other seeds"
    return f"{'Go on' if begun else what}, for up to {seconds:.0f} s of processor time"


def _more_seeds(
    subject: Subject, setting: Scenario, so_far: tuple[bool | None, ...], seconds: float
) -> tuple[bool | None, ...]:
    known = {replace(setting, seed=k): it for k, it in enumerate(so_far) if it is not None}
    return try_seeds(setting, Trials(seconds, known, subject.observe))


def _more_changes(
    subject: Subject, at: Scenario, outcomes: dict[Scenario, bool], seconds: float
) -> Progress:
    trials = Trials(seconds, outcomes, subject.observe)
    if (works := trials.works(at)) is not False:
        return Progress(None, None if works else trials.outcomes)
    view = causes_view(find_causes(at, trials, subject.kinds))
    return Progress(view, trials.outcomes if trials.out_of_time else None)
