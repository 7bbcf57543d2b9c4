"""A hundred visitors on one server. Run: python -m benchmarks.classroom [--alone]

So many browsers would need more of the machine than the server does, so each visitor speaks
Streamlit's own protocol over a socket, and fetches what a browser would: plotly.js once, and the
streams of experiments and frames. An action is answered when its page has been sent whole.
"""

import asyncio
import random
import re
import sys
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import numpy as np
import psutil
import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.report import header, note, row
from sgica.lessons.catalogue import lessons
from sgica.runs.link import Link, scenario_query
from sgica.runs.scenario import OPENING
from sgica.runs.stops import moved, sliders_of, stops
from tests.browser.harness import server

VISITORS = 100
SECONDS = 90
PAUSE = (3, 7)  # seconds between a visitor's actions
HEAVY = {
    "": None,
    "the largest scenario": ("", "r=2000&s=4000&theta=0.01&n=1e12&method=refined"),
    "a sweep": ("experiments", "sweep=exponents"),
}


@dataclass
class Tally:
    actions: list[float] = field(default_factory=list)  # seconds
    errors: int = 0
    explained: int = 0  # verdicts whose experiments had all arrived before the next action
    unexplained: int = 0
    memory: int = 0


class Visitor:
    def __init__(self, host: str, socket: websockets.ClientConnection, tally: Tally) -> None:
        self.host, self.socket, self.tally = host, socket, tally
        self.cached: set[str] = set()  # large messages are sent once
        self.routes_in: dict[str, list[str]] = {}
        self.fetches: dict[str, asyncio.Task[None]] = {}

    async def open(self, page: str, query: str) -> None:
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = page, query
        request.rerun_script.cached_message_hashes.extend(self.cached)
        began, routes = time.perf_counter(), set()
        await self.socket.send(request.SerializeToString())
        while True:
            reply = ForwardMsg.FromString(await self.socket.recv(decode=False))
            element = reply.delta.new_element
            named = re.findall(r'"(sgica/[^"]+)"', element.bidi_component.json)
            routes.update(self.routes_in.get(reply.ref_hash, named))
            if reply.metadata.cacheable:
                self.cached.add(reply.hash)
                self.routes_in[reply.hash] = named
            failed = element.HasField("exception") or element.alert.format == element.alert.ERROR
            self.tally.errors += failed
            finished = reply.HasField("script_finished")
            if finished and reply.script_finished == reply.FINISHED_SUCCESSFULLY:
                break
        self.tally.actions.append(time.perf_counter() - began)
        self.follow(routes)

    def follow(self, routes: set[str]) -> None:
        """Hang up on the streams that the page no longer shows, and start the new ones."""
        for route in [it for it in self.fetches if it not in routes and "?" in it]:
            hung_up = self.fetches.pop(route).cancel()
            if "explanation" in route:
                self.tally.unexplained += hung_up
                self.tally.explained += not hung_up
        for route in routes - self.fetches.keys():
            self.fetches[route] = asyncio.create_task(self.fetch(route))

    async def fetch(self, route: str) -> None:
        reader, writer = await asyncio.open_connection(*self.host.split(":"))
        try:
            headers = f"Host: {self.host}\r\nAccept-Encoding: gzip\r\n"
            writer.write(f"GET /{route} HTTP/1.0\r\n{headers}\r\n".encode())
            answer = await reader.read()
        finally:
            writer.close()
        whole = "?" not in route or b"event: end\ndata: null" in answer[-50:]
        self.tally.errors += not (whole and answer[9:12] == b"200")


@asynccontextmanager
async def visit(host: str, tally: Tally) -> AsyncIterator[Visitor]:
    url = f"ws://{host}/_stcore/stream"
    async with websockets.connect(url, max_size=None, compression=None, proxy=None) as socket:
        visitor = Visitor(host, socket, tally)
        yield visitor
        visitor.follow(set())


def lesson_plan(rng: random.Random) -> list[tuple[str, str]]:
    """Every setting of a lesson, then its scenario in the explorer with seeds of one's own."""
    number = rng.randrange(len(lessons()))
    lesson = lessons()[number]
    plan = [("lessons", f"lesson={number + 1}&dial={at}") for at in range(len(lesson.settings))]
    seeds = (rng.randrange(10**6) for _ in range(3))
    page = "" if lesson.page == "home" else lesson.page
    return plan + [(page, f"{lesson.query(0)}&seed={seed}") for seed in seeds]


def drags(rng: random.Random) -> list[tuple[str, str]]:
    """Unmix, the opening scene, and three sliders in turn, each let go at any of its stops."""
    links = [Link(OPENING)]
    for name in rng.sample(list(sliders_of(OPENING)), 3):
        links.append(moved(links[-1], name, rng.choice(stops(links[-1].scenario, name))))
    home = [("", scenario_query(link.scenario)) for link in links]
    return [("unmix", scenario_query(OPENING)), *home]


async def student(host: str, seed: int, until: float, tally: Tally) -> None:
    rng = random.Random(seed)
    await asyncio.sleep(rng.uniform(0, 10))
    async with visit(host, tally) as visitor:
        while True:
            for action in rng.choice([lesson_plan, drags])(rng):
                if time.monotonic() > until:
                    return
                await visitor.open(*action)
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
            it = asyncio.run(class_hour(address.removeprefix("http://"), process.pid, heavy))
        who = f"{VISITORS} visitors{f' beside {name}' if name else ''}"
        slow = float(np.quantile(it.actions, 0.95))
        row(f"{who}: 95% of {len(it.actions)} actions", slow, 3 if heavy else 2, "s")
        note("Half of them", f"{np.median(it.actions):.2f} s")
        note("The slowest", f"{max(it.actions):.2f} s")
        row("Errors", it.errors, 0, "")
        row("Memory of the server and its workers", it.memory / 1e9, 2 if heavy else 1.5, "GB")
        verdicts = it.explained + it.unexplained
        note("Verdicts explained before the next action", f"{it.explained} of {verdicts}")


if __name__ == "__main__":
    main()
