"""Gives jobs to workers, shares them between visitors, and drops those that nobody waits for.

Asking for a `Job` gives a `Ticket`, which all who ask for the same job share. The ticket waits
until its queue has room. It then gets a `Slot`, which holds a worker process, and a thread that
waits for the answer. One more thread looks five times a second for what is no longer wanted.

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
from sgica.workers import MAX_KEPT_BYTES, Answer, Worker, WorkerDied

# A job is kept for this many seconds after its page stops waiting, since a rerun may ask again.
PATIENCE = 3.0
# Even while pages are queued, a background job runs for this share of the time.
LEAST_BACKGROUND_SHARE = 0.2
# A timely job gives way to newer ones for this many seconds, and then moves up like any other.
LONGEST_GIVING_WAY = 15.0
# The load of pages is averaged over about this many seconds.
LOAD_MEMORY = 2.0
# A worker that has been idle for this many seconds is ended, to give its memory back.
IDLE_SECONDS = 120.0
# A heavy job needs the memory of idle workers. Those beyond this count, with its own, are ended.
MOST_WORKERS_WITH_HEAVY = CORES + 3
# So is any worker that holds more than this after its job.
MAX_KEPT_BYTES_WITH_HEAVY = 200 * 10**6
# This many idle workers stay all the same, so that the first click after a long talk is quick.
KEPT_WORKERS = 2
CHECK_EVERY = 0.2  # seconds

_Result = TypeVar("_Result")


class Dropped(ValueError):
    """The job was not finished: nobody waited for it, or the server is stopping."""


@dataclass(eq=False)
class Slot:
    """A worker, with what the scheduler knows of it. It serves any queue."""

    untrusted: bool
    # The process is started by the slot's first job.
    worker: Worker | None = None
    # The worker has run these functions, so it has already imported what they need.
    functions: set[Any] = field(default_factory=set)
    idle_since: float = 0.0


@dataclass(eq=False)
class Ticket:
    """A job that has been asked for."""

    job: Job[Any]
    asked: float = field(default_factory=time.monotonic)
    future: Future[Any] = field(default_factory=Future)
    began: float | None = None
    slot: Slot | None = None  # while it runs
    waiters: int = 0
    wanted_until: float = 0.0  # until this time, it is kept even if nobody waits
    dropped: bool = False

    @property
    def age(self) -> float | None:
        """Seconds since it began, or None while it waits in its queue."""
        return None if self.began is None else time.monotonic() - self.began

    def turn(self, now: float) -> float:
        """Of the jobs that wait, the one with the earliest turn starts first."""
        turn = self.asked + self.job.delay
        if self.job.timely:
            # A job that has waited w seconds is w ahead of a new one. Adding 2w puts it w behind.
            turn += 2 * min(now - self.asked, LONGEST_GIVING_WAY)
        return turn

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
        # This is `_page_load`, averaged over the last few seconds.
        self._average_page_load = 0.0
        # While pages are queued, background jobs wait until this time.
        self._background_waits_until = 0.0
        self._stopped = False
        self._lock = threading.RLock()
        self._threads = ThreadPoolExecutor(sum(queue.workers for queue in QUEUES))
        self._supervisor: threading.Thread | None = None

    def cached(self, job: Job[Any]) -> Any:
        """The cached result, or None. For a batch, it is a dict with just the job's own key."""
        found = {} if job.private else self.caches[job.queue].among([job.key])
        if not found:
            return None
        return found if job.batch else found[job.key]

    @contextmanager
    def wanting(self, jobs: Iterable[Job[Any]], patience: float) -> Iterator[list[Ticket]]:
        """Start these jobs, or join those who already wait for them.

        They count as wanted during the `with` block, and for `patience` seconds after it. One that
        has begun gets at least `PATIENCE`, since stopping it means ending its worker.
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
        """Stop counting a page's script as load while it waits for a job, which counts instead."""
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
            if ticket.future.done():
                # It finished while its page was rerunning, and was kept only to be handed over.
                self._forget(ticket)
            return ticket
        ticket = Ticket(job)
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
        # In a crowd a hundred jobs wait. Once one is refused, others of its kind need not be asked.
        refused = set()
        now = time.monotonic()
        # Background jobs come last, since they make way for whatever starts before them.
        for ticket in sorted(self._waiting, key=lambda t: (t.job.queue is BACKGROUND, t.turn(now))):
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
        running = [ticket.job for ticket in self._running if ticket.job.queue is job.queue]
        if not _has_room(job, running):
            return False
        return job.queue is not BACKGROUND or self._may_start_in_background(job, running)

    def _may_start_in_background(self, job: Job[Any], running: list[Job[Any]]) -> bool:
        """Whether pages can spare the time. `running` holds the background jobs under way."""
        has_waited_enough = time.monotonic() > self._background_waits_until
        if self._average_page_load > CORES:
            # Under such a load, a gap between two pages is no sign of a free core.
            return not running and has_waited_enough
        if self._reruns + len(self._running) < CORES:
            return True
        # No core is free. The background still gets one job, or a short one beside long ones.
        is_only_short_job = job.short and not any(other.short for other in running)
        if running and not is_only_short_job:
            return False
        return self._page_load() <= CORES or has_waited_enough

    def _page_load(self) -> int:
        """How many scripts and jobs are under way for pages."""
        return self._reruns + sum(ticket.job.queue is PAGES for ticket in self._running)

    def _slot_for(self, job: Job[Any]) -> Slot:
        """Take an idle worker, or else a new one.

        One that has done such work before is best, since scikit-learn takes seconds to import.
        """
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
        """Run the job, and hand over its result or its error. This has a thread of its own."""
        job = ticket.job
        outcome: Answer | Exception
        try:
            if not job.private:
                self.caches[job.queue].make_room()
            if job.queue is HEAVY:
                release_freed_memory()
            outcome = self._answer(ticket, slot)
            self._cache(job, outcome)
        except Exception as error:
            outcome = self._dropped() if ticket.dropped else error
        most_bytes = MAX_KEPT_BYTES_WITH_HEAVY if self._is_beside_heavy(ticket) else MAX_KEPT_BYTES
        if ticket.dropped or not (slot.worker and slot.worker.can_go_on(most_bytes)):
            # End the worker before the page wakes, since the page needs memory of its own.
            _close(slot)

        with self._lock:
            self._running.remove(ticket)
            ticket.slot = None
            slot.idle_since = time.monotonic()
            if job.queue is BACKGROUND:
                pause = (ticket.age or 0) * (1 / LEAST_BACKGROUND_SHARE - 1)
                self._background_waits_until = time.monotonic() + pause
            if ticket.dropped:
                # It may have been dropped after the check above, before the lock was taken.
                _close(slot)
            if slot.worker:
                self._idle.append(slot)
            self._finish(ticket, outcome)
            self._start_jobs()

    def _is_beside_heavy(self, ticket: Ticket) -> bool:
        with self._lock:
            return any(other is not ticket and other.job.queue is HEAVY for other in self._running)

    def _cache(self, job: Job[Any], answer: Answer) -> None:
        cache = self.caches[job.queue]
        if job.batch:
            for key, value in answer.value.items():
                cache.put(key, value)
        elif job.pinned:
            cache.pin(job.key, answer.value)
        elif not job.private:
            cache.put(job.key, answer.value, answer.size)

    def _answer(self, ticket: Ticket, slot: Slot) -> Answer:
        if slot.worker is not None:
            # If a used worker dies, its earlier work may be to blame. So a new one tries again.
            with suppress(WorkerDied):
                return slot.worker.run(ticket.job.work, ticket.job.caps)
        if not ticket.dropped:
            slot.worker = Worker()
        # The job may have been dropped while its worker was starting.
        if ticket.dropped or slot.worker is None:
            raise self._dropped()
        return slot.worker.run(ticket.job.work, ticket.job.caps)

    def _finish(self, ticket: Ticket, outcome: Answer | Exception) -> None:
        if isinstance(outcome, Exception):
            ticket.future.set_exception(outcome)
        else:
            ticket.future.set_result(outcome.value)
        # A page that is rerunning will ask again. If no cache holds the outcome, the ticket must.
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
        """Drop and start jobs as time passes. Return the workers that are no longer needed."""
        with self._lock:
            gap = self._page_load() - self._average_page_load
            self._average_page_load += gap * CHECK_EVERY / LOAD_MEMORY
            self._drop_unwanted()
            self._start_jobs()
            return self._take_spare_slots()

    def _drop_unwanted(self) -> None:
        unwanted = [ticket for ticket in self._tickets.values() if not ticket.is_wanted()]
        for ticket in unwanted:
            # A short job that is running may finish, since a new worker would cost more.
            may_finish = ticket.slot is not None and ticket.job.short
            if ticket.future.done():
                self._forget(ticket)
            elif not may_finish:
                self._drop(ticket)

    def _take_spare_slots(self) -> list[Slot]:
        kept = [slot for slot in self._idle if not slot.untrusted][-KEPT_WORKERS:]
        long_ago = time.monotonic() - IDLE_SECONDS
        spare = [slot for slot in self._idle if slot.idle_since < long_ago and slot not in kept]
        if any(ticket.job.queue is HEAVY for ticket in self._running):
            surplus = len(self._idle) + len(self._running) - MOST_WORKERS_WITH_HEAVY
            spare = list({*spare, *self._idle[: max(surplus, 0)]})
        self._idle = [slot for slot in self._idle if slot not in spare]
        return spare


def _has_room(job: Job[Any], running: list[Job[Any]]) -> bool:
    """Whether the job's queue can take it, beside those of its jobs that are `running`."""
    if len(running) >= job.queue.workers:
        return False
    short_jobs = sum(other.short for other in running)
    if job.short:
        return short_jobs < CORES
    # Long jobs leave one worker for short ones, unless the queue has only one.
    long_jobs = len(running) - short_jobs
    return long_jobs < max(job.queue.workers - 1, 1)


def _close(slot: Slot) -> None:
    worker, slot.worker = slot.worker, None
    if worker:
        worker.close()


scheduler = Scheduler()


async def result_of(job: Job[_Result]) -> _Result:
    """Wait for a job, as a stream does. If the browser hangs up, it leaves its queue at once."""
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
