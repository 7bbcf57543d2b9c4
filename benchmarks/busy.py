"""One visitor, while other programs keep every core busy. Run: python -m benchmarks.busy

The same work is timed on two new servers: one on an idle machine, and one beside a spinning process
for each core. `--per-core 2` doubles those.
"""

import argparse
import asyncio
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from joblib import cpu_count

from benchmarks.report import header, row
from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import server
from tests.browser.visitor import AHEAD, EXPLANATION, Tally, Visitor, visit

TARGET = 4  # times the idle time
SEEDS = range(1000, 1003)
SETTLE = 8  # seconds in which a server makes what it makes unasked
FRAMES_DONE = b'{"overlap"'  # the record that follows the last frame


@contextmanager
def spinning(count: int) -> Iterator[None]:
    command = [sys.executable, "-c", "while True: pass"]
    processes = [subprocess.Popen(command) for _ in range(count)]
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.wait()


async def timed(work: Awaitable[object]) -> float:
    began = time.perf_counter()
    await work
    return time.perf_counter() - began


async def failing_run(visitor: Visitor, seed: int) -> list[float]:
    """Home follows both streams at once. Each seed has its own s, so that they share no work."""
    scenario = replace(OPENING, s=12 + seed - SEEDS[0], seed=seed)
    routes = await visitor.rerun("", scenario_query(scenario))
    [experiments] = (route for route in routes if route.startswith(EXPLANATION))
    [frames] = (route for route in routes if route.startswith(AHEAD))
    return await asyncio.gather(
        timed(visitor.fetch(experiments)), timed(visitor.fetch(frames, FRAMES_DONE))
    )


async def one_visit(host: str) -> dict[str, float]:
    """Seconds for each kind of work, as means over the seeds."""
    tally, seconds = Tally(), defaultdict[str, float](float)
    async with visit(host, tally) as visitor:
        opening = visitor.rerun("unmix", scenario_query(OPENING))
        seconds["The opening Unmix, the moment that the server listens"] = await timed(opening)
        await asyncio.sleep(SETTLE)
        for seed in SEEDS:
            unmix = visitor.rerun("unmix", scenario_query(replace(OPENING, seed=seed)))
            seconds["Unmix on a new seed"] += await timed(unmix) / len(SEEDS)
        for seed in SEEDS:
            experiments, frames = await failing_run(visitor, seed)
            seconds["A failure's experiments"] += experiments / len(SEEDS)
            seconds["All frames of the sliders"] += frames / len(SEEDS)
    assert not tally.errors
    return seconds


def measure(spinners: int) -> dict[str, float]:
    with spinning(spinners), server() as (address, _):
        return asyncio.run(one_visit(address.removeprefix("http://")))


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--per-core", type=int, default=1)
    spinners = parser.parse_args().per_core * cpu_count()
    idle, busy = measure(0), measure(spinners)
    header()
    for work, seconds in idle.items():
        times = f"{seconds:.2f} s idle, {busy[work]:.2f} s busy"
        row(f"{work}: {times}", busy[work] / seconds, TARGET, "×")


if __name__ == "__main__":
    main()
