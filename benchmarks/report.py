"""Printing a measurement beside its target."""

import statistics
import time
import timeit
from collections.abc import Callable


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median time of `work`."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def processor_seconds(work: Callable[[], object], repeats: int) -> float:
    """The same in processor time, which a busy machine changes less."""
    return statistics.median(timeit.repeat(work, timer=time.process_time, repeat=repeats, number=1))


def header() -> None:
    print("| Work | Measured | Target | |\n|---|---|---|---|")


def row(work: str, measured: float, target: float, unit: str, *, at_least: bool = False) -> None:
    met = measured >= target if at_least else measured <= target
    bound = f"{'≥' if at_least else '≤'} {target:g} {unit}"
    print(
        f"| {work} | {measured:.3g} {unit} | {bound} | {'met' if met else '**missed**'} |",
        flush=True,
    )


def note(work: str, measured: str) -> None:
    """A figure that has no target."""
    print(f"| {work} | {measured} | | |", flush=True)
