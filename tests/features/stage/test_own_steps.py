"""The pictures and sentences are true of a student's code."""

import re

import numpy as np
import pytest

import sgica
from sgica import Steps, events, notebook
from sgica.features.stage.step_text import step_sentences
from sgica.features.verdict.text import verdict
from sgica.runs.run import recorded_run, with_truth
from sgica.runs.saved import run_from_bytes, run_to_bytes
from tests.features.stage.reader import numbers, shown
from tests.own_steps import all_of_K, largest_entry, mean, run_of, traced

pytestmark = pytest.mark.usefixtures("impatient")

VIEWS = [{"view": view} for view in ("covariance", "cones", "deflation")]
VIEWS += [{"view": "l_sets", "part": part} for part in range(4)]


def test_a_mean_is_told_beside_the_median():
    runs = [run_of(Steps(combine=mean), seed) for seed in range(10)]
    cases = [(run, {"view": "l_sets", "part": 2, "step": run.parting.step}) for run in runs]
    for run, picture in zip(runs, shown(cases), strict=True):
        attempt = run.trace.attempt_at(run.parting.step)
        residual, L = run.trace.residual_at(attempt.first_step), attempt.find(events.SetChosen).L
        copies = residual[:, L] / residual[attempt.chosen.i1, L]
        sentence = step_sentences(run)[run.parting.step]
        assert sentence.startswith("Here the run first parts")
        own, row, median = numbers(sentence)[:3]
        expected = [copies[int(row)].mean(), np.median(copies[int(row)])]
        assert [own, median] == pytest.approx(expected, rel=0.006)
        (label,) = [text for text in picture["texts"] if "your combine gave" in text]
        assert numbers(label) == [own, median]
        assert picture["readout"].endswith(f"{label}.")


# Each student's step, and the words that would pass it off as the paper's.
FALSE_WORDS = {
    "choose_pair": (largest_entry, "at random"),
    "choose_set": (
        all_of_K,
        "this is L|votes?: L|votes?, \\d+ in L|Drag the cone|solver's holds|left out",
    ),
    "combine": (mean, "its median|medians give|^median|the median of|a median can"),
    "scale": (lambda *_: -2.0, "until it fits|so t =|no square root|the scale t"),
    "accept": (lambda *_: True, "by hand|the test asks|would not make"),
}


def test_no_words_credit_the_papers_step_with_a_students_answer():
    runs = {
        run_of(Steps(**{name: function}), seed): name
        for name, (function, _) in FALSE_WORDS.items()
        for seed in range(3)
    }
    runs[run_of(None)] = "paper"
    ends = [(run, each.last_step) for run in runs for each in run.trace.attempts[:3]]
    cases = [(run, view | {"step": step}) for run, step in ends for view in VIEWS]
    words = {name: [] for name in runs.values()}
    for (run, _), picture in zip(cases, shown(cases), strict=True):
        assert picture["faults"] == []
        words[runs[run]] += [picture["lead"], picture["readout"], *picture["texts"]]
    for run, name in runs.items():
        words[name] += step_sentences(run)

    for name, (_, false_words) in FALSE_WORDS.items():
        assert [text for text in words[name] if re.search(false_words, text)] == []
        assert any(f"our {name}" in text for text in words[name])
        assert any(re.search(false_words, text) for text in words["paper"])


ODD_STEPS = [
    Steps(choose_pair=lambda residual, c, rng: rng.permutation(24)[:2]),
    Steps(choose_pair=lambda *_: (0, 23), choose_set=lambda *_: [0, 1, 2]),
    Steps(choose_set=lambda *_: []),
    Steps(combine=lambda copies: 0 * mean(copies), scale=lambda *_: 1, accept=lambda *_: True),
    Steps(combine=lambda copies: 1e50 * copies.sum(axis=1), accept=lambda *_: True),
    Steps(scale=lambda *_: None),
    Steps(accept=lambda *_: False),
    *(Steps(**{name: lambda *_: 1 / 0}) for name in events.STEP_NAMES),
]


def test_the_oddest_steps_can_be_stored_told_and_drawn():
    runs = [run_of(steps) for steps in ODD_STEPS]
    for run in runs:
        assert run_from_bytes(run_to_bytes(run, None), 24)[0].trace.events == run.trace.events
        assert all(step_sentences(run))
        assert verdict(run)["headline"]
    assert notebook.cones(runs[1].trace, 3).data
    steps = [(run, step) for run in runs for step in range(min(len(run.trace), 9))]
    for picture in shown([(run, view | {"step": step}) for run, step in steps for view in VIEWS]):
        said = " ".join([picture["lead"], picture["readout"], *picture["texts"]])
        assert not re.search("undefined|NaN|null", said)


def test_the_verdict_does_not_blame_sampling_for_a_wrong_scale():
    papers = Steps().scale
    for seed in range(10):
        problem = sgica.simulate(40, 1, 0.4, n=10**6, noise=0.1, seed=seed)
        steps = Steps(scale=lambda *given: 2 * (papers(*given) or 1), accept=lambda *_: True)
        run = with_truth(recorded_run(traced(problem, steps, n_sources=1), problem.n), problem)
        assert "ran your scale, which gave t = " in verdict(run)["mechanism"]["text"]
        assert "your scale did not give" in step_sentences(run)[run.trace.attempts[0].last_step]
