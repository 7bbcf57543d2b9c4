"""Unmix on its built-in sources, with every setting of its switches."""

from sgica.features.unmix.mixing import for_signals
from sgica.features.unmix.record import every_choice
from sgica.features.unmix.text import LEAD, TITLE
from sgica.features.workbench.text import setting
from sgica.runs.scenario import OPENING
from sgica.site.page import Page, Progress


def unmix_page(progress: Progress) -> Page:
    values = {
        "lead": LEAD,
        "setting": setting(for_signals(OPENING)),
        "unmixed": every_choice(OPENING)._asdict(),
    }
    return Page("unmix.html", TITLE, TITLE, "features/unmix/web/page.jinja", values)
