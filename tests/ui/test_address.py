"""Python's half of the address, and that the browser's half changes a link in the same way."""

import json
import random
import shutil
import subprocess
from urllib.parse import urlencode

import pytest

from sgica.drawing.bundle import script
from sgica.runs.drawn_matrix import Drawn, drawing
from sgica.runs.link import Link, link_from, read_values, table_for_browser, write_link
from sgica.runs.scenario import OPENING
from tests.ui.driver import address, checked, gesture, open_page

TEXTS = {
    "r": ["40", "60"],
    "theta": ["0.3", "0.25"],
    "n": ["inf", "1e5", "1000"],
    "seed": ["1", "2"],
    "order": ["3", None],
    "method": ["paper", "refined"],
    "c": ["0.2", None],
    "moves": ["1,2", "1,2,0.5,1;3,4", None],
    "hold": ["5,6", "5,6;7,8", None],
    "anchor": ["theta:0.2", None],
    "pin": ["n:1000", "method:refined,c:0.2", None],
    "truth": ["0", "1"],
    "lesson": ["2", None],
    "dial": ["1", "0"],
    "step": ["4", "9"],
    "row": ["3", None],
    "cone": ["-0.5"],
    "apart": ["1", "0"],
    "sweep": ["phase", "sources"],
    "measure": ["error"],
}


@pytest.mark.skipif(not shutil.which("node"), reason="no Node.js")
def test_both_languages_change_a_link_alike():
    rng, link, changes, expected = random.Random(0), Link(), [], []
    for _ in range(3000):
        names = rng.sample(list(TEXTS), rng.choice([1, 1, 2]))
        changes.append({name: rng.choice(TEXTS[name]) for name in names})
        link = link.changed(**read_values(link, changes[-1])[0])
        expected.append(link)
    program = f"""{script("drawing/web/link.js")}
        let link = new Link({json.dumps(table_for_browser())});
        for (const values of {json.dumps(changes)}) console.log(`${{link = link.changed(values)}}`);
    """
    lines = subprocess.run(
        ["node"], input=program, capture_output=True, text=True, check=True
    ).stdout
    assert [write_link(link_from(line)) for line in lines.split()] == list(
        map(write_link, expected)
    )


def test_a_change_that_is_sent_again_is_applied_once_and_in_its_order():
    app = open_page("cones")
    first = {"number": 1, "values": {"s": "3"}}
    second = {"number": 2, "values": {"step": "4"}, "step": True}
    app.session_state["shell"] = {"changes": [first, second]}
    checked(app.run())
    app.session_state["shell"] = {"changes": [first, second, {"number": 3, "values": {"row": "1"}}]}
    assert address(checked(app.run())).items() >= {"s": "3", "step": "4", "row": "1"}.items()


def test_a_link_with_nothing_but_tracking_opens_the_first_example():
    app = open_page(v=None, utm_source="list")
    assert link_from(urlencode(address(app))).scenario == OPENING
    assert not app.warning


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"mixing": Drawn().write(((1.0,),) * 61)}, "mixing must be"),
        ({"mixing": Drawn().write(drawing([[1], [2]]))[:-3]}, "mixing must be"),
        ({"theta": "half"}, "theta must be a number"),
        ({"pin": "n:many"}, "pin must be a run whose n is"),
    ],
)
def test_a_change_that_cannot_be_used_changes_nothing_and_says_why(values, words):
    app = gesture(open_page(v=None), typed=True, **values)
    assert link_from(urlencode(address(app))) == Link(OPENING)
    assert words in app.warning[0].value.replace("*", "")
