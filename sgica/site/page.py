"""One page of the site, and the styles and scripts that all pages share."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from sgica.drawing import markup
from sgica.drawing.bundle import asset, script
from sgica.drawing.sigma_bar import font_face
from sgica.drawing.style import Spec, chart_data
from sgica.wording import PAPER, PAPER_URL, TITLE

Progress: TypeAlias = Callable[[float], None]  # is told what share of a part is done

PLOTLY = "plotly.min.js"
RUN_SECONDS = 60.0  # of processor time, for the run on a page


class Page(NamedTuple):
    file: str
    section: str  # its entry in the navigation
    title: str
    template: str
    values: Mapping[str, Any]

    def html(self, site: Sequence["Page"]) -> bytes:
        sections: dict[str, list[Page]] = {}
        for page in site:
            sections.setdefault(page.section, []).append(page)
        template = _templates().get_template(self.template)
        return template.render(self.values, page=self, sections=sections).encode()


class Part(NamedTuple):
    """What one feature adds to the site."""

    name: str
    seconds: float  # roughly what it takes to make, for an even progress bar
    make: Callable[[Progress], list[Page]]
    scripts: Mapping[str, str] = {}  # from a script's name on the site to its first module
    styles: Sequence[str] = ()


def chart_record(name: str, figure: Spec, description: str) -> dict[str, Any]:
    return chart_data(name, figure, description, PLOTLY)


def shared_files(parts: Sequence[Part]) -> dict[str, bytes]:
    styles = [
        font_face(),
        asset("drawing/web/text.css"),
        asset("drawing/web/chart.css"),
        asset("site/web/site.css"),
    ]
    entries = {"theme": "site/web/theme.js"}
    for part in parts:
        styles += part.styles
        entries |= part.scripts
    texts = {"site.css": "\n".join(styles), PLOTLY: get_plotlyjs()}
    # Browsers load no modules from file://, so each becomes a plain script with its own scope.
    for name, entry in entries.items():
        texts[f"{name}.js"] = f'"use strict";\n{{\n{script(entry)}}}\n'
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
