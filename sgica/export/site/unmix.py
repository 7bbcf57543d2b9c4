"""Unmix on its built-in sources, with every setting of its switches."""

from sgica.export.site.page import Page, Progress
from sgica.runs.scenario import OPENING
from sgica.unmix.mixing import for_signals
from sgica.views.leads import setting
from sgica.views.unmix import every_choice
from sgica.views.unmix_words import LEAD, TITLE


def unmix_page(progress: Progress) -> Page:
    values = {
        "lead": LEAD,
        "setting": setting(for_signals(OPENING)),
        "unmixed": every_choice(OPENING)._asdict(),
    }
    return Page("unmix.html", TITLE, TITLE, "unmix.jinja", values)
