"""`sgica homework`, and `sgica.show`. tests/browser/test_notebook.py runs and opens a notebook."""

import base64
import gzip
import json
import re
from html import unescape

import nbformat
import numpy as np
import pytest

import sgica
from sgica.cli import main
from sgica.events import STEP_NAMES, SetChosen
from sgica.runs.link import scenario_query
from sgica.runs.scenario import OPENING
from tests.homework.test_check_steps import MISTAKES
from tests.own_steps import like_the_papers, mean, traced

pytestmark = pytest.mark.usefixtures("impatient")

PROBLEM = sgica.simulate(20, 3, 0.4, seed=1)


def test_the_students_copy_is_the_lecturers_without_its_solutions(tmp_path):
    main(["homework", str(tmp_path / "week"), "--seed", "17"])
    main(["homework", str(tmp_path / "week"), "--seed", "17", "--solutions"])
    copies = [nbformat.read(file, 4) for file in sorted((tmp_path / "week").iterdir())]
    for copy in copies:
        nbformat.validate(copy)
    pairs = zip(*(copy.cells for copy in copies), strict=True)
    blanked = [(own.source, solved.source) for own, solved in pairs if own != solved]
    assert sum("NotImplementedError" in own and "return" not in own for own, _ in blanked) == 5
    assert sum(solved.startswith("**Answer.**") for _, solved in blanked) == len(blanked) - 5 == 4
    assert "SEED = 17" in [cell.source for cell in copies[0].cells]


def test_a_students_work_is_never_written_over(tmp_path, capsys):
    (tmp_path / "homework.ipynb").write_text("my work")
    with pytest.raises(SystemExit):
        main(["homework", str(tmp_path)])
    assert "left as it is" in capsys.readouterr().err
    assert (tmp_path / "homework.ipynb").read_text() == "my work"


def opening_of(cell):
    """Where a cell's stage opens."""
    packed = re.search(r'id="page">([^<]+)', unescape(cell._repr_html_()))[1]
    page = gzip.decompress(base64.b64decode(packed)).decode()
    return json.loads(re.search(r'id="stage-record">(.+?)</script>', page)[1])["openings"][0]


@pytest.mark.parametrize("more", ["", "&pin=n:1000"])
def test_a_stage_of_the_opening_size_adds_under_500_kb(more):
    html = sgica.show(scenario_query(OPENING) + more)._repr_html_()
    assert len(json.dumps(html)) < 500_000


def test_a_stage_opens_where_it_is_asked_to_or_where_there_is_something_to_see():
    papers, own = traced(PROBLEM), traced(PROBLEM, sgica.Steps(combine=mean))
    assert opening_of(sgica.show(papers, step=-1))["step"] == str(len(papers) - 1)
    assert opening_of(sgica.show(papers, panel="votes")) == {"view": "cones", "panel": "votes"}
    assert opening_of(sgica.show("l_sets?r=70&s=2&step=5")) == {"view": "l_sets", "step": "5"}
    opening = opening_of(sgica.show(own, truth=PROBLEM))
    assert (opening["view"], opening["part"]) == ("l_sets", "2")
    estimated = own[int(opening["step"])]
    assert not np.allclose(estimated.direction, estimated.median)


def test_an_interrupted_run_can_be_shown():
    trace = sgica.Trace(PROBLEM.covariance)

    def combine(copies):
        if len(trace.attempts) == 2:
            raise KeyboardInterrupt
        return mean(copies)

    with pytest.raises(KeyboardInterrupt):
        steps = sgica.Steps(combine=combine)
        sgica.recover(PROBLEM.covariance, method="paper", on_event=trace.record, steps=steps)
    assert opening_of(sgica.show(trace))["step"] == str(trace.attempts[0].last_step)
    assert isinstance(trace[-1], SetChosen)


def test_a_failed_check_of_each_step_can_be_shown():
    failures = {}
    for steps in MISTAKES.values():
        failures |= sgica.check_steps(steps).failures
    views = [opening_of(failures[name].show())["view"] for name in STEP_NAMES]
    assert views == ["cones", "cones", "l_sets", "l_sets", "deflation"]
    assert "passed" in sgica.check_steps(like_the_papers("scale")).show()._repr_html_()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"view": "cone"}, "view must be one of"),
        ({"panel": "all"}, "panel must be one of"),
        ({"step": 10**6}, "step must be below"),
        ({"truth": np.eye(3)}, "truth must have 20 rows"),
        ({"pin": PROBLEM}, "pin must be a link, or a Trace"),
        ({"trace": sgica.Trace([[1]])}, "on_event=trace.record"),
        ({"trace": "r=20", "truth": PROBLEM}, "its own truth"),
        ({"trace": "method=steps"}, "--steps"),
    ],
)
def test_show_names_what_it_cannot_use(options, words):
    with pytest.raises(ValueError, match=words):
        sgica.show(**{"trace": traced(PROBLEM)} | options)
