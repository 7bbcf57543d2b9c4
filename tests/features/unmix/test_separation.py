"""The page's standing claims, on many seeds."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from sklearn.decomposition import FastICA

from sgica.features.unmix.mixing import for_signals, mix, observe
from sgica.features.unmix.separation import separate, worst
from sgica.features.unmix.sources import SourceSet, largest_correlation
from sgica.features.unmix.welcome import purpose
from sgica.runs.scenario import Scenario
from sgica.runs.trials import Trials

SMALL = Scenario(r=30, s=4, theta=0.3, noise=0.1, method="refined")
SEEDS = range(3000, 3010)


def usually(outcomes):
    return np.mean(list(outcomes)) >= 0.9


@pytest.mark.parametrize("medium", ["pictures", "sounds"])
def test_sources_are_gaussian_uncorrelated_and_still_themselves(medium):
    gaussian, plain = SourceSet(medium).sources, SourceSet(medium, gaussian=False).sources
    assert largest_correlation(gaussian) < 2e-4
    assert largest_correlation(plain) < 1e-12
    for z, before, signal in zip(gaussian, plain, SourceSet(medium).signals(), strict=True):
        assert stats.kstest(z, "norm").statistic < 1e-4 < 0.03 < stats.kstest(before, "norm")[0]
        assert stats.spearmanr(z, signal.values).statistic > 0.97
        assert np.corrcoef(before, signal.values)[0, 1] > 0.99


def test_fastica_needs_the_sounds_histograms_and_ours_does_not():
    """The lecturer's demo holds the pictures to the same: see lessons/claims.py."""
    gaussian, plain = (
        [separate(replace(SMALL, seed=seed), SourceSet("sounds", switch)) for seed in SEEDS]
        for switch in (True, False)
    )
    assert usually(worst(separation.ours) > 0.98 for separation in gaussian + plain)
    assert usually(worst(separation.fastica) < 0.8 for separation in gaussian)
    assert usually(worst(separation.fastica) > 0.95 for separation in plain)
    assert usually(worst(separation.sobi) > 0.9 for separation in gaussian)


def test_a_shuffle_changes_nothing_but_sobi():
    losses = []
    for seed, method in zip(SEEDS, ["paper", "refined", "rotation"] * 3, strict=False):
        scenario = replace(SMALL, seed=seed, method=method)
        plain, shuffled = (
            separate(scenario, SourceSet("sounds"), shuffle=shuffle) for shuffle in (False, True)
        )
        assert np.mean(shuffled.order == plain.order) < 0.001
        before, after = (
            [out.values for out in separation.ours if out] for separation in (plain, shuffled)
        )
        assert np.allclose(before, after, atol=1e-5)
        losses.append(worst(plain.sobi) - worst(shuffled.sobi))
    assert np.median(losses) > 0.15


def test_fastica_is_as_good_here_as_scikit_learn_on_its_own():
    source_set = SourceSet(gaussian=False)
    X = mix(for_signals(SMALL), source_set.sources).samples
    theirs = FastICA(4, random_state=0).fit_transform(X.T).T
    best = np.abs(np.corrcoef(theirs, source_set.sources)[:4, 4:]).max(axis=0)
    here = [output.correlation for output in separate(SMALL, source_set).fastica]
    assert here == pytest.approx(best, abs=0.002)


@pytest.mark.parametrize("seed", [0, 5, 98])
def test_fastica_goes_on_past_a_saddle(seed, monkeypatch):
    """On these seeds, scikit-learn's default tolerance leaves two pictures mixed."""
    scenario = replace(SMALL, r=40, s=4, theta=0.3, noise=0.1, seed=seed)
    assert worst(separate(scenario, SourceSet(gaussian=False)).fastica) > 0.95
    monkeypatch.setattr("sgica.features.unmix.filters.SMALLEST_STEP", 1e-4)
    assert worst(separate(scenario, SourceSet(gaussian=False)).fastica) < 0.95


def test_pca_does_well_on_orthogonal_columns_of_different_lengths():
    def by_pca(A):
        return worst(separate(replace(SMALL, mixing=tuple(map(tuple, A))), SourceSet()).pca)

    orthogonal = np.kron(np.diag([1.0, 2, 3, 4]), np.ones((4, 1)))
    assert by_pca(orthogonal) > 0.99
    assert by_pca(orthogonal + 2) < 0.95
    assert by_pca(np.sign(orthogonal)) < 0.95


def test_no_method_beats_the_ceiling_and_the_experiments_see_the_same_run():
    source_set, outcomes = SourceSet("sounds", gaussian=False), []
    trials = Trials(np.inf, observe=lambda scenario: observe(source_set, scenario))
    for seed in SEEDS:
        separation = separate(replace(SMALL, seed=seed, method="paper"), source_set)
        for outputs in (separation.ours, separation.fastica, separation.pca, separation.sobi):
            assert np.all(
                [out.correlation if out else 0 for out in outputs] <= separation.ceiling + 1e-3
            )
        assert np.array_equal(
            observe(source_set, separation.scenario).covariance, separation.run.trace.covariance
        )
        assert trials.works(separation.scenario) == separation.run.succeeded
        outcomes.append(separation.run.succeeded)
    assert len(set(outcomes)) == 2


def test_the_pictures_that_welcome_a_visitor_are_mixed_and_then_come_back():
    sources, mixed, recovered = (group.signals for group in purpose())
    assert np.corrcoef(sources, recovered).diagonal(len(sources)).min() > 0.99
    assert np.abs(np.corrcoef(sources, mixed)[: len(sources), len(sources) :]).max() < 0.95
