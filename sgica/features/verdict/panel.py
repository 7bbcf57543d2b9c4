"""The verdict on a run, with the experiments that explain it."""

from urllib.parse import urlencode

from sgica.features.verdict.text import Verdict, verdict, verdict_css
from sgica.runs.labels import nothing_to_show
from sgica.runs.link import scenario_query
from sgica.runs.run import Run
from sgica.runs.scenario import Scenario
from sgica.ui import routes
from sgica.ui.components import Widget, mount
from sgica.ui.page import PageContext

VERDICT = Widget("verdict", "features/verdict/web/mount.js", css=verdict_css())


def show_verdict(run: Run, scenario: Scenario | None) -> None:
    """With the truth hidden there are no experiments: they would give it away."""
    verdict_box(verdict(run), explanation_url(scenario) if scenario and run.truth else None)


def show_failure(run: Run, scenario: Scenario | None) -> None:
    """For the foot of a page that shows only a part of the run."""
    if run.truth and not run.succeeded and nothing_to_show(run, scenario) is None:
        show_verdict(run, scenario)


def explain_if_empty(page: PageContext) -> None:
    """A run that made no attempt, though there were columns to find, has its verdict at the top."""
    if page.empty and page.run.truth and page.run.truth.score.identifiable.any():
        with page.notices:
            show_verdict(page.run, page.scenario)


def explanation_url(scenario: Scenario) -> str:
    return f"{routes.url('explanation')}?{urlencode({'link': scenario_query(scenario)})}"


def verdict_box(verdict: Verdict, stream: str | None) -> None:
    """The experiments come from `stream`."""
    mount(VERDICT, {"verdict": verdict, "stream": stream})
