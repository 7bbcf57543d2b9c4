"""What the browser fetches beside Streamlit's own traffic, so that no rerun has to carry it."""

import gzip
import json
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import cache
from typing import Any, TypeAlias

import plotly
import streamlit as st
from plotly.offline import get_plotlyjs
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

PLOTLY = f"plotly-{plotly.__version__}.js"

# Turns a request's query into records, one after another as they become known.
Stream: TypeAlias = Callable[[dict[str, str]], AsyncIterator[Any]]


def url(name: str) -> str:
    """Relative if it can be, so that it also holds behind a proxy that adds a folder."""
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"/{base}/sgica/{name}" if base else f"sgica/{name}"


def routes(streams: dict[str, Stream]) -> list[Route]:
    endpoints = {PLOTLY: _plotly} | {name: _events(stream) for name, stream in streams.items()}
    return [Route(f"/{url(name).lstrip('/')}", endpoint) for name, endpoint in endpoints.items()]


def _plotly(request: Request) -> Response:
    headers = {"Cache-Control": "max-age=31536000, immutable", "Vary": "Accept-Encoding"}
    if "gzip" not in request.headers.get("Accept-Encoding", ""):
        return Response(get_plotlyjs(), headers=headers, media_type="text/javascript")
    headers["Content-Encoding"] = "gzip"
    return Response(packed_plotly(), headers=headers, media_type="text/javascript")


@cache
def packed_plotly() -> bytes:
    return gzip.compress(get_plotlyjs().encode(), 3)


def _events(stream: Stream) -> Callable[[Request], Awaitable[Response]]:
    """Server-sent events: a record each, then "end", which holds the error if there was one."""

    async def events(query: dict[str, str]) -> AsyncIterator[str]:
        problem = None
        try:
            async for record in stream(query):
                yield f"data: {record if isinstance(record, str) else json.dumps(record)}\n\n"
        except ValueError as error:
            problem = str(error)
        yield f"event: end\ndata: {json.dumps(problem)}\n\n"

    async def endpoint(request: Request) -> Response:
        headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        body = events(dict(request.query_params))
        return StreamingResponse(body, headers=headers, media_type="text/event-stream")

    return endpoint
