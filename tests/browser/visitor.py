"""A visitor without a browser, who speaks Streamlit's own protocol over a socket.

They fetch what a browser would: plotly.js once, and the streams of experiments and frames. An
action is answered when its page has been sent whole.
"""

import asyncio
import re
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from urllib.parse import urlencode

import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

AHEAD = "sgica/ahead"
EXPLANATION = "sgica/explanation"
RECORDINGS = "sgica/recordings"
TRIALS = "sgica/trials?"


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
        self.trials: str | None = None  # the stage's route, which it follows only on Cones
        self.verdict: asyncio.Task[None] | None = None  # the experiments not yet counted

    async def open(self, page: str, query: str) -> None:
        routes = await self.rerun(page, query)
        self.trials = next((route for route in routes if route.startswith(TRIALS)), None)
        self.follow(routes - {self.trials})
        if page == "cones":
            await self.look_at_cones()

    async def step(self) -> None:
        """In the stage, stepping, pointing and changing the view cost no rerun."""

    async def look_at_cones(self) -> None:
        if self.trials:
            self.follow({*self.fetches, f"{self.trials}&attempt=0"})

    def count_verdict(self) -> None:
        """Call this before each action. A verdict counts once, at the first action after it."""
        if self.verdict:
            self.tally.explained += self.verdict.done()
            self.tally.unexplained += not self.verdict.done()
            self.verdict = None

    async def rerun(self, page: str, query: str) -> set[str]:
        """Return the routes that a browser would then fetch."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = page, query
        request.rerun_script.cached_message_hashes.extend(self.cached)
        began, routes = time.perf_counter(), set()
        await self.socket.send(request.SerializeToString())
        while True:
            reply = ForwardMsg.FromString(await self.socket.recv(decode=False))
            element = reply.delta.new_element
            widget = element.bidi_component
            envelope = widget.json or widget.bytes.partition(b"\n")[0].decode()
            named = re.findall(r'"(sgica/[^"]+)"', envelope)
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
        # The widgets add the link to these routes.
        link = urlencode({"link": query})
        with_link = {route: f"{route.rstrip('?')}?{link}" for route in (AHEAD, RECORDINGS, TRIALS)}
        return {with_link.get(route, route) for route in routes}

    def follow(self, routes: set[str]) -> None:
        """Hang up on the streams that the page no longer shows, and start the new ones."""
        for route in [url for url in self.fetches if url not in routes and "?" in url]:
            self.fetches.pop(route).cancel()
        for route in routes - self.fetches.keys():
            self.fetches[route] = asyncio.create_task(self.fetch(route))
            if route.startswith(EXPLANATION):
                self.verdict = self.fetches[route]

    async def fetch(self, route: str, until: bytes | None = None) -> None:
        """Read the whole answer, or hang up once `until` has come."""
        reader, writer = await asyncio.open_connection(*self.host.split(":"), limit=10**8)
        try:
            headers = f"Host: {self.host}\r\nAccept-Encoding: gzip\r\n"
            writer.write(f"GET /{route} HTTP/1.0\r\n{headers}\r\n".encode())
            answer = await (reader.readuntil(until) if until else reader.read())
        finally:
            writer.close()
        whole = until or "?" not in route or b"event: end\ndata: null" in answer[-50:]
        self.tally.errors += not (whole and answer[9:12] == b"200")


@asynccontextmanager
async def visit(host: str, tally: Tally) -> AsyncIterator[Visitor]:
    url = f"ws://{host}/_stcore/stream"
    async with websockets.connect(url, max_size=None, compression=None, proxy=None) as socket:
        visitor = Visitor(host, socket, tally)
        yield visitor
        visitor.follow(set())
