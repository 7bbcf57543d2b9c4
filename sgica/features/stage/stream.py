"""The trials of one attempt, sent to the browser beside Streamlit's own traffic."""

import asyncio
import secrets
from collections.abc import AsyncIterator
from functools import partial
from weakref import WeakKeyDictionary

from sgica.features.stage.trials import Record, moves_up_to, sample_trials, threshold_trials
from sgica.runs.link import EPSILON, C, link_from
from sgica.runs.parameters import Number
from sgica.runs.run import Run
from sgica.ui.jobs import BACKGROUND, Job, run_job
from sgica.ui.scheduler import result_of

# No link names a visitor's own data, so its runs go by tokens that only that visitor is given.
_tokens: WeakKeyDictionary[Run, str] = WeakKeyDictionary()


async def trials(query: dict[str, str]) -> AsyncIterator[Record]:
    scenario = link_from(query["link"]).scenario if "link" in query else None
    run = await result_of(run_job(scenario)) if scenario else _own_run(query.get("run", ""))
    last = len(run.trace.attempts) - 1
    index = int(Number(0, last, whole=True).read(query.get("attempt", "")))
    c = C.read(query["try_c"]) if "try_c" in query else None
    epsilon = EPSILON.read(query["try_eps"]) if "try_eps" in query else None

    if run.method.runs_scip:
        # It needs the run, and takes less time than sending that to a worker would.
        yield await asyncio.to_thread(threshold_trials, run, index, c, epsilon)
    if scenario:
        moves = moves_up_to(run, index)
        work = partial(sample_trials, scenario, run.started.method, moves, c, epsilon)
        yield await result_of(Job(("trials", scenario, moves, c, epsilon), work, BACKGROUND))


def token_of(run: Run) -> str:
    return _tokens.setdefault(run, secrets.token_urlsafe())


def _own_run(token: str) -> Run:
    for run, known in list(_tokens.items()):
        if secrets.compare_digest(known.encode(), token.encode()):
            return run
    raise ValueError("the run is no longer held")
