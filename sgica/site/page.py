"""One page of the site, and the styles and scripts that all pages share."""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import urlencode

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from sgica.drawing import markup
from sgica.drawing.bundle import asset, script
from sgica.drawing.sigma_bar import font_face
from sgica.drawing.style import Spec, chart_data
from sgica.runs.link import Link, table_for_browser, write_link
from sgica.wording import PAPER, PAPER_URL, TITLE

Progress: TypeAlias = Callable[[float], None]  # is told what share of a part is done

PLOTLY = "plotly.min.js"
HOST = "site/web/host.js"
RUN_SECONDS = 60.0  # of processor time, for the run on a page


class Page(NamedTuple):
    file: str
    section: str  # its entry in the navigation
    title: str
    template: str
    values: Mapping[str, Any]
    links: Sequence[Link] = (Link(),)  # what its address starts from, for each value of `dial`
    twins: Mapping[str, str] = {}  # the titles of the pages that hold the same widgets, by name
    files: Mapping[str, str] = {}  # that it loads, and that other pages may share

    def html(self, site: Sequence["Page"]) -> bytes:
        sections: dict[str, list[Page]] = {}
        for page in site:
            sections.setdefault(page.section, []).append(page)
        template = _templates().get_template(self.template)
        address = address_record(self.file.removesuffix(".html"), self.links, self.twins)
        return template.render(self.values, page=self, sections=sections, address=address).encode()


class Part(NamedTuple):
    """What one feature adds to the site."""

    name: str
    seconds: float  # roughly what it takes to make, for an even progress bar
    make: Callable[[Progress], list[Page]]
    scripts: Mapping[str, str] = {}  # from a widget's name to the module with its `mount`
    styles: Sequence[str] = ()


def address_record(
    page: str, links: Sequence[Link], twins: Mapping[str, str] | None = None
) -> dict[str, Any]:
    """What web/host.js is given."""
    queries = [urlencode(write_link(link)) for link in links]
    return {"table": table_for_browser(), "page": page, "links": queries, "twins": twins or {}}


def plain_script(entry: str, ending: str = "") -> str:
    """Browsers load no modules from file://, so each becomes a plain script with its own scope."""
    return f'"use strict";\n{{\n{script(entry)}{ending}}}\n'


def widget_script(name: str, entry: str) -> str:
    return plain_script(entry, f'sgicaHost("{name}", mount);\n')


def record_script(name: str, record: Any) -> str:
    """For a record that several pages share. A page on file:// can load only a script."""
    text = json.dumps(json.dumps(record, separators=(",", ":")))
    return f'document.getElementById("{name}-record").textContent = {text};\n'


def chart_record(name: str, figure: Spec, description: str) -> dict[str, Any]:
    return chart_data(name, figure, description, PLOTLY)


def shared_files(parts: Sequence[Part]) -> dict[str, bytes]:
    styles = [
        font_face(),
        asset("drawing/web/text.css"),
        asset("drawing/web/chart.css"),
        asset("site/web/site.css"),
    ]
    texts = {"theme.js": plain_script("site/web/theme.js"), "host.js": plain_script(HOST)}
    for part in parts:
        styles += part.styles
        texts |= {f"{name}.js": widget_script(name, entry) for name, entry in part.scripts.items()}
    texts |= {"site.css": "\n".join(styles), PLOTLY: get_plotlyjs()}
    return {name: text.encode() for name, text in texts.items()}


@cache
def _templates() -> Environment:
    loader = FunctionLoader(asset)
    templates = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    templates.trim_blocks = templates.lstrip_blocks = True
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    markdown = MarkdownIt("js-default")  # which passes no HTML through
    helpers = {
        "heading": markup.heading,
        "caption": markup.caption,
        "glossary": markup.glossary,
        "markdown": markdown.render,
        "inline": markdown.renderInline,
        "asset": asset,
    }
    templates.globals |= {name: _as_html(helper) for name, helper in helpers.items()}
    templates.globals |= {"name": TITLE, "paper": PAPER, "paper_url": PAPER_URL}
    return templates


def _as_html(helper: Any) -> Callable[..., Markup]:
    return lambda *arguments, **options: Markup(helper(*arguments, **options))
