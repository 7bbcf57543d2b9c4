"""The files that a run can become, for the app and the command alike."""

from collections.abc import Callable
from typing import NamedTuple

from sgica.export.script import reproducing_script
from sgica.features.stage.standalone import standalone_page
from sgica.features.workbench.text import HOME
from sgica.runs.labels import sizes
from sgica.runs.link import Link, StageView
from sgica.runs.run import Run
from sgica.runs.saved import run_to_bytes
from sgica.runs.scenario import Scenario


class Export(NamedTuple):
    run: Run
    link: Link  # of the run, and of the place at which a page opens
    scenario: Scenario | None  # None for a person's own data
    view: StageView = "deflation"
    slider: str = "n"  # the one that stays alive in a page


class Format(NamedTuple):
    label: str
    purpose: str
    make: Callable[[Export], bytes]
    needs_scenario: bool = False


def _html(export: Export) -> bytes:
    title = f"{HOME.title}: {sizes(export.scenario)}" if export.scenario else HOME.title
    return standalone_page(export.run, export.link, title, export.view, export.slider).encode()


def _gif(export: Export) -> bytes:
    from sgica.export.animation import animation  # Matplotlib takes half a second to import

    return animation(export.run)


def _script(export: Export) -> bytes:
    assert export.scenario is not None
    return reproducing_script(export.scenario, export.run).encode()


FORMATS = {
    ".html": Format("Views as HTML", "One file that works offline and in an iframe.", _html),
    ".gif": Format("Animated GIF", "For slides. It takes some seconds to draw.", _gif),
    ".jsonl": Format(
        "Trace",
        "Opens again under Your data.",
        lambda export: run_to_bytes(export.run, export.scenario),
    ),
    ".py": Format("Python script", "Reproduces this run.", _script, needs_scenario=True),
}
