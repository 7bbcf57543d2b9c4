"""Thirty visitors on one server. Run: python -m benchmarks.classroom

Thirty browsers would need more of the machine than the server does, so each visitor speaks
Streamlit's own protocol over a socket. An action is answered when its page has been sent whole.
"""

import asyncio
import random
import time

import numpy as np
import psutil
import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.report import header, row
from sgica.lessons.catalogue import lessons
from tests.browser.harness import server

VISITORS = 30
SECONDS = 90
PAUSE = (3, 7)  # seconds between a visitor's actions
HEAVY = {
    "": None,
    "the largest scenario": ("", "r=2000&s=4000&theta=0.01&n=1e12&method=refined"),
    "a sweep": ("experiments", "sweep=exponents"),
}


class Visitor:
    def __init__(self, socket: websockets.ClientConnection) -> None:
        self.socket = socket
        self.cached: set[str] = set()  # as in a browser, so that plotly.js is sent once
        self.errors = 0

    async def open(self, page: str, query: str) -> float:
        """Show this page with this link, and return the seconds that it took."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = page, query
        request.rerun_script.cached_message_hashes.extend(self.cached)
        began = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while True:
            reply = ForwardMsg.FromString(await self.socket.recv(decode=False))
            if reply.metadata.cacheable:
                self.cached.add(reply.hash)
            element = reply.delta.new_element
            self.errors += (
                element.HasField("exception") or element.alert.format == element.alert.ERROR
            )
            if (
                reply.HasField("script_finished")
                and reply.script_finished == reply.FINISHED_SUCCESSFULLY
            ):
                return time.perf_counter() - began


def lesson_plan(rng: random.Random) -> list[tuple[str, str]]:
    """Every setting of a lesson, then its scenario in the explorer with seeds of one's own."""
    number = rng.randrange(len(lessons()))
    lesson = lessons()[number]
    plan = [("lessons", f"lesson={number + 1}&dial={at}") for at in range(len(lesson.settings))]
    seeds = (rng.randrange(10**6) for _ in range(3))
    page = "" if lesson.page == "home" else lesson.page
    return plan + [(page, f"{lesson.query(0)}&seed={seed}") for seed in seeds]


async def student(url: str, seed: int, until: float) -> tuple[list[float], int]:
    rng, times = random.Random(seed), []
    await asyncio.sleep(rng.uniform(0, 10))
    async with websockets.connect(url, max_size=None, compression=None, proxy=None) as socket:
        visitor = Visitor(socket)
        while True:
            for action in lesson_plan(rng):
                if time.monotonic() > until:
                    return times, visitor.errors
                times.append(await visitor.open(*action))
                await asyncio.sleep(rng.uniform(*PAUSE))


async def glutton(url: str, page: str, query: str, until: float) -> None:
    """Keeps heavy work going once the class has arrived."""
    await asyncio.sleep(15)
    async with websockets.connect(url, max_size=None, compression=None, proxy=None) as socket:
        visitor = Visitor(socket)
        while time.monotonic() < until:
            await visitor.open(page, f"{query}&seed={0 if page else int(time.monotonic())}")
            await asyncio.sleep(1)


async def class_hour(
    url: str, pid: int, heavy: tuple[str, str] | None
) -> tuple[list[float], int, int]:
    async with websockets.connect(url, max_size=None, compression=None, proxy=None) as socket:
        await Visitor(socket).open("", "")  # the lecturer has the app open already
    until = time.monotonic() + SECONDS
    students = asyncio.gather(*(student(url, seed, until) for seed in range(VISITORS)))
    burden = asyncio.create_task(glutton(url, *heavy, until)) if heavy else None
    peak = 0
    while not students.done():
        peak = max(peak, _resident(pid))
        await asyncio.sleep(0.25)
    if burden:
        await burden
    results = await students
    return [took for times, _ in results for took in times], sum(bad for _, bad in results), peak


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
        with server() as (address, process):
            url = f"{address.replace('http', 'ws')}/_stcore/stream"
            times, errors, peak = asyncio.run(class_hour(url, process.pid, heavy))
        who = f"{VISITORS} visitors{f' beside {name}' if name else ''}"
        row(
            f"{who}: 95% of {len(times)} actions",
            float(np.quantile(times, 0.95)),
            3 if heavy else 2,
            "s",
        )
        if heavy:
            row("The slowest of them", max(times), 3, "s")
        row("Errors", errors, 0, "")
        row("Memory of the server and its workers, highest", peak / 1e9, 2, "GB")


if __name__ == "__main__":
    main()
