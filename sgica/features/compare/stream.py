"""What Compare fetches: the ranking bar by bar, one method's Â, and the end of a run."""

import asyncio
from collections.abc import AsyncIterator
from dataclasses import replace
from functools import partial
from typing import Any

from sgica.features.compare.comparison import (
    OWN_METHODS,
    PEER_SECONDS,
    MethodResult,
    compared_scenario,
    is_slow,
    run_method,
)
from sgica.features.compare.peers import PEERS
from sgica.features.compare.record import bar_record, is_example, pair_record, waits_for_a_click
from sgica.features.compare.text import EXAMPLES, NAMES
from sgica.runs.link import link_from
from sgica.runs.parameters import Choice
from sgica.runs.scenario import Scenario
from sgica.ui.jobs import HEAVY, Job, queue_of, run_job
from sgica.ui.scheduler import result_of, scheduler
from sgica.workers import Caps, PastCap

DELAY_EACH = 0.3  # seconds, so that other visitors' work gets its turn between the methods


async def ranking(query: dict[str, str]) -> AsyncIterator[dict[str, Any]]:
    """Each method on the examples and on the link's problem, as soon as it has answered."""
    examples = [compared_scenario(example.scenario) for example in EXAMPLES.values()]
    wanted = [
        (method, scenario)
        for scenario in dict.fromkeys([*examples, _scenario_in(query)])
        for method in NAMES
        if not waits_for_a_click(method, scenario) or scheduler.cached(_job(method, scenario))
    ]
    wanted.sort(key=lambda pair: _takes_seconds(*pair))

    async def bar(place: int, method: str, scenario: Scenario) -> dict[str, Any]:
        return bar_record(method, scenario, await _entry(method, scenario, DELAY_EACH * place))

    tasks = [asyncio.create_task(bar(place, *pair)) for place, pair in enumerate(wanted)]
    try:
        for task in asyncio.as_completed(tasks):
            yield await task
    finally:
        for task in tasks:
            task.cancel()


async def estimate(query: dict[str, str]) -> AsyncIterator[dict[str, Any]]:
    """Asking for a slow method's Â is what starts it."""
    method, scenario = Choice(tuple(NAMES)).read(query.get("method", "")), _scenario_in(query)
    entry = await _entry(method, scenario)
    pair = await asyncio.to_thread(pair_record, method, scenario, entry)
    yield {"bar": bar_record(method, scenario, entry), "pair": pair}


async def last_step(query: dict[str, str]) -> AsyncIterator[int]:
    """The stage has to open there, to show how two pinned runs end."""
    method = Choice(OWN_METHODS).read(query.get("method", ""))
    run = await result_of(run_job(replace(_scenario_in(query), method=method)))
    yield len(run.trace) - 1


def _scenario_in(query: dict[str, str]) -> Scenario:
    return compared_scenario(link_from(query.get("link", "")).scenario)


def _takes_seconds(method: str, scenario: Scenario) -> bool:
    """On Gaussian sources, FastICA uses up all of its iterations."""
    hopeless = method == "fastica" and scenario.sources == "gaussian"
    return hopeless or is_slow(method, scenario)


async def _entry(method: str, scenario: Scenario, delay: float = 0.0) -> MethodResult:
    try:
        return await result_of(_job(method, scenario, delay))
    except PastCap as error:
        return MethodResult(f"{NAMES[method]} was stopped: {error}.")
    except ValueError as error:
        return MethodResult(f"This could not be computed: {error}.")


def _job(method: str, scenario: Scenario, delay: float = 0.0) -> Job[MethodResult]:
    return Job(
        ("entry", method, scenario),
        partial(run_method, method, scenario),
        HEAVY if waits_for_a_click(method, scenario) else queue_of(scenario),
        delay=delay,
        pinned=is_example(scenario),
        caps=Caps(PEER_SECONDS) if method in PEERS else None,
    )
