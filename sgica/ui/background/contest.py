"""The methods of the Compare page, each answered as soon as it is done."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from sgica.features.compare.comparison import Entry, enter
from sgica.features.compare.peers import PEERS
from sgica.runs.scenario import Scenario
from sgica.ui.background.runs import queue_of
from sgica.ui.jobs import HEAVY, Job
from sgica.ui.scheduler import Ticket, scheduler
from sgica.ui.waiting import as_finished
from sgica.workers import Caps, PastCap

MAX_UNASKED = 120 * 120  # r · max(r, s): past this, every peer takes seconds
PEER_SECONDS = 30.0  # of processor time. Peers have no limit of their own, so their worker is ended
DELAY_EACH = 1.0  # seconds, so that other visitors' work gets its turn between the methods


def waits_for_a_button(method: str, scenario: Scenario) -> bool:
    return _is_slow_peer(method, scenario) and known(method, scenario) is None


def known(method: str, scenario: Scenario) -> Entry | None:
    entry: Entry | None = scheduler.known(_job(method, scenario))
    return entry


def entries(
    methods: Sequence[str], scenario: Scenario, waiting: Callable[[str, float | None], None]
) -> Iterator[tuple[str, Entry]]:
    """Yield each method's entry when it comes. `waiting` is told for how long one has run."""
    jobs = [_job(method, scenario, DELAY_EACH * place) for place, method in enumerate(methods)]
    method_of = {job.key: method for job, method in zip(jobs, methods, strict=True)}
    for ticket in as_finished(jobs, lambda ticket: waiting(method_of[ticket.job.key], ticket.age)):
        yield method_of[ticket.job.key], _entry(method_of[ticket.job.key], ticket)


def _entry(method: str, ticket: Ticket) -> Entry:
    try:
        entry: Entry = ticket.future.result()
    except PastCap as error:
        return Entry(f"{PEERS[method].name} was stopped: {error}.")
    except ValueError as error:
        return Entry(f"This could not be computed: {error}.")
    return entry


def _job(method: str, scenario: Scenario, delay: float = 0.0) -> Job[Entry]:
    queue = HEAVY if _is_slow_peer(method, scenario) else queue_of(scenario)
    caps = Caps(PEER_SECONDS) if method in PEERS else None
    work = partial(enter, method, scenario)
    return Job(("entry", method, scenario), work, queue, delay=delay, caps=caps)


def _is_slow_peer(method: str, scenario: Scenario) -> bool:
    large = scenario.r * max(scenario.r, scenario.s) > MAX_UNASKED
    return method in PEERS and (large or PEERS[method].slow)
