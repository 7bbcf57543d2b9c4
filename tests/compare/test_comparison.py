from dataclasses import replace

import pytest

from sgica.compare.contest import contest, enter, true_mixing
from sgica.runs.scenario import Scenario

SPARSE = Scenario(r=60, s=5, theta=0.25, n=20_000, noise=0.3, seed=1)


def test_fastica_needs_laplace_sources_and_the_covariance_does_not():
    laplace = replace(SPARSE, sources="laplace")
    assert enter("fastica", SPARSE).found <= 1
    assert enter("fastica", laplace).found == 5
    assert enter("refined", SPARSE).found == enter("refined", laplace).found == 5


def test_with_a_dense_a_only_fastica_works():
    dense = Scenario(r=20, s=5, theta=1.0, n=20_000, noise=0.1, seed=0, sources="laplace")
    assert [enter(method, dense).found for method in ("fastica", "paper", "refined")] == [5, 0, 0]


def test_a_peer_says_when_it_cannot_run():
    entry = enter("pca", replace(SPARSE, r=10, s=12))
    assert entry.matched is None
    assert "cannot give 12 sources" in entry.note


def test_the_matched_estimate_is_in_the_order_and_signs_of_a():
    entry = enter("refined", SPARSE)
    assert abs(entry.matched - true_mixing(SPARSE)).max() == pytest.approx(entry.distance)


def test_an_exact_scenario_gets_as_many_samples_as_fit():
    assert contest(Scenario(r=90, s=10, n=float("inf"))).n == 100_000
