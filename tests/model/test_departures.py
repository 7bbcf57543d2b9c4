"""The three dials that break the model, from `simulate` to a link, a script and a saved run."""

import math
from dataclasses import replace

import numpy as np
import pytest

import sgica
from sgica.export.script import reproducing_script
from sgica.features.verdict.text import verdict
from sgica.model.departures import Correlations
from sgica.runs.labels import changed_settings
from sgica.runs.link import link_from, scenario_query
from sgica.runs.run import run_scenario
from sgica.runs.saved import restored_run, run_to_bytes
from sgica.runs.scenario import Scenario

BOTH = {"source_correlation": 0.3, "noise_correlation": 0.6}
BROKEN = Scenario(r=20, s=3, theta=0.3, seed=1, entries="sign", **BOTH)


def by_definition(A, sigma, source_correlation, noise_correlation):
    r, s = A.shape
    sources = (1 - source_correlation) * np.eye(s) + source_correlation
    distances = np.abs(np.subtract.outer(np.arange(r), np.arange(r)))
    return A @ sources @ A.T + np.outer(sigma, sigma) * noise_correlation**distances


@pytest.mark.parametrize("sigma", [np.zeros(6), np.full(6, 0.5), np.array([0, 1, 2, 0, 0, 1.0])])
@pytest.mark.parametrize(
    ("n", "law", "within"),
    [(None, "gaussian", 1e-12), (1e12, "gaussian", 1e-4), (1e5, "sign", 0.1)],
)
def test_samples_have_the_broken_models_own_covariance(sigma, n, law, within):
    problem = sgica.simulate(6, 3, 0.6, n, sigma, sources=law, **BOTH)
    expected = by_definition(problem.mixing, sigma, **BOTH)
    np.testing.assert_allclose(problem.population, expected, atol=1e-12)
    np.testing.assert_allclose(problem.covariance, expected, atol=within)
    assert np.array_equal(problem.covariance, problem.covariance.T)
    observed = sgica.observe(problem.mixing, noise=sigma, **BOTH)
    assert np.array_equal(observed.covariance, problem.population)


@pytest.mark.parametrize("nested", [False, True])
def test_entries_keep_the_pattern(nested):
    usual, sign, positive = (
        sgica.simulate(20, 4, 0.3, nested=nested, entries=entries).mixing
        for entries in ("gaussian", "sign", "positive")
    )
    assert np.array_equal(sign, np.sign(usual))
    assert np.array_equal(positive, np.abs(usual))


@pytest.mark.parametrize("dial", BOTH)
@pytest.mark.parametrize("law", ["gaussian", "laplace"])
@pytest.mark.parametrize("noise", [0, 0.5])
def test_a_slight_correlation_keeps_the_random_numbers(dial, law, noise):
    usual, changed = (
        sgica.simulate(20, 4, 0.3, 100, noise, nested=True, sources=law, **{dial: rho})
        for rho in (0, 1e-6)
    )
    assert np.array_equal(usual.mixing, changed.mixing)
    np.testing.assert_allclose(changed.covariance, usual.covariance, atol=1e-4)


@pytest.mark.parametrize("name", [*BOTH, "entries"])
@pytest.mark.parametrize("value", [1, -0.1, math.nan, "0.5", None, True, [0.1]])
def test_a_bad_value_is_refused_by_name(name, value):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        sgica.simulate(6, 2, 0.5, **{name: value})


def test_a_broken_run_comes_back_from_its_link_its_script_and_its_file(capsys):
    run, link = run_scenario(BROKEN, 60), link_from(scenario_query(BROKEN))
    assert link.scenario == BROKEN
    named = ["±1 entries", "sources correlated at 0.3", "noise correlated at 0.6"]
    assert changed_settings(link)[:3] == named
    np.testing.assert_allclose(run.noise_variance(), 0.25)

    exec(reproducing_script(BROKEN, run), names := {})
    assert np.array_equal(names["result"].mixing, run.result.mixing)
    restored, scenario, _ = restored_run(run_to_bytes(run, BROKEN), 100)
    assert (scenario, restored.truth.correlations) == (BROKEN, Correlations(0.3, 0.6))


def test_a_pin_can_name_a_dial():
    assert link_from("r=20&pin=source_correlation:0.05").second("pin").source_correlation == 0.05


def test_the_verdict_never_blames_sampling_for_a_correlation():
    exact = Scenario(r=30, s=3, theta=0.25, n=math.inf, noise=0, source_correlation=0.2)
    runs = [run_scenario(replace(exact, seed=seed, c=0.01, epsilon=0.1), 60) for seed in range(10)]
    texts = [found["text"] for run in runs if (found := verdict(run)["mechanism"])]
    assert any("correlated sources had moved" in text for text in texts)
    assert not any("sampling" in text for text in texts)


@pytest.mark.parametrize("seed", range(10))
def test_the_verdict_and_the_doubts_tell_of_the_columns_that_correlated_noise_adds(seed):
    scenario = Scenario(50, 3, 0.15, 10**4, seed=seed, method="refined", noise_correlation=0.3)
    run = run_scenario(scenario, 60)
    judged = verdict(run)
    assert (judged["level"], run.surplus >= 10) == ("failure", True)
    assert f"Â also holds {run.surplus} that A does not have" in judged["detail"]
    for shown in (judged, verdict(run.without_truth)):
        assert "correlated between neighbours" in shown["doubts"][0]


def test_scales_on_neighbouring_items_are_no_chain():
    A = np.kron(np.eye(8), [[0.9], [0.7], [0.8], [0.6]])
    assert sgica.recover(sgica.observe(A, 10**5, 0.5).covariance, 10**5).doubts == ()
