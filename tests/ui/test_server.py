"""A real server, with only the declared packages and no other program, from start to Ctrl-C."""

import asyncio
import signal
import sys
import tomllib
from http.client import HTTPConnection
from importlib import metadata
from urllib.parse import urlencode

import psutil
from packaging.requirements import Requirement

from tests.browser.harness import ROOT, server
from tests.browser.visitor import Tally, visit

SLOW_LINK = "r=100&s=130&theta=0.08&n=inf&seed=0&method=refined"


def link_declared_packages(folder):
    """Fill `folder` with what installing sgica alone would bring."""
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    todo, seen = [Requirement(line) for line in declared], set()
    while todo:
        if (wanted := todo.pop()) in seen:
            continue
        seen.add(wanted)
        package = metadata.distribution(wanted.name)
        for top in {file.parts[0] for file in package.files} - {"..", "__pycache__"}:
            if not (folder / top).exists():
                (folder / top).symlink_to(package.locate_file(top))
        for need in map(Requirement, package.requires or ()):
            extras = ({"extra": extra} for extra in ("", *wanted.extras))
            if need.marker is None or any(map(need.marker.evaluate, extras)):
                todo.append(need)


async def open_pages(host, tally):
    async with visit(host, tally) as visitor:
        for page in ("", "unmix", "your_data"):
            await visitor.open(page, "r=20&s=2&theta=0.4")


def test_it_serves_its_pages_and_ctrl_c_ends_an_open_stream_and_every_worker(tmp_path):
    packages = tmp_path / "site-packages"  # anywhere else, Streamlit takes itself for a checkout
    packages.mkdir()
    link_declared_packages(packages)
    assert not (packages / "pytest").exists()
    slim = {"PYTHONPATH": str(packages), "PATH": "", "HOME": str(tmp_path)}
    with server(python=(sys.executable, "-S"), env=slim) as (address, process):
        host, tally = address.removeprefix("http://"), Tally()
        asyncio.run(open_pages(host, tally))
        assert (len(tally.actions), tally.errors) == (3, 0)

        tab = HTTPConnection(host, timeout=60)
        tab.request("GET", f"/sgica/ahead?{urlencode({'link': SLOW_LINK})}")
        stream = tab.getresponse()
        workers = psutil.Process(process.pid).children()
        assert workers
        process.send_signal(signal.SIGINT)
        assert stream.read().endswith(b'event: end\ndata: "the server is stopping"\n\n')
        process.wait(20)
        assert not any(worker.is_running() for worker in workers)
