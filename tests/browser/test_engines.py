"""A short visit in Firefox and in Safari's engine: the tour, a drag on each view, and saving."""

import pytest

from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.engines import ENGINES, RIGHT_ARROW
from tests.browser.harness import require

STAGE = "document.querySelector('.sgica-stage[data-ready]:not([data-waiting])')?.dataset"
SCENE = "document.querySelector('.sgica-player')?.dataset.scene"
SLIDERS = {"covariance": "n", "cones": "theta", "l_sets": "s", "deflation": "r"}
# What a page hands to the browser as a file is decoded, as a viewer would decode it.
WATCH = """(() => {
    window.faults = [];
    window.pictures = [];
    addEventListener("error", (event) => faults.push(event.message));
    addEventListener("unhandledrejection", (event) => faults.push(`${event.reason}`));
    HTMLAnchorElement.prototype.click = function () {
        const image = Object.assign(new Image(), { src: this.href });
        image.decode().then(() => pictures.push(image.naturalWidth));
    };
})()"""


@pytest.fixture(params=ENGINES)
def tab(request):
    launch, programs = ENGINES[request.param]
    require(*programs)
    with launch() as tab:
        yield tab


def test_the_tour_the_views_and_saving_work(tab, address):
    tab.open(f"{address}/lessons")
    seen = [tab.wait_for(SCENE)]
    tab.value(WATCH)
    for _ in range(6):
        tab.wait_for(STAGE)
        tab.press(RIGHT_ARROW)
        seen.append(tab.wait_for(f"{seen}.includes({SCENE}) ? null : {SCENE}"))
    assert tab.value("faults") == []

    tab.open(f"{address}/covariance?{scenario_query(OPENING)}")
    tab.wait_for(STAGE)
    tab.value(WATCH)
    for place, (view, name) in enumerate(SLIDERS.items(), 1):
        tab.click(f'[data-part="tabs"] > :nth-child({place})')
        tab.wait_for(f"{STAGE}?.stage === {view!r}")
        value = f"new URLSearchParams({STAGE}?.shown).get({name!r})"
        before = tab.value(value)
        tab.drag(f'[data-slider="{name}"]', (0.4, 0.5), (0.5, 0.5), (0.56, 0.5))
        tab.wait_for(f"![null, {before!r}].includes({value})")
        tab.drag(".sgica-stage .region", (0.1, 0.1), (0.5, 0.5), (1.3, 1.3))
        assert tab.value("getSelection().toString()") == ""

    tab.wait_for(STAGE)
    tab.click(".sgica-save summary")
    width = round(tab.box('[data-part="canvas"]')["width"])
    for count, kind in enumerate(["svg", "png"], 1):
        tab.click(f'[data-save="{kind}"]')
        tab.wait_for(f"pictures.length === {count}")
    assert tab.value("pictures") == [width, 3 * width]
    assert tab.value("faults") == []
