"""Unmix on its built-in sources, with every setting of its switches."""

from sgica.drawing.bundle import asset
from sgica.features.unmix.mixing import for_signals
from sgica.features.unmix.record import every_choice
from sgica.features.unmix.text import TITLE
from sgica.runs.labels import setting
from sgica.runs.scenario import OPENING
from sgica.site.page import Page, Part, Progress


def _pages(_progress: Progress) -> list[Page]:
    values = {
        "setting": setting(for_signals(OPENING)),
        "unmixed": every_choice(OPENING)._asdict(),
    }
    return [Page("unmix.html", TITLE, TITLE, "features/unmix/web/page.jinja", values)]


def site_part() -> Part:
    scripts = {"unmix": "features/unmix/web/mount.js"}
    styles = [asset(f"features/unmix/web/{name}.css") for name in ("unmix", "site")]
    return Part(TITLE, 3, _pages, scripts, styles)
