"""The whole site: its parts in the order of its navigation, and then its folder."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sgica.features.lessons.site import lesson_pages
from sgica.features.stage.site import view_pages
from sgica.features.sweeps.site import frontier_page
from sgica.features.unmix.site import unmix_page
from sgica.features.workbench.site import home_page, run_page
from sgica.runs.link import Link
from sgica.site.folder import write_folder
from sgica.site.page import Page, Progress, shared_files
from sgica.solvers.threads import one_thread


class Part(NamedTuple):
    name: str
    weight: float  # roughly its seconds, for an even progress bar
    make: Callable[[Progress], Page | list[Page]]


def build_site(
    folder: Path, links: Sequence[Link], on_progress: Callable[[str, float], None]
) -> dict[str, bytes]:
    """Return the files written. `on_progress` hears of the part in hand, and the share done."""
    parts = [
        Part("Home", 16, home_page),
        Part("Unmix", 3, unmix_page),
        Part("The four views", 1, view_pages),
        Part("Lessons", 4, lesson_pages),
        Part("Frontiers", 9, frontier_page),
        *(Part(f"Run {k}", 2, partial(run_page, k, link)) for k, link in enumerate(links, 1)),
    ]
    total = sum(part.weight for part in parts)

    def report(place: int, share: float) -> None:
        before = sum(part.weight for part in parts[:place])
        on_progress(parts[place].name, (before + share * parts[place].weight) / total)

    pages: list[Page] = []
    with one_thread():  # so that the budgets of processor time count all the work
        for place, part in enumerate(parts):
            report(place, 0)
            made = part.make(partial(report, place))
            pages += [made] if isinstance(made, Page) else made
            report(place, 1)
    files = shared_files() | {page.file: page.html(pages) for page in pages}
    write_folder(folder, files)
    return files
