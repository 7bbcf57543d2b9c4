"""A hundred visitors on one server. Run: python -m benchmarks.classroom [--alone]

So many browsers would need more of the machine than the server does, so each visitor is one of
tests/browser/visitor.py. Each run takes about two minutes, and there are three without `--alone`.
"""

import asyncio
import random
import sys
import time
from collections.abc import Awaitable, Callable
from typing import get_args

import numpy as np
import psutil

from benchmarks.report import header, note, row
from sgica.features.lessons.catalogue import lessons
from sgica.runs.link import Link, StageView, scenario_query
from sgica.runs.scenario import OPENING
from sgica.runs.sliders import moved, sliders_of, stops
from tests.browser.harness import server
from tests.browser.visitor import Tally, Visitor, visit

VISITORS = 100
SECONDS = 90
PAUSE = (3, 7)  # seconds between a visitor's actions
HEAVY = {
    "": None,
    "the largest scenario": ("", "r=2000&s=4000&theta=0.01&n=1e12&method=refined"),
    "a sweep": ("experiments", "sweep=phase"),
}


Action = Callable[[Visitor], Awaitable[None]]


def opens(page: str, query: str) -> Action:
    return lambda visitor: visitor.open(page, query)


def lesson_plan(rng: random.Random) -> list[Action]:
    """Every setting of a lesson, then its scenario in the explorer with seeds of one's own."""
    number = rng.randrange(len(lessons()))
    lesson = lessons()[number]
    plan = [opens("lessons", f"lesson={number + 1}&dial={k}") for k in range(len(lesson.settings))]
    page = (lesson.explorer or lesson.view).replace("home", "")
    query = scenario_query(lesson.link_at(0).scenario)
    for _ in range(3):
        plan.append(opens(page, f"{query}&seed={rng.randrange(10**6)}"))
        if page in get_args(StageView):
            plan += [Visitor.step, Visitor.step, Visitor.look_at_cones]
    return plan


def drags(rng: random.Random) -> list[Action]:
    """Unmix, the opening scene, and three sliders in turn, each let go at any of its stops."""
    links = [Link(OPENING)]
    for name in rng.sample(list(sliders_of(OPENING)), 3):
        links.append(moved(links[-1], name, rng.choice(stops(links[-1].scenario, name))))
    home = [opens("", scenario_query(link.scenario)) for link in links]
    return [opens("unmix", scenario_query(OPENING)), *home]


async def student(host: str, seed: int, until: float, tally: Tally) -> None:
    rng = random.Random(seed)
    await asyncio.sleep(rng.uniform(0, 10))
    async with visit(host, tally) as visitor:
        while True:
            for action in rng.choice([lesson_plan, drags])(rng):
                visitor.count_verdict()
                if time.monotonic() > until:
                    return
                await action(visitor)
                await asyncio.sleep(rng.uniform(*PAUSE))


async def glutton(host: str, page: str, query: str, until: float) -> None:
    """Keeps heavy work going once the class has arrived."""
    await asyncio.sleep(15)
    async with visit(host, Tally()) as visitor:
        while time.monotonic() < until:
            await visitor.open(page, f"{query}&seed={0 if page else int(time.monotonic())}")
            await asyncio.sleep(1)


async def class_hour(host: str, pid: int, heavy: tuple[str, str] | None) -> Tally:
    async with visit(host, Tally()) as lecturer:  # who has the app open already
        await lecturer.open("", "")
        await asyncio.gather(*lecturer.fetches.values())
    tally, until = Tally(), time.monotonic() + SECONDS
    students = asyncio.gather(*(student(host, seed, until, tally) for seed in range(VISITORS)))
    burden = asyncio.create_task(glutton(host, *heavy, until)) if heavy else None
    while not students.done():
        tally.memory = max(tally.memory, _resident(pid))
        await asyncio.sleep(0.25)
    await students
    if burden:
        burden.cancel()
    return tally


def _resident(pid: int) -> int:
    """The server and its workers."""
    try:
        process = psutil.Process(pid)
        return sum(each.memory_info().rss for each in [process, *process.children(recursive=True)])
    except psutil.NoSuchProcess:  # a worker has just ended
        return 0


def main() -> None:
    header()
    for name, heavy in HEAVY.items():
        if heavy and "--alone" in sys.argv:
            break
        with server() as (address, process):
            tally = asyncio.run(class_hour(address.removeprefix("http://"), process.pid, heavy))
        who = f"{VISITORS} visitors{f' beside {name}' if name else ''}"
        slow = float(np.quantile(tally.actions, 0.95))
        row(f"{who}: 95% of {len(tally.actions)} reruns", slow, 3 if heavy else 2, "s")
        note("Half of them", f"{np.median(tally.actions):.2f} s")
        note("The slowest", f"{max(tally.actions):.2f} s")
        row("Errors", tally.errors, 0, "")
        row("Memory of the server and its workers", tally.memory / 1e9, 2 if heavy else 1.5, "GB")
        verdicts = tally.explained + tally.unexplained
        explained = f"Of {verdicts} verdicts, those explained before the next action"
        if heavy:
            note(explained, f"{tally.explained / verdicts:.0%}")
        else:
            row(explained, 100 * tally.explained / verdicts, 60, "%", at_least=True)


if __name__ == "__main__":
    main()
