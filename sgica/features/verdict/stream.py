"""A verdict's experiments, sent to the browser round by round, so that no picture waits."""

from collections.abc import AsyncIterator, Callable, Collection, Hashable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sgica.arrays import Indices
from sgica.features.verdict.advice import CausesView, causes_view, seeds_view
from sgica.model.problem import Problem
from sgica.runs.causes import KINDS, Kind, find_causes
from sgica.runs.link import link_from
from sgica.runs.parameters import Number
from sgica.runs.scenario import Scenario
from sgica.runs.trials import SEEDS, Trials, setting_of, try_seeds
from sgica.ui.jobs import BACKGROUND, Job, run_job
from sgica.ui.scheduler import result_of, scheduler

LARGEST_UNASKED = 200 * 200  # r · max(r, s)
UNASKED_ROUNDS = (0.3, 1.2, 3.0)  # seconds of processor time
LONGEST_SHORT_ROUND = 1.2
SHARE_FOR_SEEDS = 0.25  # of a failed run's experiments. One that worked needs no others
# In a crowd, a short round is put back by this many seconds for each nonzero of A.
DELAY_A_NONZERO = 0.015
# A long round is put back by this many, and a short one by no more.
LONGEST_DELAY = 15.0
SEEDS_ASKED, CAUSES_ASKED = 10.0, 20.0  # for each press of the button
MAX_PRESSES = 10


class Progress(NamedTuple):
    view: CausesView | None  # None if the run worked
    outcomes: dict[Scenario, bool] | None  # to go on from; None when all is done


class DataSource(NamedTuple):
    """What is experimented on. The defaults stand for the explorer's simulation."""

    name: Hashable = None
    observe: Callable[[Scenario], Problem] = Scenario.problem
    kinds: Collection[Kind] = KINDS


def more_seeds(
    data_source: DataSource, setting: Scenario, so_far: tuple[bool | None, ...], seconds: float
) -> tuple[bool | None, ...]:
    known = {
        replace(setting, seed=k): worked for k, worked in enumerate(so_far) if worked is not None
    }
    return try_seeds(setting, Trials(seconds, known, data_source.observe))


def more_changes(
    data_source: DataSource,
    scenario: Scenario,
    missed: Indices | None,
    outcomes: dict[Scenario, bool],
    seconds: float,
) -> Progress:
    trials = Trials(seconds, outcomes, data_source.observe)
    if (works := trials.works(scenario)) is not False:
        return Progress(None, None if works else trials.outcomes)
    view = causes_view(find_causes(scenario, trials, data_source.kinds, missed))
    return Progress(view, trials.outcomes if trials.out_of_time else None)


def explanation(query: dict[str, str]) -> AsyncIterator[dict[str, Any]]:
    return experiments(link_from(query.get("link", "")).scenario, query, DataSource())


async def experiments(
    scenario: Scenario, query: dict[str, str], data_source: DataSource
) -> AsyncIterator[dict[str, Any]]:
    presses = int(Number(0, MAX_PRESSES, whole=True).read(query.get("presses", "0")))
    small = scenario.r * max(scenario.r, scenario.s) <= LARGEST_UNASKED
    rounds = [(seconds, seconds) for seconds in UNASKED_ROUNDS if small]
    rounds += [(SEEDS_ASKED, CAUSES_ASKED)] * presses

    setting = setting_of(scenario)
    run = None if data_source.name else scheduler.cached(run_job(scenario))
    seeds: tuple[bool | None, ...] = (None,) * len(SEEDS)
    worked = bool(run and run.succeeded)
    known = {scenario: False} if run else {}
    missed = np.flatnonzero(run.truth.score.missed) if run and run.truth else None
    progress = Progress(None, None if worked else known)
    for index, (for_seeds, for_causes) in enumerate(rounds):
        short = for_causes <= LONGEST_SHORT_ROUND
        job = partial(Job, queue=BACKGROUND, short=short)
        # Whoever has pressed the button is waiting for the answer, and is not put back.
        if not presses:
            delay = _delay(scenario, worked) if short else LONGEST_DELAY
            job = partial(job, delay=delay if run else 0.0, timely=True)
        if None in seeds:
            work = partial(more_seeds, data_source, setting, seeds, for_seeds)
            seeds = await result_of(job(("otherSeeds", data_source.name, setting, index), work))
            yield {"otherSeeds": seeds_view(scenario, seeds)}
        if progress.outcomes is not None:
            changes = partial(
                more_changes, data_source, scenario, missed, progress.outcomes, for_causes
            )
            progress = await result_of(job(("causes", data_source.name, scenario, index), changes))
            yield {"causes": progress.view}
    if (None in seeds or progress.outcomes is not None) and presses < MAX_PRESSES:
        yield {"offer": _offer(None in seeds, progress.outcomes is not None, bool(rounds))}


def _delay(scenario: Scenario, worked: bool) -> float:
    """In a crowd, the least work goes first: that on an A with few nonzeros."""
    work = scenario.r * scenario.s * scenario.theta * (SHARE_FOR_SEEDS if worked else 1)
    return min(DELAY_A_NONZERO * work, LONGEST_DELAY)


def _offer(seeds: bool, changes: bool, begun: bool) -> str:
    seconds = (SEEDS_ASKED if seeds else 0) + (CAUSES_ASKED if changes else 0)
    what = "Find out why" if changes else "Try other seeds"
    return f"{'Go on' if begun else what}, for up to {seconds:.0f} s of processor time"
