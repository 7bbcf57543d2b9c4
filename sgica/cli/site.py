"""Write the workbench, Unmix, the lessons and talks as a site that needs no server."""

import argparse
from pathlib import Path

from sgica.runs.link import Link, link_from, link_query


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", help="a folder that is new or empty, or that holds an earlier site")
    parser.add_argument(
        "--link",
        action="append",
        default=[],
        help="add a page for this run: a link from the explorer, or just 'r=80&s=6'. Repeatable",
    )
    parser.add_argument(
        "--talk",
        action="append",
        default=[],
        type=Path,
        help="add a page for the talk in this .toml file. Repeatable",
    )


def run(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from sgica.export.site import build_site
    from sgica.site.folder import check_folder
    from sgica.talks.file import open_talk

    if not options.out:  # as from an unset variable; Path would read it as "."
        raise ValueError("the folder's name is empty")
    folder = Path(options.out)
    links = [_read(number, text) for number, text in enumerate(options.link, 1)]
    talks = [open_talk(path) for path in options.talk]
    check_folder(folder)
    with tqdm(total=100, bar_format="{desc:<9} {percentage:3.0f}%|{bar}| {elapsed}") as bar:

        def advance(part: str, share: float) -> None:
            bar.set_description_str(part, refresh=False)
            bar.update(round(100 * share) - bar.n)

        files = build_site(folder, links, advance, talks)
    megabytes = sum(map(len, files.values())) / 1e6
    print(f"Wrote {len(files)} files, {megabytes:.1f} MB. Open {folder / 'index.html'}")


def _read(number: int, text: str) -> Link:
    try:
        if not link_query(text):
            raise ValueError(f"it must name a run, as 'r=80&s=6' does, and {text!r} does not")
        link = link_from(text)
        if link.view.own:
            raise ValueError("it is of someone's own data, which a link does not include")
    except ValueError as error:
        raise ValueError(f"--link number {number}: {error}") from None
    return link
