"""A piece of work for a worker process, and the three queues in which it can wait."""

from collections.abc import Callable, Hashable
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from joblib import cpu_count

from sgica.runs.link import Link
from sgica.runs.run import TIME_BUDGET, Run, run_scenario
from sgica.runs.scenario import Scenario
from sgica.solvers.methods import METHODS
from sgica.workers import Caps

CORES = min(max(cpu_count(), 2), 4)  # more workers would cost more memory than they save time
LARGE = 400 * 400  # entries of a matrix, past which work on it takes seconds and much memory

Prepare: TypeAlias = Callable[[Run, Link], object]
_Result = TypeVar("_Result")


class Queue(NamedTuple):
    name: str
    workers: int  # jobs at once. Of several workers, one is always left for short jobs
    cache_bytes: int  # for its results


PAGES = Queue("a page cannot be drawn without it", CORES + 1, 100 * 10**6)
HEAVY = Queue("it takes much memory or many seconds", 1, 150 * 10**6)
BACKGROUND = Queue("it fills in a page that is already drawn", CORES + 1, 40 * 10**6)
QUEUES = (PAGES, HEAVY, BACKGROUND)


@dataclass(frozen=True)
class Job(Generic[_Result]):
    """Jobs with the same key are the same work, which is done once for all who ask."""

    key: Hashable
    work: Callable[[], _Result]  # it must bear pickling, as a `partial` of a function does
    queue: Queue
    _: KW_ONLY
    short: bool = False  # a second or so at most. Once begun, it is finished even if nobody waits
    delay: float = 0.0  # seconds. It takes its turn as if it had come this much later
    private: bool = False  # it is about a visitor's own data, so its result enters no cache
    pinned: bool = False  # every class asks for it, so its result is never forgotten
    batch: bool = False  # its result is a dict, whose entries are cached one by one
    caps: Caps | None = None
    untrusted: bool = False  # it parses an upload, and so gets a worker that does nothing else


def queue_for(entries: int) -> Queue:
    """For a page that waits for work on a matrix of this size."""
    return HEAVY if entries > LARGE else PAGES


def run_job(
    scenario: Scenario, prepare: Prepare | None = None, *, pinned: bool = False
) -> Job[Run]:
    """If the run is new, its worker also does what the page would do next: see `Run.prepared`."""
    work = partial(_prepared_run, scenario, TIME_BUDGET, prepare)
    return Job(scenario, work, queue_of(scenario), short=is_short(scenario), pinned=pinned)


def _prepared_run(scenario: Scenario, seconds: float, prepare: Prepare | None) -> Run:
    run = run_scenario(scenario, seconds)
    if prepare:
        run.prepared[prepare] = prepare(run, Link(scenario))
    return run


def queue_of(scenario: Scenario) -> Queue:
    return queue_for(scenario.r * max(scenario.r, scenario.s))


def is_short(scenario: Scenario) -> bool:
    """The paper's method soon gives up, so it need not wait behind one that searches."""
    simple = METHODS[scenario.method].as_published and scenario.sources == "gaussian"
    return simple and queue_of(scenario) is PAGES
