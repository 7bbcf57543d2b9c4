"""Carrying out a sweep: on this machine with joblib, or on a Dask cluster."""

from collections.abc import Callable, Collection, Iterator
from itertools import islice

from sgica.runs.scenario import Scenario
from sgica.sweeps.outcome import Outcome, run_case
from sgica.sweeps.sweep import Sweep

CONNECT_SECONDS = 10
MOST_SUBMITTED = 1000  # enough to keep a cluster busy, without flooding its scheduler

_Calls = Iterator[tuple[int, Scenario, float]]  # the arguments of `run_case`


def run_sweep(
    sweep: Sweep, done: Collection[int] = (), jobs: int = 1, scheduler: str | None = None
) -> Iterator[Outcome]:
    """Make every run that is not `done`, and yield each as soon as it has finished."""
    calls = (
        (run, case.scenario, sweep.time_limit)
        for run, case in enumerate(sweep.cases)
        if run not in done
    )
    return _with_joblib(calls, jobs) if scheduler is None else _with_dask(calls, scheduler)


def report_sweep(sweep: Sweep, done: Collection[int], report: Callable[[Outcome], None]) -> None:
    for outcome in run_sweep(sweep, done):
        report(outcome)


def _with_joblib(calls: _Calls, jobs: int) -> Iterator[Outcome]:
    from joblib import Parallel, delayed

    # No batches: a finished run must never wait, unsaved, for its neighbours.
    parallel = Parallel(jobs, batch_size=1, return_as="generator_unordered")
    yield from parallel(delayed(run_case)(*call) for call in calls)


def _with_dask(calls: _Calls, address: str) -> Iterator[Outcome]:
    """Not through joblib, which would ignore a cluster of one thread and run the sweep here."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise ValueError("--scheduler needs Dask: install sgica with its extra [dask]") from None
    with Client(address, timeout=CONNECT_SECONDS) as client:
        futures = (client.submit(run_case, *call, pure=False) for call in calls)
        running = as_completed(list(islice(futures, MOST_SUBMITTED)), loop=client.loop)
        for future in running:
            yield future.result()
            running.update(list(islice(futures, 1)))
