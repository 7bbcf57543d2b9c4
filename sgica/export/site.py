"""The whole site: each feature's part, in the order of the navigation, and then its folder."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from sgica.features.lessons import site as lessons
from sgica.features.lessons.tour import suggestion_at_home
from sgica.features.stage import site as stage
from sgica.features.sweeps import site as sweeps
from sgica.features.unmix import site as unmix
from sgica.features.unmix.welcome import welcome_pictures
from sgica.features.workbench import site as workbench
from sgica.runs.link import Link
from sgica.site.folder import write_folder
from sgica.site.page import Page, shared_files
from sgica.solvers.threads import one_thread
from sgica.talks import site as talk_pages
from sgica.talks.file import Talk, demo

DEMO = "demo.html"


def build_site(
    folder: Path,
    links: Sequence[Link],
    on_progress: Callable[[str, float], None],
    talks: Sequence[Talk] = (),
) -> dict[str, bytes]:
    """Return the files written. `on_progress` hears of the part in hand, and the share done."""
    own_talks = {f"talk-{number}.html": talk for number, talk in enumerate(talks, 1)}
    parts = [
        workbench.home_part(welcome_pictures, suggestion_at_home()),
        unmix.site_part(),
        stage.site_part(),
        lessons.site_part(sweeps.STANDS_FOR, DEMO),
        talk_pages.site_part(own_talks | {DEMO: demo()}),
        sweeps.site_part(),
        *(workbench.run_part(number, link) for number, link in enumerate(links, 1)),
    ]
    total = sum(part.seconds for part in parts)

    def report(place: int, share: float) -> None:
        before = sum(part.seconds for part in parts[:place])
        on_progress(parts[place].name, (before + share * parts[place].seconds) / total)

    pages: list[Page] = []
    with one_thread():  # so that the budgets of processor time count all the work
        for place, part in enumerate(parts):
            report(place, 0)
            pages += part.make(partial(report, place))
            report(place, 1)
    files = shared_files(parts) | {page.file: page.html(pages) for page in pages}
    files |= {name: text.encode() for page in pages for name, text in page.files.items()}
    write_folder(folder, files)
    return files
