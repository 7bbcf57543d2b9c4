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

# More than four cores are not used, since more workers would cost more memory than they save time.
CORES = min(max(cpu_count(), 2), 4)
# Work on a matrix with more entries than this takes seconds, and much memory.
LARGE = 400 * 400

Prepare: TypeAlias = Callable[[Run, Link], object]
_Result = TypeVar("_Result")


class Queue(NamedTuple):
    name: str  # says why a job belongs in it
    workers: int  # how many of its jobs may run at once
    cache_bytes: int  # the budget for its cached results


PAGES = Queue("a page cannot be drawn without it", CORES + 1, 100 * 10**6)
HEAVY = Queue("it takes much memory or many seconds", 1, 150 * 10**6)
BACKGROUND = Queue("it fills in a page that is already drawn", CORES + 1, 40 * 10**6)
QUEUES = (PAGES, HEAVY, BACKGROUND)


@dataclass(frozen=True)
class Job(Generic[_Result]):
    """Jobs with the same key are the same work, which is done once for all who ask."""

    key: Hashable
    # It is pickled, so it must be a module's function, or a `partial` of one.
    work: Callable[[], _Result]
    queue: Queue
    _: KW_ONLY
    # A short job takes a second or so at most. Once begun, it is finished even if nobody waits.
    short: bool = False
    # The job takes its turn as if it had been asked for this many seconds later.
    delay: float = 0.0
    # A timely job is worth most in its first seconds. If there are too many to do, taking the
    # oldest first would make every one late. So the newest goes first.
    timely: bool = False
    # A private job is about a visitor's own data, so its result enters no cache.
    private: bool = False
    # A pinned job is one that every class asks for, so its result is never forgotten.
    pinned: bool = False
    # A batch returns a dict, whose entries are cached one by one under their own keys.
    batch: bool = False
    caps: Caps | None = None
    # An untrusted job parses an upload, so it gets a worker that does no other kind of work.
    untrusted: bool = False


def queue_for(entries: int) -> Queue:
    """The queue for work that a page waits for, on a matrix with this many entries."""
    return HEAVY if entries > LARGE else PAGES


def run_job(
    scenario: Scenario, prepare: Prepare | None = None, *, pinned: bool = False
) -> Job[Run]:
    """The job of running a scenario.

    The same worker then calls `prepare`, to do what the page would do next: see `Run.prepared`.
    """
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
