"""The stage without a server: what web/standalone.js reads, and a page that holds all of it."""

import base64
from html import escape
from typing import Any

from jinja2.utils import htmlsafe_json_dumps

from sgica.drawing import palette, sigma_bar
from sgica.drawing.bundle import asset, script
from sgica.features.stage.recording import pack
from sgica.features.stage.text import doubt_lines
from sgica.features.stage.trials import Record, moves_up_to, sample_trials, threshold_trials
from sgica.runs.link import CURSOR, Link, StageView, View, write_link
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.runs.sliders import sliders, written
from sgica.wording import PAPER, PAPER_URL

WEB = "features/stage/web"

SCRIPT = f"{WEB}/standalone.js"
ATTEMPTS_TRIED = 12  # the first so many have sliders on Cones
MAX_ROWS_RESAMPLED = 120  # above this, n has no slider


def stage_html() -> str:
    """A host sets `data-embed`, which says what surrounds the stage.

    "page" is one of the four views, "file" has tabs in place of a page's navigation, "rest" fills
    what another page leaves of the window, and "inset" stands beside a text.
    """
    return asset(f"{WEB}/stage.html")


def stage_css() -> str:
    return asset(f"{WEB}/stage.css")


def run_record(run: Run, scenario: Scenario | None, cursor: View, note: str = "") -> Record:
    """With a `scenario`, other samples of it are tried too."""
    written_link = write_link(Link(view=cursor))
    resampled = scenario if run.started.r <= MAX_ROWS_RESAMPLED else None
    indices = range(min(len(run.trace.attempts), ATTEMPTS_TRIED))
    trials = [_trials(run, resampled, index, cursor) for index in indices]
    return {
        "recording": base64.b64encode(pack(run)).decode(),
        "cursor": {name: written_link[name] for name in CURSOR if name in written_link},
        "trials": trials,
        "sliders": [_sample_slider(resampled, trials)] if resampled and trials else [],
        "note": note,
    }


def stage_record(
    runs: list[Record], view: StageView, embed: str, *, example: bool = False
) -> dict[str, Any]:
    """With `example`, the second run is the worked example, and a button leads to it."""
    return {"runs": runs, "view": view, "embed": embed, "example": example}


def standalone_page(run: Run, cursor: View, title: str, scenario: Scenario | None = None) -> str:
    """An HTML page with the stage and this run, which asks the network for nothing."""
    record = stage_record([run_record(run, scenario, cursor, title)], "deflation", "file")
    doubts = "".join(f'<p class="doubt">{escape(doubt)}</p>' for doubt in doubt_lines(run))
    credit = f'{escape(run.method.credit)} <a href="{PAPER_URL}">{escape(PAPER)}</a>.'
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:,">
<style>
{sigma_bar.font_face()}
:root {{ color-scheme: light dark; --top: 0.6rem; }}
@media (prefers-color-scheme: dark) {{ :root {{ --st-primary-color: #5aa2ec; }} }}
body {{ margin: 0.6rem 1em; font-family: "{sigma_bar.FAMILY}", system-ui, sans-serif; }}
footer {{ font-size: 0.85rem; }}
footer p {{ margin: 0.4em 0; }}
.doubt {{ padding-left: 0.6em; border-left: 3px solid {palette.CONTAMINATED}; font-size: 1rem; }}
{asset("drawing/web/text.css")}
{stage_css()}
</style>
<main>{stage_html()}</main>
<footer>{doubts}<p>{credit}</p></footer>
<script type="application/json" id="stage-record">{htmlsafe_json_dumps(record)}</script>
<script type="module">{script(SCRIPT)}</script>
</html>
"""


def _trials(run: Run, scenario: Scenario | None, index: int, cursor: View) -> Record:
    method = run.started.method
    trials = (
        threshold_trials(run, index, cursor.try_c, cursor.try_eps) if run.method.runs_scip else {}
    )
    if scenario:
        trials |= sample_trials(scenario, method, moves_up_to(run, index), None, None)
    return trials


def _sample_slider(scenario: Scenario, trials: list[Record]) -> Record:
    """It keeps only the stops that were tried, so it never waits for a run."""
    own, slider = written(scenario.n), sliders(scenario)[-1]
    tried = {own, *trials[0]["samples"]}
    stops = [stop for stop in slider["stops"] if stop["value"] in tried]
    return slider | {"stops": stops, "value": own}
