"""Firefox and Safari's engine, as Debian ships them. Playwright drives only its own builds of them.

Both take the W3C's input actions: Firefox over WebDriver BiDi, and WebKit over plain WebDriver.
"""

import json
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from websockets.sync.client import connect

WIDTH, HEIGHT = 1366, 768
PATIENCE = 60  # seconds
RIGHT_ARROW = "\ue014"


class Tab:
    """A subclass has `open(url)`, `perform(actions)`, and `answer(script)` for a JSON text."""

    def value(self, expression):
        return json.loads(self.answer(f"JSON.stringify(({expression}) ?? null)"))

    def wait_for(self, expression):
        deadline = time.monotonic() + PATIENCE
        while not (value := self.value(expression)):
            assert time.monotonic() < deadline, f"never true: {expression}"
            time.sleep(0.1)
        return value

    def box(self, selector):
        return self.wait_for(f"document.querySelector({selector!r})?.getBoundingClientRect()")

    def drag(self, selector, *places):
        """Each place is a pair of shares of the element's width and height."""
        box = self.box(selector)
        moves = [
            {
                "type": "pointerMove",
                "x": round(box["x"] + across * box["width"]),
                "y": round(box["y"] + down * box["height"]),
            }
            for across, down in places
        ]
        press, lift = ({"type": name, "button": 0} for name in ("pointerDown", "pointerUp"))
        steps = [moves[0], press, *moves[1:], lift]
        self.perform([{"type": "pointer", "id": "mouse", "actions": steps}])

    def click(self, selector):
        self.drag(selector, (0.5, 0.5))

    def press(self, key):
        steps = [{"type": name, "value": key} for name in ("keyDown", "keyUp")]
        self.perform([{"type": "key", "id": "keyboard", "actions": steps}])


class FirefoxTab(Tab):
    def __init__(self, connection):
        self.connection = connection
        self.ask("session.new", capabilities={})
        self.context = self.ask("browsingContext.getTree")["contexts"][0]["context"]
        size = {"width": WIDTH, "height": HEIGHT}
        self.ask("browsingContext.setViewport", context=self.context, viewport=size)

    def ask(self, method, **params):
        self.connection.send(json.dumps({"id": 1, "method": method, "params": params}))
        reply = json.loads(self.connection.recv(PATIENCE))
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, url):
        self.ask("browsingContext.navigate", context=self.context, url=url, wait="interactive")

    def answer(self, script):
        target = {"context": self.context}
        reply = self.ask("script.evaluate", expression=script, target=target, awaitPromise=False)
        assert reply["type"] == "success", reply
        return reply["result"]["value"]

    def perform(self, actions):
        self.ask("input.performActions", context=self.context, actions=actions)


class WebKitTab(Tab):
    def __init__(self, driver):
        self.address = f"{driver}/session"
        self.address += "/" + self.ask("", capabilities={})["sessionId"]
        self.ask("/window/rect", width=WIDTH, height=HEIGHT)

    def ask(self, path, **body):
        request = Request(self.address + path, json.dumps(body).encode())
        with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE) as reply:
            return json.load(reply)["value"]

    def open(self, url):
        self.ask("/url", url=url)

    def answer(self, script):
        return self.ask("/execute/sync", script=f"return {script}", args=[])

    def perform(self, actions):
        self.ask("/actions", actions=actions)


@contextmanager
def _running(*command):
    """Yields the file of its output. It has a home of its own, where its downloads go too."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        output = Path(home, "log")
        with output.open("w") as log:
            process = subprocess.Popen(
                [part.format(home=home) for part in command],
                stdout=log,
                stderr=log,
                cwd=home,
                env=os.environ | {"HOME": home},
                start_new_session=True,
            )
        try:
            yield output
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def _eventually(attempt):
    deadline = time.monotonic() + PATIENCE
    while not (found := attempt()):
        assert time.monotonic() < deadline, "the browser did not start"
        time.sleep(0.1)
    return found


@contextmanager
def firefox():
    options = ["--headless", "--no-remote", "--profile", "{home}", "--remote-debugging-port", "0"]
    with _running("firefox-esr", *options) as log:
        announced = _eventually(lambda: re.search(r"ws://127\S+", log.read_text()))
        with connect(f"{announced[0]}/session", proxy=None) as connection:
            yield FirefoxTab(connection)


@contextmanager
def webkit():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]

    def accepts():
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    screen = f"--server-args=-screen 0 {WIDTH}x{HEIGHT}x24"
    with _running("xvfb-run", "--auto-servernum", screen, "WebKitWebDriver", f"--port={port}"):
        _eventually(accepts)
        yield WebKitTab(f"http://127.0.0.1:{port}")


# Each with the programs that it needs.
ENGINES = {
    "firefox": (firefox, ["firefox-esr"]),
    "webkit": (webkit, ["WebKitWebDriver", "xvfb-run"]),
}
