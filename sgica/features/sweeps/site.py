"""The three methods' frontiers, which each build runs anew, and the paper's Figure 1."""

from contextlib import closing

from joblib import cpu_count

from sgica.features.sweeps import corollary
from sgica.features.sweeps.edge_figure import edges_figure
from sgica.features.sweeps.edge_text import answer, caveats
from sgica.features.sweeps.edges import edges_of
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.runner import run_sweep
from sgica.features.sweeps.text import fixed_sentence
from sgica.runs.labels import value_name
from sgica.site.page import Page, Part, Progress, chart_record
from sgica.wording import counted, listing

SWEEP, FRONTIER = "frontier", "frontier.html"
STANDS_FOR = {f"experiments?sweep={SWEEP}": FRONTIER}  # the address of the same in the app
STYLE = """
#frontier { width: min(100%, 62rem); margin-inline: auto; }
.figures { display: flex; flex-wrap: wrap; gap: 1em; }
.figures > div { flex: 1 1 22rem; min-width: 0; max-width: 50rem; }
"""
HEIGHT = 460
MAX_WORKERS = 4  # more would spend longer starting than they save


def _frontier_page(progress: Progress) -> Page:
    ready = READY_MADE[SWEEP]
    sweep, outcomes = ready.sweep_text.sweep(), []
    with closing(run_sweep(sweep, jobs=min(cpu_count(), MAX_WORKERS))) as finishing:
        for finished in finishing:
            outcomes += finished
            progress(len(outcomes) / len(sweep))
    edges = edges_of(sweep, outcomes, "half")
    s, theta = (listing([*map(value_name, values)], len(values)) for _, values in sweep.axes)
    grid = (
        f"It rests on {counted(len(outcomes), 'run')}, made when this site was built: "
        f"s = {s}, each at θ = {theta}."
    )
    if late := sum(outcome.out_of_time for outcome in outcomes):
        grid += f" {counted(late, 'run')} hit the {sweep.time_limit:g} s budget."
    figure = edges_figure(sweep, edges, HEIGHT)
    values = {
        "label": ready.title,
        "claim": ready.claim,
        "chart": chart_record(SWEEP, figure, "Each method's frontier"),
        "sentences": f"{fixed_sentence(sweep)} {caveats(sweep, edges)} {grid}",
        "answers": [answer(sweep, edge) for edge in edges],
    }
    return Page(FRONTIER, "Experiments", ready.title, "features/sweeps/web/page.jinja", values)


def _figures() -> list[corollary.Figure]:
    return [figure for section in corollary.sections() for figure in section.figures]


def _pages(progress: Progress) -> list[Page]:
    ready = READY_MADE[corollary.NAME]
    values = {
        "label": ready.title,
        "claim": ready.claim,
        "parts": corollary.sections(),
        "charts": {name: chart_record(name, spec, about) for name, about, spec, _ in _figures()},
    }
    template = "features/sweeps/web/corollary.jinja"
    figure = Page("exponents.html", "Experiments", ready.title, template, values)
    return [_frontier_page(progress), figure]


def site_part() -> Part:
    charts = [SWEEP, *(figure.name for figure in _figures())]
    return Part("Frontiers", 9, _pages, dict.fromkeys(charts, "drawing/web/chart.js"), [STYLE])
