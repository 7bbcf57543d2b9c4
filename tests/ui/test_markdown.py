"""Text from a file or a link stays text. As Markdown it could show a link, or fetch a picture."""

import re
from dataclasses import fields
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from streamlit.testing.v1.element_tree import Element

from sgica.runs.link import View
from sgica.runs.parameters import Notice
from sgica.runs.run import run_scenario
from sgica.runs.saved import run_to_bytes
from sgica.runs.scenario import Scenario
from sgica.ui.text import literal, notice
from tests.features.own_data.test_page import VIEWS, start_from, visit
from tests.ui.driver import open_page, press, upload

HOSTILE = "![a](/HOSTILE)`"
MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def quotes_on(app):
    """How many pieces of Markdown on the page quote the text. None of them may act on it."""
    protos = [node.proto for node in app if isinstance(node, Element) and node.type != "html"]
    texts = [getattr(proto, name, "") for proto in protos for name in ("body", "label", "text")]
    rendered = [MARKDOWN.render(text) for text in texts if "HOSTILE" in str(text)]
    assert [html for html in rendered if re.search("<img|<a ", html)] == []
    return len(rendered)


@pytest.mark.parametrize(
    "text",
    [
        *(HOSTILE, "[a]: /b", "<b>x</b> &amp;", "**a** _b_ ~~c~~ `d`", "\\*a*", "a | b", "# a"),
        *("> a", "- a", "+ a", "---", "===", "1. a", "12) a", "```", "<http://a>", "0.5, -1"),
    ],
)
def test_literal_text_comes_out_as_it_went_in(text):
    _, inline, _ = MARKDOWN.parse(f"above  \n{literal(text)}")
    kinds = [child.type for child in inline.children]
    assert kinds == ["text", "hardbreak", "text"]
    assert inline.children[-1].content.replace("\u2060", "") == text


def test_a_notice_marks_up_nothing_that_it_is_given():
    html = MARKDOWN.render(notice(Notice(f"{HOSTILE}, not {{}}.", HOSTILE, HOSTILE, (HOSTILE,))))
    assert re.findall(r"<(\w+)", html) == ["p", "strong", "code"]


def test_a_traces_reason():
    run = run_scenario(Scenario(r=20, s=2), 60)
    header, *lines = run_to_bytes(run, None).decode().splitlines()
    ending = f'{{"event":"RunFinished","status":"stalled","reason":"{HOSTILE}","attempts":0}}'
    content = "\n".join([re.sub(r'"events": \d+', '"events": 2', header), *lines[:21], ending])
    app = press(upload(start_from("trace"), HOSTILE, content.encode()), "Open this trace")
    assert sum(quotes_on(visit(app, page)) for page in ["your_data", *VIEWS]) > 0


def test_a_links_names_and_values():
    names = [item.name for kind in (Scenario, View) for item in fields(kind)]
    query = dict.fromkeys([*names, "v", HOSTILE], HOSTILE)
    assert quotes_on(open_page("experiments", **query)) > 0


def test_what_a_refusal_quotes():
    sweep = (Path(__file__).parents[1] / "features/sweeps/sweep_v1.jsonl").read_text()
    damaged = sweep.replace("s=2,4", f"{HOSTILE}=2").encode()
    assert (
        quotes_on(upload(open_page("experiments", design="s=2|r=9|1|paper"), "a.jsonl", damaged))
        > 0
    )
    table = f"a,{HOSTILE}\n1,2\n3,inf\n5,7\n".encode()
    assert quotes_on(upload(start_from("file"), "a.csv", table)) > 0
