"""Save a scenario's run as a page, an animation, a trace or a script, or a talk as a page."""

import argparse
from pathlib import Path

from sgica.cli.progress import progress
from sgica.files import check_writable, write_whole
from sgica.runs.link import link_from, view_named
from sgica.runs.run import run_scenario
from sgica.runs.sliders import sliders_of

TIME_LIMIT = 60.0  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, help="a file that ends in .html, .gif, .jsonl or .py")
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument(
        "--talk", type=Path, help="a talk's .toml file, to write as one .html page"
    )
    subject.add_argument(
        "--link",
        default="",
        help="a link from the explorer, or just 'r=80&s=6' (default: r=60&s=5&seed=232)",
    )
    parser.add_argument(
        "--slider",
        choices=("r", "s", "theta", "n"),
        default="n",
        help="the slider that stays alive in an HTML page (default: n)",
    )


def run(options: argparse.Namespace) -> None:
    (_export_talk if options.talk else _export_run)(options)
    print(f"Wrote {options.out}")


def _export_talk(options: argparse.Namespace) -> None:
    from sgica.talks.file import blaming, open_talk
    from sgica.talks.page import talk_page

    if options.out.suffix.lower() != ".html":
        raise ValueError(f"a talk's page must end in .html: {options.out}")
    if options.slider != "n":
        raise ValueError("--slider goes with --link: a talk's views keep the slider for n")
    check_writable(options.out)
    talk = open_talk(options.talk)
    with progress("Making the scenes"), blaming(str(options.talk)):
        page = talk_page(talk)
    write_whole(options.out, [page])


def _export_run(options: argparse.Namespace) -> None:
    # Imported here, so that the other commands start without the stage.
    from sgica.export.formats import FORMATS, Export

    if (kind := FORMATS.get(options.out.suffix.lower())) is None:
        raise ValueError(f"the file must end in one of {', '.join(FORMATS)}: {options.out}")
    check_writable(options.out)
    link = link_from(options.link)
    if link.view.own:
        raise ValueError("the link is of someone's own data, which a link does not include")
    if options.slider not in sliders_of(link.scenario):
        raise ValueError(f"{options.slider} cannot be a slider, because the link's A was drawn")
    view = view_named(options.link) or link.view.view
    if view is None and link.view.step is None:
        link = link.with_values(step=0)
    with progress("Finding the sources"):
        made = run_scenario(link.scenario, TIME_LIMIT)
    shown = made if link.view.truth else made.without_truth
    export = Export(shown, link, link.scenario, view or "deflation", options.slider)
    with progress("Writing"):
        write_whole(options.out, [kind.make(export)])
