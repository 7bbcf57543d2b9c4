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
from sgica.features.lessons import tour
from sgica.features.stage import standalone
from sgica.features.stage.assets import stage_css, stage_html
from sgica.features.stage.standalone import run_record, stage_record
from sgica.features.workbench.record import workbench_css
from sgica.features.workbench.text import HOME
from sgica.runs.link import View
from sgica.runs.run import Run
from sgica.wording import PAPER, PAPER_URL

Progress: TypeAlias = Callable[[float], None]  # is told what share of a part is done

PLOTLY = "plotly.min.js"
SHEETS = (
    "drawing/web/text.css",
    "drawing/web/chart.css",
    "features/unmix/web/unmix.css",
    "features/lessons/web/rotation.css",
    f"{tour.WEB}/tour.css",
    "site/web/site.css",
)
SCRIPTS = {
    "theme": "site/web/theme.js",
    "bench": "features/workbench/web/site.js",
    "lesson": "features/lessons/web/site.js",
    "frontier": "features/sweeps/web/site.js",
    "unmixing": "features/unmix/web/site.js",
}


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


def chart_record(name: str, figure: Spec, description: str) -> dict[str, Any]:
    return chart_data(name, figure, description, PLOTLY)


def player_record(run: Run, view: View, name: str) -> dict[str, Any]:
    return run_record(run, None, view, name)


def shared_files() -> dict[str, bytes]:
    texts = {
        "site.css": "\n".join([font_face(), workbench_css(), stage_css(), *map(asset, SHEETS)]),
        PLOTLY: get_plotlyjs(),
    }
    # Browsers load no modules from file://, so each becomes a plain script with its own scope.
    entries = dict(SCRIPTS)
    entries |= {"stage": standalone.SCRIPT, "tour": f"{tour.WEB}/tour_standalone.js"}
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
        "stage_html": stage_html,
    }
    templates.globals |= {name: _as_html(helper) for name, helper in helpers.items()}
    templates.globals |= {"name": HOME.title, "paper": PAPER, "paper_url": PAPER_URL}
    templates.globals["stage_record"] = stage_record
    return templates


def _as_html(helper: Any) -> Callable[..., Markup]:
    return lambda *arguments, **options: Markup(helper(*arguments, **options))
