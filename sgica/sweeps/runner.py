"""Carrying out a sweep: on this machine with joblib, or on a Dask cluster."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager

from sgica.sweeps.outcome import Outcome, run_case
from sgica.sweeps.sweep import Sweep

CONNECT_SECONDS = 10


def run_sweep(
    sweep: Sweep, done: Collection[int] = (), jobs: int = 1, scheduler: str | None = None
) -> Iterator[Outcome]:
    """Make every run that is not `done`, and yield each as soon as it has finished."""
    from joblib import Parallel, delayed

    calls = (
        delayed(run_case)(run, case.scenario, sweep.time_limit)
        for run, case in enumerate(sweep.cases)
        if run not in done
    )
    with ExitStack() as stack:
        if scheduler is not None:
            stack.enter_context(_on_dask(scheduler))
        # No batches: a finished run must never wait, unsaved, for its neighbours.
        parallel = Parallel(jobs, batch_size=1, return_as="generator_unordered")
        yield from parallel(calls)


@contextmanager
def _on_dask(address: str) -> Iterator[None]:
    from joblib import parallel_config

    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--scheduler needs Dask: pip install 'sgica[dask]'") from None
    with Client(address, timeout=CONNECT_SECONDS), parallel_config(backend="dask"):
        yield
