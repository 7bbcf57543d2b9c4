"""Carrying out a sweep: in this process, in workers on this machine, or on a Dask cluster."""

import logging
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import islice
from queue import SimpleQueue
from typing import Any

from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.search import Task, carry_out, task_count, task_of
from sgica.features.sweeps.sweep import Sweep
from sgica.workers import Worker

CONNECT_SECONDS = 10
CHECK_EVERY = 1.0  # seconds without a result
MAX_SUBMITTED = 1000  # enough to keep a cluster busy, without flooding its scheduler

_Submit = Callable[[Task], Future[list[Outcome]]]


def run_sweep(
    sweep: Sweep,
    known: Mapping[int, Outcome] | None = None,
    numbers: Iterable[int] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    say: Callable[[str], None] = print,
) -> Generator[list[Outcome], None, None]:
    """Carry out the tasks with these `numbers`, or all, and yield each one's new outcomes.

    No run that is `known` is made again. If the workers fail, a ValueError says how.
    """
    numbers = range(task_count(sweep)) if numbers is None else numbers
    tasks = (task_of(sweep, number, known or {}) for number in numbers)
    try:
        if scheduler is not None:
            yield from _on_a_cluster(tasks, scheduler, say)
        elif jobs > 1:
            yield from _in_workers(tasks, jobs)
        else:
            yield from map(carry_out, tasks)
    except MemoryError:
        raise ValueError("there is not enough memory") from None


def _as_finished(
    submit: _Submit, tasks: Iterator[Task], ahead: int
) -> Iterator[list[Outcome] | None]:
    """Keep `ahead` tasks submitted. None stands for a while in which none has finished."""
    running: set[Future[list[Outcome]]] = set()
    while True:
        running |= {submit(task) for task in islice(tasks, ahead - len(running))}
        if not running:
            return
        finished, running = wait(running, CHECK_EVERY, FIRST_COMPLETED)
        if not finished:
            yield None
        for future in sorted(finished, key=_failed):  # so that a failure loses no finished run
            yield future.result()


def _failed(future: Future[list[Outcome]]) -> bool:
    return future.cancelled() or future.exception() is not None


def _in_workers(tasks: Iterator[Task], jobs: int) -> Iterator[list[Outcome]]:
    workers, free = [Worker() for _ in range(jobs)], SimpleQueue[Worker]()
    for worker in workers:
        free.put(worker)

    def in_worker(task: Task) -> list[Outcome]:
        worker = free.get()
        try:
            outcomes: list[Outcome] = worker.run(partial(carry_out, task)).value
            return outcomes
        finally:
            free.put(worker)

    threads = ThreadPoolExecutor(jobs)
    try:
        for outcomes in _as_finished(lambda task: threads.submit(in_worker, task), tasks, 2 * jobs):
            if outcomes is not None:
                yield outcomes
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()


def _on_a_cluster(
    tasks: Iterator[Task], address: str, say: Callable[[str], None]
) -> Iterator[list[Outcome]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError("--scheduler needs Dask: install sgica with its extra [dask]") from None
    # It would log each failure with a traceback, before the message below.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        with Client(address, timeout=CONNECT_SECONDS) as client:
            yield from _watched(client, tasks, say)
    except KilledWorker:
        raise ValueError("every worker that took one of its runs was killed") from None
    except (OSError, CancelledError):
        raise ValueError(f"the scheduler at {address} is closed or cannot be reached") from None
    except MemoryError:
        raise
    except Exception as error:  # Dask raises what it meets, and some of that as plain Exception
        raise ValueError(f"the cluster failed with {type(error).__name__}: {error}") from None


def _watched(
    client: Any, tasks: Iterator[Task], say: Callable[[str], None]
) -> Iterator[list[Outcome]]:
    """A cluster may start its workers late, so one without any is waited for, but not silently."""
    had_workers = True
    submit = partial(client.get_executor(pure=False).submit, carry_out)
    for outcomes in _as_finished(submit, tasks, MAX_SUBMITTED):
        if outcomes is not None:
            yield outcomes
        elif client.status != "running":
            raise ConnectionError
        else:
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                say("The cluster has no workers. Waiting for one: Ctrl-C stops the sweep.")
            had_workers = has_workers
