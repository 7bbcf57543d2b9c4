"""The stage without a server: what web/mount.js is given, and a page that holds all of it."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from html import escape
from typing import Any

from jinja2.utils import htmlsafe_json_dumps

from sgica.drawing import palette, sigma_bar
from sgica.drawing.bundle import asset
from sgica.features.stage.holding import (
    Frame,
    Held,
    Hold,
    first_hold,
    held_run,
    hold_of,
    own_index,
    quick_frame,
    whole_frame,
    with_recording,
)
from sgica.features.stage.prefetch import MAX_SECONDS, Prefetch, prefetch_all
from sgica.features.stage.slider_links import held_links, replaces_a
from sgica.features.stage.text import doubt_lines
from sgica.features.stage.trials import Record, threshold_trials
from sgica.runs.link import CURSOR, Link, StageView, View, link_from, write_link
from sgica.runs.run import Run
from sgica.runs.sliders import sliders
from sgica.site.page import HOST, RUN_SECONDS, address_record, plain_script, widget_script
from sgica.wording import PAPER, PAPER_URL

WEB = "features/stage/web"

SCRIPT = f"{WEB}/mount.js"
ATTEMPTS_TRIED = 12  # the first so many have sliders for c and ε, and a pinned run of their own
MAX_ROWS_AHEAD = 120  # a stop with more is left off its slider
SECONDS_AHEAD = 20.0  # of processor time, for all stops


def stage_html() -> str:
    """A host sets `data-embed`, which says what surrounds the stage.

    "page" is one of the four views, "file" has tabs in place of a page's navigation, and
    "scene" and "drawn" stand in the player.
    """
    return asset(f"{WEB}/stage.html")


def stage_css() -> str:
    return asset(f"{WEB}/stage.css")


def cursor_of(view: View) -> dict[str, str]:
    """The parameters of the stage that are off their defaults."""
    return {name: text for name, text in write_link(Link(view=view)).items() if name in CURSOR}


def own_frame(held: Held, link: Link) -> Frame:
    """A page's own run, with the trials of c and ε for its first attempts."""
    run, view = held.run, link.view
    tried = range(min(len(run.trace.attempts), ATTEMPTS_TRIED) if run.method.runs_scip else 0)
    trials = [threshold_trials(run, index, view.try_c, view.try_eps) for index in tried]
    return with_recording(held, link) | {"trials": trials}


def stage_record(
    frames: list[Frame], view: StageView, embed: str, openings: Iterable[View] = (), **more: Any
) -> Record:
    """`openings` holds the cursor at which the stage opens, for each value of the link's `dial`."""
    record = {"frames": frames, "view": view, "embed": embed, "rules": {"fixed": True}}
    return record | {"openings": [cursor_of(opening) for opening in openings]} | more


def slider_frames(
    link: Link, hold: Hold, names: Collection[str], seconds: float = SECONDS_AHEAD
) -> tuple[list[Frame], Record]:
    """The frames along these sliders, and what the stage needs to know of them.

    A slider keeps only the stops whose frames were made, so it never waits for a run.
    """
    new_hold = hold
    if replaces_a(link.scenario) and set(names) != {"n"}:
        new_hold = first_hold(replace(link.scenario, draw="nested", moves=()), MAX_SECONDS)
    along = {
        stop: there
        for stop, there in held_links(link.with_values(hold=hold), new_hold).items()
        if stop.slider in names and there["r"] <= MAX_ROWS_AHEAD
    }
    plan = Prefetch(along, whole_frame, curves=False)
    frames = [record["frame"] for record in prefetch_all(plan, seconds) if "frame" in record]
    made = [link, *(link_from(frame["link"]) for frame in frames)]
    offered = []
    for slider in sliders(link.scenario):
        values = {each.text(slider["name"]) for each in made}
        stops = [stop for stop in slider["stops"] if stop["value"] in values]
        if len(stops) > 1:
            offered.append(slider | {"stops": stops})
    if new_hold != hold:
        # The axes hold still at those of the new A, under the link's own sizes.
        anchor = link.with_values(draw="nested", moves=(), hold=new_hold)
        frames.append(quick_frame(anchor, MAX_SECONDS))
    holds = {"hold": hold, "newHold": new_hold}
    texts = {name: link.with_values(hold=pairs).text("hold") for name, pairs in holds.items()}
    return frames, {"sliders": offered, **texts}


def second_frames(held: Held, link: Link) -> list[Frame]:
    """The runs that the link's `anchor` and `pin` name, as web/what_if.js looks for them."""
    view, frames = link.view, []
    if view.anchor:
        anchor = Link(link.second("anchor"), View(truth=view.truth, hold=view.hold))
        frames.append(quick_frame(anchor, RUN_SECONDS))
    if view.pin:
        pinned = Link(link.second("pin"), View(truth=view.truth))
        frames.append(quick_frame(pinned, RUN_SECONDS))
        indices = {
            *range(ATTEMPTS_TRIED),
            held.run.attempt_index(view.step or 0),
            held.attempt or 0,
        }
        for hold in {hold_of(held.run, index) for index in indices} - {()}:
            frames.append(quick_frame(pinned.with_values(hold=hold), MAX_SECONDS))
    return sorted(frames, key=lambda frame: frame["link"])


def run_record(
    run: Run,
    link: Link,
    view: StageView,
    note: str,
    names: Collection[str],
    seconds: float = SECONDS_AHEAD,
) -> Record:
    """The stage at this link, in a place of its own. `run` is the run of the link's scenario."""
    held = Held(run, own_index(run.trace, link.view.hold))
    if link.view.hold and held.attempt is None and not link.view.own:
        held = held_run(link.scenario, link.view.hold, RUN_SECONDS)
    frames = [own_frame(held, link)]
    more: Record = {}
    if not link.view.own:
        index = held.run.attempt_index(link.view.step or 0)
        along, more = slider_frames(
            link, link.view.hold or hold_of(held.run, index), names, seconds
        )
        frames += [*second_frames(held, link), *along]
    return stage_record(frames, view, "file", [link.view], note=note, **more)


def page_link(link: Link) -> Link:
    """The link of a static page's own run. Its cursor is the stage's opening."""
    return link.with_values(**{name: Link()[name] for name in CURSOR}, dial=0)


def standalone_page(
    run: Run, link: Link, title: str, view: StageView = "deflation", slider: str = "n"
) -> str:
    """An HTML page with the stage at this link, which asks the network for nothing."""
    record = run_record(run, link, view, title, [slider])
    doubts = "".join(f'<p class="doubt">{escape(doubt)}</p>' for doubt in doubt_lines(run))
    credit = f'{escape(run.method.credit)} <a href="{PAPER_URL}">{escape(PAPER)}</a>.'
    return page_of(record, link, title, f"<footer>{doubts}<p>{credit}</p></footer>")


def page_of(record: Record, link: Link, title: str, footer: str = "") -> str:
    """The page around a stage's record. `footer` is HTML."""
    address = address_record("file", [page_link(link)])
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
<main data-widget="stage">{stage_html()}</main>
{footer}
<script type="application/json" id="address-record">{htmlsafe_json_dumps(address)}</script>
<script type="application/json" id="stage-record">{htmlsafe_json_dumps(record)}</script>
<script>{plain_script(HOST)}</script>
<script>{widget_script("stage", SCRIPT)}</script>
</html>
"""
