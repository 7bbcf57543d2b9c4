"""The docs' links and names lead somewhere, and the notebook's figures work as they say."""

import pkgutil
import re
from dataclasses import fields
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import sgica
from sgica import notebook
from sgica.runs.link import View, link_from
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PICTURES = (".png", ".gif")


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_every_link_leads_somewhere(page):
    for target in map(urlsplit, re.findall(r"\]\((\S+?)\)", page.read_text(encoding="utf-8"))):
        if target.netloc == "localhost:8501":
            assert (ROOT / "pages" / f"{target.path[1:] or 'home'}.py").exists()
            link_from(target.query)
        elif not target.netloc:
            file = page.parent / target.path if target.path else page
            assert file.exists()
            assert not target.fragment or target.fragment in anchors(file), target.geturl()


def test_every_picture_is_shown():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    shown = {Path(target).name for target in re.findall(r"!\[.*?\]\((\S+?)\)", text)}
    assert shown == {file.name for file in ROOT.glob("docs/**/*") if file.suffix in PICTURES}


def test_the_reference_has_every_link_parameter():
    names = [field.name for field in (*fields(Scenario), *fields(View))]
    assert [name for name in names if f"`{name}`" not in doc("reference.md")] == []


def test_the_map_of_the_paper_names_real_functions():
    names = re.findall(r"`([\w.]+)`", doc("paper-map.md").partition("|")[2])
    assert len(names) > 25
    assert all(pkgutil.resolve_name(f"sgica.{name}") for name in names)


def test_the_docs_describe_every_public_name():
    assert [name for name in sgica.__all__ if f"`{name}`" not in doc("python.md")] == []


@pytest.mark.parametrize("method", ["paper", "refined"])
@pytest.mark.parametrize("name", notebook.__all__)
def test_a_notebooks_figure_takes_the_truth_and_labels(name, method):
    run, draw = run_scenario(Scenario(method=method), 60), getattr(notebook, name)
    assert draw(run.trace, 7).data
    labelled = draw(run.trace, 7, truth=run.truth.mixing, labels=[f"mic{k}" for k in range(60)])
    true, upturned = (draw(run.trace, 7, truth=run.truth.mixing[::way]) for way in (1, -1))
    assert (true.to_json() != upturned.to_json()) == (name != "residual")
    assert ("mic" in labelled.to_json()) == (name != "progress")
    with pytest.raises(ValueError, match="60 variables and 1 labels"):
        draw(run.trace, labels=["one"])


def test_an_unfinished_trace_has_no_figure():
    with pytest.raises(ValueError, match="whole run"):
        notebook.residual(sgica.Trace([[1.0]]))
