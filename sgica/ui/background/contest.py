"""The methods of the Compare page, each answered as soon as it is done."""

import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, wait
from functools import partial

from sgica.compare.contest import Entry, enter
from sgica.compare.peers import PEERS
from sgica.runs.scenario import Scenario
from sgica.ui.background import jobs, lanes
from sgica.ui.background.waiting import PROGRESS_EVERY

MAX_UNASKED = 120 * 120  # r · max(r, s): past this, every peer takes seconds
PEER_SECONDS = 30.0  # peers have no time limit of their own, so their worker is ended


def waits_for_a_button(method: str, at: Scenario) -> bool:
    return _lane(method, at) is lanes.PEERS and known(method, at) is None


def known(method: str, at: Scenario) -> Entry | None:
    entry: Entry | None = jobs.known(("entry", method, at))
    return entry


def entries(
    methods: Sequence[str], at: Scenario, waiting: Callable[[str, float | None], None]
) -> Iterator[tuple[str, Entry]]:
    """Yield each method's entry when it comes. `waiting` is told for how long one has run."""
    pending = []
    for method in methods:
        if (entry := known(method, at)) is not None:
            yield method, entry
        else:
            pending.append(method)
    asked: dict[str, jobs.Job] = {}
    while pending:
        # One at a time in each lane, so that other visitors' work gets its turn between them.
        for method in {_lane(method, at): method for method in reversed(pending)}.values():
            if method not in asked:
                work = partial(enter, method, at)
                asked[method] = jobs.ask(("entry", method, at), work, _lane(method, at))
        wait([job.future for job in asked.values()], PROGRESS_EVERY, FIRST_COMPLETED)
        for method, job in list(asked.items()):
            age = None if job.began is None else time.monotonic() - job.began
            if method in PEERS and (age or 0) > PEER_SECONDS and not job.future.done():
                job.wanted_until = 0
                entry = Entry(f"{PEERS[method].name} was stopped after {PEER_SECONDS:g} s.")
            elif not jobs.renewed(job).future.done():
                waiting(method, age)
                continue
            else:
                entry = _outcome(job)
            del asked[method]
            if entry is not None:
                pending.remove(method)
                yield method, entry


def _outcome(job: jobs.Job) -> Entry | None:
    """None if the job lapsed, and must be asked for again."""
    try:
        entry: Entry = job.future.result()
    except CancelledError:
        return None
    except ValueError as error:
        return Entry(f"This could not be computed: {error}.")
    return entry


def _lane(method: str, at: Scenario) -> lanes.Lane:
    large = at.r * max(at.r, at.s) > MAX_UNASKED
    if method not in PEERS:
        return lanes.LARGE if large else lanes.RUNS
    return lanes.PEERS if large or PEERS[method].slow else lanes.SOON
