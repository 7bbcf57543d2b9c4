"""The stage's sums under correlated sources and noise, against NumPy."""

import math
import re

import numpy as np
import pytest

from sgica.features.stage.step_text import step_sentences
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from tests.features.stage.reader import NUMBER, numbers, shown

R = 16


def broken_run(n, seed=2):
    scenario = Scenario(R, 3, 0.4, n, seed=seed, source_correlation=0.2, noise_correlation=0.5)
    return run_scenario(scenario, 60)


def terms_of(run):
    A, correlations = run.truth.mixing, run.truth.correlations
    return {
        "correlated sources": correlations.source_term(A),
        "correlated noise": correlations.noise_term(np.full(R, 0.5)),
    }


def pointing(run, view, zone, **state):
    """What the stage says of each k, at the end of the first attempt."""
    step = run.trace.attempts[0].first_step + 3
    pointers = ({"zone": zone, "i": 1, "k": k} for k in range(R))
    return shown((run, {"view": view, "step": step, "pointer": each, **state}) for each in pointers)


@pytest.mark.parametrize("n", [math.inf, 10**4])
def test_an_entry_gains_a_named_term_and_leaves_nothing_to_blame(n):
    run = broken_run(n)
    for k, seen in enumerate(pointing(run, "covariance", "matrix", matrix="population")):
        said = seen["readout"]
        for name, term in terms_of(run).items():
            found = re.search(rf"({NUMBER})\)? from {name}", said)
            value = numbers(found[1])[0] if found else 0
            assert value == pytest.approx(term[1, k], rel=6e-3, abs=1e-7), said
        total = numbers(re.search(rf"= ({NUMBER})\. ", said)[1])[0]
        assert total == pytest.approx(run.truth.population[1, k], rel=6e-3)
        assert not re.search("from (sampling|round-off)|is clean", said), said


def test_a_point_gains_a_named_term_and_is_pushed_by_the_largest():
    blamed = set()
    for run in (broken_run(math.inf, seed) for seed in (2, 3)):
        pair, terms = list(run.trace.attempts[0].pair), terms_of(run)
        for k, seen in enumerate(pointing(run, "cones", "plane")):
            said = seen["readout"]
            for name, term in terms.items():
                found = re.search(rf"(\([^()]*\)) from {name}", said)
                step = numbers(found[1]) if found else [0, 0]
                assert step == pytest.approx(term[pair, k], rel=6e-3, abs=1e-7), said
            assert not re.search("from (sampling|round-off)|It is on", said), said
            if push := re.search(r"(Correlated \w+) push\w* it off source (\d+)", said):
                x, y = run.truth.mixing[pair, int(push[2])]
                across = {name: abs(term[pair, k] @ [y, -x]) for name, term in terms.items()}
                assert push[1].lower() == max(across, key=across.get), said
                blamed.add(push[1])
    assert blamed


def test_captions_blame_the_correlations_and_a_hidden_truth_does_not_name_them():
    run = broken_run(math.inf)
    captions = " ".join(step_sentences(run))
    assert "from correlated sources and correlated noise" in captions
    assert "sampling" not in captions
    for seen in pointing(run.without_truth, "cones", "plane"):
        assert "correlat" not in " ".join([seen["readout"], *seen["texts"]]).lower()
