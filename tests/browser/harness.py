"""A real server and a real browser, for the tests and the benchmarks."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import get_args
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from sgica.runs.link import StageView
from sgica.ui.navigation import NAVIGATION

ROOT = Path(__file__).parents[2]
QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",  # without one, emulating it costs more than drawing in software
    "--no-first-run",
]


def require(*programs):
    """Without them a test skips, except where all of them must run."""
    for program in programs:
        if shutil.which(program) is None:
            absent = pytest.fail if os.environ.get("SGICA_REQUIRE_BROWSER") else pytest.skip
            absent(f"no {program} on the path")


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("SGICA_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_CHROMIUM)
        yield browser
        browser.close()


@contextmanager
def server(cwd=ROOT, python=(sys.executable,), env=None, port=0, flags=()):
    """Start `sgica` from the package in `cwd`, and yield its address and its process.

    It is then stopped as a person would stop it, and must leave no traceback behind.
    """
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    command = [*python, "-m", "sgica", "--no-browser", "--port", str(port), *flags]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, cwd=cwd, env=env, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + 60
            while not _accepts(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    log.seek(0)
                    raise RuntimeError(f"the server did not start:\n{log.read()}")
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}", process
            log.seek(0, os.SEEK_END)
            stopped_at = log.tell()
            process.send_signal(signal.SIGINT)
            process.wait(20)
            log.seek(stopped_at)
            assert "Traceback" not in (last_words := log.read()), last_words
        finally:
            process.kill()
            process.wait()


@contextmanager
def static_host(root):
    """Serve a folder's files and nothing else, and yield its address."""

    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=root)) as host:
        threading.Thread(target=host.serve_forever).start()
        try:
            yield f"http://127.0.0.1:{host.server_port}"
        finally:
            host.shutdown()


def unpack_wheel(folder):
    with tempfile.TemporaryDirectory() as dist:
        build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", dist, ROOT]
        subprocess.run(build, check=True, capture_output=True)
        shutil.unpack_archive(next(Path(dist).glob("*.whl")), folder, "zip")


def _accepts(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def chart(page, name):
    """The named chart, once it has been drawn."""
    found = page.locator(f'.chart[data-name="{name}"]')
    found.wait_for(timeout=60_000)
    found.scroll_into_view_if_needed()
    page.locator(f'.chart[data-name="{name}"][data-drawn]').wait_for(timeout=60_000)
    return found


def click_in_chart(page, name, x, y):
    """Click with the mouse at the point (x, y) of the chart's own axes."""
    element = chart(page, name)
    left, top = element.evaluate(
        """(root, [x, y]) => {
            const { xaxis, yaxis } = root.firstChild._fullLayout;
            return [xaxis._offset + xaxis.l2p(x), yaxis._offset + yaxis.l2p(y)];
        }""",
        [x, y],
    )
    box = element.bounding_box()
    page.mouse.move(box["x"] + left, box["y"] + top, steps=2)
    page.wait_for_timeout(150)  # Plotly looks up what is under the pointer on a timer
    page.mouse.click(box["x"] + left, box["y"] + top)


def workbench(page):
    """Home's row of pictures, once it shows the run that was last asked for."""
    row = page.locator(".pictures[data-shown]:not([data-waiting])")
    row.wait_for(timeout=60_000)
    return row


def cell_of(page, picture, i, j):
    """Where on the screen the middle of a cell of the workbench lies."""
    canvas = page.locator(f'[data-picture="{picture}"] canvas')
    x, y, width, height = map(float, canvas.get_attribute("data-cells").split())
    rows, columns = map(int, canvas.get_attribute("aria-label").split()[-3::2])
    box = canvas.bounding_box()
    return box["x"] + x + width * (j + 0.5) / columns, box["y"] + y + height * (i + 0.5) / rows


def stop_of(slider, place):
    """Where on the screen a slider's thumb stands at this stop."""
    box, thumb = slider.bounding_box(), 18
    share = place / int(slider.get_attribute("max"))
    return box["x"] + thumb / 2 + share * (box["width"] - thumb), box["y"] + box["height"] / 2


def slider(page, name):
    return page.locator(f'input[type=range][data-slider="{name}"]')


def enter(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")


def stage(page):
    """The stage, once it has the recording that was last asked for."""
    page.locator(".sgica-stage[data-ready]:not([data-waiting])").wait_for(timeout=60_000)
    return page.locator(".sgica-stage")


def stage_cell(page, i, k, r):
    """Where on the screen a cell of Σ lies, while its rows are in their own order."""
    box = page.locator('[data-matrix="covariance"]').bounding_box()
    return box["x"] + box["width"] * (k + 0.5) / r, box["y"] + box["height"] * (i + 0.5) / r


def figure_of_home(page, name):
    page.get_by_text("to zoom into or save").click()
    return chart(page, f"still_{name}")


def go_to(page, name):
    """By the stage's tab if there is one, or else through the menu."""
    tab = page.get_by_role("group", name="View").get_by_role("button", name=name)
    section = next(title for title, pages in NAVIGATION.items() if name in pages.values())
    if tab.is_visible() and urlsplit(page.url).path.strip("/") in get_args(StageView):
        tab.click()
    elif section:
        page.get_by_test_id("stTopNavSection").filter(has_text=section).last.click()
        page.get_by_role("menuitem", name=name).click()
    else:
        page.get_by_test_id("stTopNavLink").filter(has_text=name).last.click()
