"""What it takes to export a talk. Run: python -m benchmarks.talks"""

import json
import resource
import subprocess
import sys
import tempfile
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from typing import get_args

from benchmarks.report import header, note, row, seconds
from sgica.drawing.bundle import asset
from sgica.runs.link import StageView, scenario_query
from sgica.runs.scenario import OPENING
from tests.browser.harness import ROOT

SCENES = 20
VIEWS = get_args(StageView)
PAGES = {
    "views": VIEWS,
    "Home": ("home",),
    "Home, Unmix and views": ("home", "unmix", *VIEWS),
}


def talk_of(pages: tuple[str, ...]) -> str:
    """Each scene has a seed of its own, so that no two share a run."""
    lines = ['format = "sgica-talk"', "version = 1"]
    for seed, page in enumerate(islice(cycle(pages), SCENES)):
        link = f"{page}?{scenario_query(replace(OPENING, seed=seed))}"
        lines += ["[[scene]]", f"link = {json.dumps(link)}"]
    return "\n".join(lines)


def export(talk: str) -> tuple[float, float, float]:
    """The command's seconds, its seconds of processor time, and the page's megabytes."""
    with tempfile.TemporaryDirectory() as folder:
        source, page = Path(folder) / "talk.toml", Path(folder) / "talk.html"
        source.write_text(talk, encoding="utf-8")
        command = [sys.executable, "-m", "sgica", "export", page, "--talk", source]
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        taken = seconds(lambda: subprocess.run(command, cwd=ROOT, check=True, capture_output=True))
        worked = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        return taken, worked, page.stat().st_size / 1e6


def main() -> None:
    header()
    for name, pages in PAGES.items():
        taken, worked, size = export(talk_of(pages))
        row(f"Twenty scenes of {name}", taken, 10, "s")
        note("Its processor time", f"{worked:.1f} s")
        row("Its size", size, 5, "MB")
    taken, worked, size = export(asset("talks/demo.toml"))
    note("The demo", f"{taken:.1f} s, {worked:.1f} s of processor time, {size:.1f} MB")


if __name__ == "__main__":
    main()
