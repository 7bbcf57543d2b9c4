"""Carrying out a sweep: in this process, in workers on this machine, or on a Dask cluster."""

import logging
from collections.abc import Callable, Collection, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import islice, starmap
from queue import SimpleQueue
from typing import Any

from sgica.features.sweeps.outcome import Outcome, run_case
from sgica.features.sweeps.sweep import Sweep
from sgica.runs.scenario import Scenario
from sgica.workers import Worker

CONNECT_SECONDS = 10
CHECK_EVERY = 1.0  # seconds without a result
MAX_SUBMITTED = 1000  # enough to keep a cluster busy, without flooding its scheduler

_Calls = Iterator[tuple[int, Scenario, float]]  # the arguments of `run_case`
_Submit = Callable[[int, Scenario, float], Future[Outcome]]


def run_sweep(
    sweep: Sweep,
    done: Collection[int] = (),
    jobs: int = 1,
    scheduler: str | None = None,
    say: Callable[[str], None] = print,
) -> Generator[Outcome, None, None]:
    """Make every run that is not `done`, and yield each as soon as it has finished.

    If the workers fail, a ValueError says how.
    """
    calls = (
        (run, sweep.case(run).scenario, sweep.time_limit)
        for run in range(len(sweep))
        if run not in done
    )
    try:
        if scheduler is not None:
            yield from _on_a_cluster(calls, scheduler, say)
        elif jobs > 1:
            yield from _in_workers(calls, jobs)
        else:
            yield from starmap(run_case, calls)
    except MemoryError:
        raise ValueError("there is not enough memory") from None


def _as_finished(submit: _Submit, calls: _Calls, ahead: int) -> Iterator[Outcome | None]:
    """Keep `ahead` runs submitted. None stands for a while in which none has finished."""
    running: set[Future[Outcome]] = set()
    while True:
        running |= {submit(*call) for call in islice(calls, ahead - len(running))}
        if not running:
            return
        finished, running = wait(running, CHECK_EVERY, FIRST_COMPLETED)
        if not finished:
            yield None
        for future in sorted(finished, key=_failed):  # so that a failure loses no finished run
            yield future.result()


def _failed(future: Future[Outcome]) -> bool:
    return future.cancelled() or future.exception() is not None


def _in_workers(calls: _Calls, jobs: int) -> Iterator[Outcome]:
    workers, free = [Worker() for _ in range(jobs)], SimpleQueue[Worker]()
    for worker in workers:
        free.put(worker)

    def run_in_worker(run: int, scenario: Scenario, time_limit: float) -> Outcome:
        worker = free.get()
        try:
            outcome: Outcome = worker.run(partial(run_case, run, scenario, time_limit)).value
            return outcome
        finally:
            free.put(worker)

    threads = ThreadPoolExecutor(jobs)
    try:
        finished = _as_finished(lambda *call: threads.submit(run_in_worker, *call), calls, 2 * jobs)
        yield from filter(None, finished)
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()


def _on_a_cluster(calls: _Calls, address: str, say: Callable[[str], None]) -> Iterator[Outcome]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ValueError("--scheduler needs Dask: install sgica with its extra [dask]") from None
    # It would log each failure with a traceback, before the message below.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        with Client(address, timeout=CONNECT_SECONDS) as client:
            yield from _watched(client, calls, say)
    except KilledWorker:
        raise ValueError("every worker that took one of its runs was killed") from None
    except (OSError, CancelledError):
        raise ValueError(f"the scheduler at {address} is closed or cannot be reached") from None
    except MemoryError:
        raise
    except Exception as error:  # Dask raises what it meets, and some of that as plain Exception
        raise ValueError(f"the cluster failed with {type(error).__name__}: {error}") from None


def _watched(client: Any, calls: _Calls, say: Callable[[str], None]) -> Iterator[Outcome]:
    """A cluster may start its workers late, so one without any is waited for, but not silently."""
    had_workers = True
    submit = partial(client.get_executor(pure=False).submit, run_case)
    for outcome in _as_finished(submit, calls, MAX_SUBMITTED):
        if outcome is not None:
            yield outcome
        elif client.status != "running":
            raise ConnectionError
        else:
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                say("The cluster has no workers. Waiting for one: Ctrl-C stops the sweep.")
            had_workers = has_workers
