"""An impatient visitor, who acts at random and keeps a small model of what should then hold.

Whenever they rest, the last value asked for holds, a fresh tab on the address draws the same
picture, and the console is clean. SGICA_GESTURES sets a walk's length, and SGICA_SEED its seed.
"""

import math
import os
import random
import re
import tempfile
from dataclasses import dataclass, field, replace
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from sgica.runs.labels import value_name
from sgica.runs.link import link_from, scenario_query
from sgica.runs.scenario import OPENING, Scenario
from sgica.runs.sliders import stops
from tests.browser.harness import enter, go_to, stop_of

GESTURES = int(os.environ.get("SGICA_GESTURES", 60))
SEED = int(os.environ.get("SGICA_SEED", 0))
BETWEEN_RESTS = (5, 30)  # gestures
LONGEST_PAUSE = 500  # milliseconds
MOST_BACK = 20  # entries. A browser keeps only so many

VIEWS = {"covariance": "Covariance", "cones": "Cones", "l_sets": "L sets", "deflation": "Deflation"}
PAGES = {"home": "Home", "unmix": "Unmix"} | VIEWS
WIDGETS = {"home": ".sgica-workbench", "unmix": ".sgica-unmix", "view": ".sgica-stage"}
SYMBOLS = {"r": "r", "s": "s", "theta": "θ", "n": "n"}
# As people type them. Twelve sources in a dense A keep every solver busy for a while.
TYPED = {
    "r": {"30": 30, "43": 43, "6e1": 60},
    "s": {"2": 2, "4": 4, "12": 12},
    "theta": {"0,15": 0.15, ".3": 0.3, "0.55": 0.55},
    "n": {"10⁵": 10**5, "10^4": 10**4, "20 000": 20_000, "3,000": 3000, "inf": math.inf},
}
METHODS = {"paper": "The paper's method", "refined": "Refined:", "rotation": "Rotation:"}
BUSY = """
    [data-test-script-state]:not([data-test-script-state="notRunning"]),
    [data-waiting], [data-moving], [data-incomplete], .sgica-stage:not([data-ready])
"""
NOTE_MOVES = """slider => {
    slider.hasMoved = false;
    slider.addEventListener("input", () => { slider.hasMoved = true; }, { once: true });
}"""
# On Unmix a new canvas covers the one before it, so only the last counts.
PICTURE = """root => [
    [...root.querySelectorAll("canvas:not(:has(+ canvas))")]
        .map((it) => it.checkVisibility() && it.toDataURL()),
    root.querySelector("[data-readout], .reading")?.textContent,
]"""


@dataclass(frozen=True)
class Entry:
    """One entry of the history, as the visitor expects to find it."""

    page: str  # "view" stands for whichever of the four a step has led to
    scenario: Scenario = OPENING
    switches: dict[str, bool] = field(default_factory=dict)  # by their names in the link

    @property
    def kind(self):
        return "view" if self.page in VIEWS else self.page


class Walk:
    """The gestures that the app and the site have in common."""

    def __init__(self, page, base):
        self.page, self.base = page, base
        self.random = random.Random(SEED)
        self.history = [Entry("home")]
        self.done, self.complaints = [], []
        self.listen_to(page)

    @property
    def now(self):
        return self.history[-1]

    @property
    def widget(self):
        return self.page.locator(WIDGETS[self.now.kind])

    def listen_to(self, page):
        def hear(message):
            # Under a deep link, Streamlit looks for its server at two paths.
            if message.type == "error" and "/_stcore/" not in message.location["url"]:
                self.complaints.append(message.text)

        page.on("console", hear)
        page.on("pageerror", lambda error: self.complaints.append(error.stack))

    def take(self):
        self.page.goto(f"{self.base}/")
        try:
            while len(self.done) < GESTURES:
                for _ in range(self.random.randint(*BETWEEN_RESTS)):
                    self.act()
                self.rest()
        except BaseException as error:
            error.add_note("\n".join([f"At {self.page.url}, after", *self.done[-40:]]))
            raise

    def act(self):
        self.widget.locator("canvas:visible").first.wait_for(timeout=60_000)
        gesture = self.random.choice(self.gestures())
        self.done.append(f"{len(self.done)}. {gesture.__name__} on {self.now.page}")
        self.done[-1] += f": {gesture()}"
        self.page.wait_for_timeout(self.random.choice([0, self.random.uniform(0, LONGEST_PAUSE)]))

    def gestures(self):
        """Those that the page offers. One that is listed twice is made twice as often."""
        own = {
            "home": [self.drag, self.drag],
            "unmix": [self.step, self.switch],
            "view": [self.drag, self.drag, self.step, self.step, self.switch, self.play],
        }
        rare = self.random.choice([self.reload, self.turn_page, self.turn_page])
        return [*own[self.now.kind], self.turn_page, rare, *[self.back][: len(self.history) - 1]]

    def expect(self, **changes):
        """A deliberate gesture adds one entry, unless it changes nothing."""
        if (entry := replace(self.now, **changes)) != self.now:
            self.history = [*self.history[-MOST_BACK:], entry]

    def drag(self):
        name = self.random.choice(list(SYMBOLS))
        slider = self.widget.locator(f'[data-slider="{name}"]')
        slider.scroll_into_view_if_needed()
        places = [self.random.randint(2, int(slider.get_attribute("max")) - 3) for _ in range(3)]
        slider.evaluate(NOTE_MOVES)
        self.page.mouse.move(*stop_of(slider, places[0]))
        self.page.mouse.down()
        for place in places[1:]:
            self.page.mouse.move(*stop_of(slider, place), steps=2)
        label = slider.get_attribute("aria-valuetext")
        self.page.mouse.up()
        values = [*stops(OPENING, name), *TYPED[name].values()]
        value = next(value for value in values if label in (value_name(value), f"{value}"))
        has_moved = slider.evaluate("it => it.hasMoved")
        # On the site's Home, a slider that comes back to its value has still put the others back.
        if value != getattr(self.now.scenario, name) or (has_moved and self.now.kind == "home"):
            self.expect(scenario=self.dragged(name, value))
        return name, value

    def step(self):
        """With the clicker, whatever the mouse has touched before."""
        keys = self.random.choices(["ArrowRight", "PageDown", "ArrowLeft"], k=3)
        for key in keys:
            self.page.keyboard.press(key)
        self.history[-1] = replace(self.now, page=self.now.kind)
        return keys

    def play(self):
        self.widget.locator('[data-part="play"]').click()
        self.page.wait_for_timeout(self.random.uniform(0, LONGEST_PAUSE))
        return self.step()

    def switch(self):
        """Once, or with a double click."""
        if self.now.kind == "unmix":
            name, control = "shuffle", self.widget.get_by_label("Shuffle the samples")
        else:
            name, control = self.random.choice(
                [
                    ("numbers", self.widget.locator('[data-switch="numbers"]')),
                    ("pin", self.widget.locator('[data-part="pin"]')),
                ]
            )
        if not control.is_visible():
            return None
        clicks = self.random.choice([1, 1, 2])
        control.click(click_count=clicks)
        for _ in range(clicks):
            self.expect(switches=self.now.switches | {name: not self.now.switches.get(name)})
        return name, clicks

    def turn_page(self):
        here = self.page_in_address() if self.now.page == "view" else self.now.page
        page = self.random.choice([page for page in PAGES if page != here])
        self.go_to(page)
        return page

    def reload(self):
        self.page.reload(wait_until="commit")

    def back(self):
        self.page.go_back(wait_until="commit")
        self.history.pop()

    def rest(self):
        self.page.mouse.move(0, 0)
        self.come_to_rest(self.page)
        self.check(self.page)
        fresh = self.page.context.new_page()
        self.listen_to(fresh)
        fresh.goto(self.page.url)
        self.come_to_rest(fresh)
        self.check(fresh)
        assert fresh.url == self.page.url
        self.compare_with(fresh)
        fresh.close()
        assert self.complaints == []
        self.done[-1] += ", and a rest"

    def compare_with(self, fresh):
        tabs = {"walked": self.page, "fresh": fresh}
        first, second = (
            tab.locator(WIDGETS[self.now.kind]).evaluate(PICTURE) for tab in tabs.values()
        )
        if first != second:
            folder = tempfile.mkdtemp(prefix="sgica-walk-")
            for name, tab in tabs.items():
                tab.screenshot(path=f"{folder}/{name}.png")
            pytest.fail(f"A fresh tab draws another picture. Both are in {folder}.")

    def come_to_rest(self, tab):
        tab.locator(f"{WIDGETS[self.now.kind]} canvas:visible").first.wait_for(timeout=120_000)
        for _ in range(2):
            expect(tab.locator(BUSY)).to_have_count(0, timeout=120_000)
            tab.wait_for_timeout(300)

    def check(self, tab):
        now, page = self.now, self.page_in_address()
        assert page in VIEWS if now.page == "view" else page == now.page
        link = self.link_in_address()
        assert link.scenario == now.scenario
        assert {name: bool(link[name]) for name in now.switches} == now.switches
        expect(tab.get_by_test_id("stAlertContentWarning")).to_have_count(0)
        expect(tab.get_by_test_id("stException")).to_have_count(0)
        if now.kind == "unmix":
            return
        assert (
            link_from(tab.locator("[data-shown]").get_attribute("data-shown")).scenario
            == now.scenario
        )
        for name in SYMBOLS:
            label = value_name(getattr(now.scenario, name))
            expect(tab.locator(f'[data-slider="{name}"]')).to_have_attribute(
                "aria-valuetext", label
            )
        if now.kind == "view":
            expect(tab.locator(".sgica-stage")).to_have_attribute("data-stage", page)

    def page_in_address(self):
        name = urlsplit(self.page.url).path.rpartition("/")[2].removesuffix(".html")
        return name if name in PAGES else "home"


class AppWalk(Walk):
    """One problem goes with the visitor from page to page, and they can also type and choose."""

    def gestures(self):
        typing = [] if self.now.kind == "unmix" else [self.type, self.type]
        return [*super().gestures(), *typing, self.choose_method]

    def dragged(self, name, value):
        return replace(self.now.scenario, **{name: value})

    def go_to(self, page):
        go_to(self.page, PAGES[page])
        self.expect(page=page)

    def link_in_address(self):
        return link_from(self.page.url)

    def type(self):
        name = self.random.choice(list(TYPED))
        present = getattr(self.now.scenario, name)
        text = self.random.choice([text for text, it in TYPED[name].items() if it != present])
        self.widget.get_by_label(f"Type {SYMBOLS[name]}").click()
        enter(self.widget, f"Type {SYMBOLS[name]}", text)
        self.expect(scenario=self.dragged(name, TYPED[name][text]))
        return name, text

    def choose_method(self):
        method = self.random.choices(list(METHODS), weights=[3, 1, 1])[0]
        self.page.get_by_role("button", name="Settings").click()
        self.page.get_by_role("radio", name=re.compile(f"^{METHODS[method]}")).click()
        self.page.keyboard.press("Escape")
        self.expect(scenario=replace(self.now.scenario, method=method))
        return method


class SiteWalk(Walk):
    """One slider moves at a time, and only the four views share their problem."""

    def dragged(self, name, value):
        return replace(OPENING, **{name: value})

    def go_to(self, page):
        self.page.get_by_role("link", name=PAGES[page], exact=True).first.click()
        if self.now.kind == "view" and page in VIEWS:
            self.expect(page=page)
        else:
            self.expect(page=page, scenario=OPENING, switches={})

    def link_in_address(self):
        """It holds what differs from the page's own link."""
        return link_from(f"{scenario_query(OPENING)}&{urlsplit(self.page.url).fragment}")
