import numpy as np
import pytest

import sgica
from sgica.scoring.score import score
from sgica.solvers.rotation.search import ROUGH
from tests.solvers.questionnaire import SCALES, questionnaire


@pytest.mark.parametrize("options", [{"n": 10**4}, {"n": 10**4, "n_sources": 5}, {}], ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_a_questionnaire_gets_a_column_a_scale_and_keeps_its_small_loadings(seed, options):
    covariance, scales = questionnaire(10**4, seed)
    trace = sgica.Trace(covariance)
    result = sgica.recover(covariance, method="rotation", on_event=trace.record, **options)
    strongest = np.abs(result.mixing).argmax(axis=1)
    assert len(set(zip(scales, strongest, strict=True))) == result.mixing.shape[1] == SCALES
    assert (result.status, result.reason) == ("stalled", ROUGH)
    assert 0.5 < (result.mixing != 0).mean() < 1
    assert np.array_equal(trace.mixing_at(-1), result.mixing)


def test_auto_prefers_them_to_a_closer_fit_with_more_columns():
    covariance, _ = questionnaire(3000, 0)
    assert sgica.recover(covariance, 3000).reason == ROUGH


def test_a_sparse_model_that_was_rounded_keeps_its_zeros():
    problem = sgica.simulate(60, 12, 0.5, noise=0.5)
    result = sgica.recover(problem.covariance.round(2), np.inf, "rotation")
    assert score(result.mixing, problem.mixing).found.all()
    assert (result.mixing != 0).mean() < 0.55
