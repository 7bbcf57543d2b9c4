"""Gives jobs to workers, shares them between visitors, and drops those that nobody waits for.

Every worker runs at the server's own priority, so other programs cannot starve it. It is the
scheduler that holds background work back, and only while the server itself is busy with pages.
"""

import asyncio
import threading
import time
from collections.abc import Hashable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sgica.allocator import release_freed_memory
from sgica.caches import Cache
from sgica.ui.jobs import BACKGROUND, CORES, HEAVY, PAGES, QUEUES, Job
from sgica.workers import Answer, Worker, WorkerDied

PATIENCE = 3.0  # seconds for which a job outlasts its page, whose rerun may ask for it again
BACKLOG_SHARE = 0.2  # of the time, for which a background job runs even while pages are backed up
LOAD_MEMORY = 2.0  # seconds over which the pages under way are averaged
IDLE_SECONDS = 120.0  # after which a spare worker gives its memory back
KEPT_WORKERS = 2
CHECK_EVERY = 0.2  # seconds

_Result = TypeVar("_Result")


class Dropped(ValueError):
    """The job was not finished: nobody waited for it, or the server is stopping."""


@dataclass(eq=False)
class Slot:
    """A worker, with what the scheduler knows of it. It serves any queue."""

    untrusted: bool
    worker: Worker | None = None  # the first job starts it
    functions: set[Any] = field(default_factory=set)  # it has run them, and has their imports
    idle_since: float = 0.0


@dataclass(eq=False)
class Ticket:
    """A job that has been asked for."""

    job: Job[Any]
    turn: float  # the earliest goes first
    future: Future[Any] = field(default_factory=Future)
    began: float | None = None
    slot: Slot | None = None  # while it runs
    waiters: int = 0
    wanted_until: float = 0.0  # even without waiters
    dropped: bool = False

    @property
    def age(self) -> float | None:
        """Seconds since it began, or None while it waits in its queue."""
        return None if self.began is None else time.monotonic() - self.began

    def is_wanted(self) -> bool:
        return self.waiters > 0 or time.monotonic() < self.wanted_until


class Scheduler:
    def __init__(self) -> None:
        self.caches = {queue: Cache(queue.cache_bytes) for queue in QUEUES}
        self._tickets: dict[Hashable, Ticket] = {}
        self._waiting: list[Ticket] = []
        self._running: list[Ticket] = []
        self._idle: list[Slot] = []  # the latest to finish is last
        self._reruns = 0
        self._usual_pages = 0.0  # `_pages`, averaged over the last few seconds
        self._held_until = 0.0  # the background is, if pages are backed up
        self._stopped = False
        self._lock = threading.RLock()
        self._threads = ThreadPoolExecutor(sum(queue.workers for queue in QUEUES))
        self._supervisor: threading.Thread | None = None

    def cached(self, job: Job[Any]) -> Any:
        """The cached result, or None. Of a batch, it holds only the entry for the job's key."""
        found = {} if job.private else self.caches[job.queue].among([job.key])
        return (found or None) if job.batch else found.get(job.key)

    @contextmanager
    def wanting(self, jobs: Iterable[Job[Any]], patience: float) -> Iterator[list[Ticket]]:
        """Start or join these jobs. They are wanted in the block, and `patience` seconds more.

        One that has begun always gets `PATIENCE`, since ending it costs its worker.
        """
        with self._lock:
            tickets = [self._ticket_for(job) for job in jobs]
            for ticket in tickets:
                ticket.waiters += 1
            self._start_jobs()
        try:
            yield tickets
        finally:
            with self._lock:
                for ticket in tickets:
                    ticket.waiters -= 1
                    more = patience if ticket.began is None else max(patience, PATIENCE)
                    ticket.wanted_until = max(ticket.wanted_until, time.monotonic() + more)

    @contextmanager
    def rerun(self) -> Iterator[None]:
        """Count a page's script as load on the server."""
        self._count_reruns(1)
        try:
            yield
        finally:
            self._count_reruns(-1)

    @contextmanager
    def rerun_asleep(self) -> Iterator[None]:
        """A script that waits for a job is no load. The job is."""
        self._count_reruns(-1)
        try:
            yield
        finally:
            self._count_reruns(1)

    def stop(self) -> None:
        """End every worker. All who wait, or ask later, get `Dropped`."""
        with self._lock:
            self._stopped = True
            for ticket in self._waiting + self._running:
                self._drop(ticket)
            idle, self._idle = self._idle, []
        for slot in idle:
            _close(slot)

    def _count_reruns(self, change: int) -> None:
        with self._lock:
            self._reruns += change
            if change < 0:
                self._start_jobs()

    def _ticket_for(self, job: Job[Any]) -> Ticket:
        if ticket := self._tickets.get(job.key):
            if ticket.future.done():  # it finished between two of a page's looks
                self._forget(ticket)
            return ticket
        ticket = Ticket(job, time.monotonic() + job.delay)
        if (result := self.cached(job)) is not None:
            ticket.future.set_result(result)
        elif self._stopped:
            ticket.future.set_exception(self._dropped())
        else:
            self._tickets[job.key] = ticket
            self._waiting.append(ticket)
            if self._supervisor is None:
                self._supervisor = threading.Thread(target=self._supervise, daemon=True)
                self._supervisor.start()
        return ticket

    def _start_jobs(self) -> None:
        refused = set()  # in a crowd a hundred jobs wait, and those of a kind get the same answer
        # Background jobs come last, since they make way for whatever starts before them.
        for ticket in sorted(self._waiting, key=lambda t: (t.job.queue is BACKGROUND, t.turn)):
            kind = ticket.job.queue.name, ticket.job.short
            if not ticket.is_wanted():
                self._drop(ticket)
            elif kind in refused or not self._may_start(ticket.job):
                refused.add(kind)
            else:
                self._waiting.remove(ticket)
                self._running.append(ticket)
                ticket.began, ticket.slot = time.monotonic(), self._slot_for(ticket.job)
                self._threads.submit(self._carry_out, ticket, ticket.slot)

    def _may_start(self, job: Job[Any]) -> bool:
        beside = [ticket.job for ticket in self._running if ticket.job.queue is job.queue]
        short = sum(other.short for other in beside)
        if len(beside) >= job.queue.workers or (job.short and short >= CORES):
            return False
        if not job.short and len(beside) - short >= max(job.queue.workers - 1, 1):
            return False
        if job.queue is not BACKGROUND:
            return True
        if self._usual_pages > CORES:  # a gap between two pages is then no sign of a free core
            return not beside and time.monotonic() > self._held_until
        if self._reruns + len(self._running) < CORES:
            return True
        # No core is free. The background still gets one job, and a short one beside a long one.
        if short or (beside and not job.short):
            return False
        return self._pages() <= CORES or time.monotonic() > self._held_until

    def _pages(self) -> int:
        """The scripts and the jobs that are under way for a page."""
        return self._reruns + sum(ticket.job.queue is PAGES for ticket in self._running)

    def _slot_for(self, job: Job[Any]) -> Slot:
        """Best is a worker that has done such work before: scikit-learn takes seconds to import."""
        function = getattr(job.work, "func", job.work)
        fitting = [s for s in self._idle if s.untrusted == job.untrusted]
        if fitting:
            slot = max(reversed(fitting), key=lambda slot: function in slot.functions)
            self._idle.remove(slot)
        else:
            slot = Slot(job.untrusted)
        slot.functions.add(function)
        return slot

    def _carry_out(self, ticket: Ticket, slot: Slot) -> None:
        job = ticket.job
        outcome: Answer | Exception
        try:
            if not job.private:
                self.caches[job.queue].make_room()
            if job.queue is HEAVY:
                release_freed_memory()
            outcome = self._answer(ticket, slot)
            if job.batch:
                for key, value in outcome.value.items():
                    self.caches[job.queue].put(key, value)
            elif job.pinned:
                self.caches[job.queue].pin(job.key, outcome.value)
            elif not job.private:
                self.caches[job.queue].put(job.key, *outcome)
        except Exception as error:
            outcome = self._dropped() if ticket.dropped else error
        if ticket.dropped or not (slot.worker and slot.worker.can_go_on()):
            _close(slot)  # before the page wakes, and needs memory of its own
        with self._lock:
            self._running.remove(ticket)
            ticket.slot, slot.idle_since = None, time.monotonic()
            if job.queue is BACKGROUND:
                self._held_until = time.monotonic() + (ticket.age or 0) * (1 / BACKLOG_SHARE - 1)
            if ticket.dropped:  # perhaps only just now
                _close(slot)
            if slot.worker:
                self._idle.append(slot)
            self._finish(ticket, outcome)
            self._start_jobs()

    def _answer(self, ticket: Ticket, slot: Slot) -> Answer:
        if slot.worker is not None:
            with suppress(WorkerDied):  # earlier work may be to blame, so a new worker tries too
                return slot.worker.run(ticket.job.work, ticket.job.caps)
        if not ticket.dropped:
            slot.worker = Worker()
        if ticket.dropped or slot.worker is None:  # it may be dropped while its worker starts
            raise self._dropped()
        return slot.worker.run(ticket.job.work, ticket.job.caps)

    def _finish(self, ticket: Ticket, outcome: Answer | Exception) -> None:
        if isinstance(outcome, Exception):
            ticket.future.set_exception(outcome)
        else:
            ticket.future.set_result(outcome.value)
        # What no cache holds is kept for a page that is between two looks.
        is_cached = isinstance(outcome, Answer) and not ticket.job.private
        if is_cached or ticket.waiters:
            self._forget(ticket)

    def _drop(self, ticket: Ticket) -> None:
        ticket.dropped = True
        self._forget(ticket)
        if ticket.slot is None:
            self._waiting.remove(ticket)
            ticket.future.set_exception(self._dropped())
        elif worker := ticket.slot.worker:
            worker.kill()

    def _forget(self, ticket: Ticket) -> None:
        if self._tickets.get(ticket.job.key) is ticket:
            del self._tickets[ticket.job.key]

    def _dropped(self) -> Dropped:
        return Dropped("the server is stopping" if self._stopped else "nobody waited for it")

    def _supervise(self) -> None:
        while not self._stopped:
            time.sleep(CHECK_EVERY)
            for slot in self._tidy():
                _close(slot)

    def _tidy(self) -> list[Slot]:
        """Do what the passing of time asks for. Return the workers that are no longer needed."""
        with self._lock:
            self._usual_pages += (self._pages() - self._usual_pages) * CHECK_EVERY / LOAD_MEMORY
            for ticket in [ticket for ticket in self._tickets.values() if not ticket.is_wanted()]:
                if ticket.future.done():
                    self._forget(ticket)
                elif not (ticket.slot and ticket.job.short):
                    self._drop(ticket)
            self._start_jobs()
            # The latest workers stay, so that the first click after a long talk is quick.
            latest = [slot for slot in self._idle if not slot.untrusted][-KEPT_WORKERS:]
            long_ago = time.monotonic() - IDLE_SECONDS
            spare = [s for s in self._idle if s.idle_since < long_ago and s not in latest]
            self._idle = [slot for slot in self._idle if slot not in spare]
            return spare


def _close(slot: Slot) -> None:
    worker, slot.worker = slot.worker, None
    if worker:
        worker.close()


scheduler = Scheduler()


async def result_of(job: Job[_Result]) -> _Result:
    """How a stream waits. If the browser hangs up, the job leaves its queue at once."""
    finished, loop = asyncio.Event(), asyncio.get_running_loop()

    def tell(_: Any) -> None:
        if not loop.is_closed():
            loop.call_soon_threadsafe(finished.set)

    with scheduler.wanting([job], patience=0) as (ticket,):
        if not ticket.future.done():
            # Not `asyncio.wrap_future`, whose cancelling would cancel the job for all who share it.
            ticket.future.add_done_callback(tell)
            await finished.wait()
    result: _Result = ticket.future.result()
    return result
