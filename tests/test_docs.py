"""The docs' links and names lead somewhere, and the notebook's figures work as they say."""

import pkgutil
import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import sgica
from sgica import notebook
from sgica.runs.link import link_from
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario

ROOT = Path(__file__).parents[1]


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda path: path.name
)
def test_every_link_leads_somewhere(page):
    for target in map(urlsplit, re.findall(r"\]\((\S+?)\)", page.read_text(encoding="utf-8"))):
        if target.netloc == "localhost:8501":
            assert (ROOT / "pages" / f"{target.path[1:] or 'home'}.py").exists()
            link_from(target.query)
        elif not target.netloc:
            assert (page.parent / target.path).exists()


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
