import itertools
import math
from functools import partial

import numpy as np
import pytest

import sgica
from sgica.events import FactorChosen, FactorTurned
from sgica.scoring.score import recovered, score
from sgica.solvers.deadline import Deadline
from sgica.solvers.rotation.search import ROUGH
from tests.solvers.questionnaire import SCALES, questionnaire

recover = partial(sgica.recover, method="rotation")

FEW_DENSE, SQUARE = (60, 12, 0.5), (70, 70, 0.18)


def traced(problem, **options):
    trace = sgica.Trace(problem.covariance)
    return recover(problem.covariance, problem.n, on_event=trace.record, **options), trace


def frames(trace):
    return [event for event in trace if isinstance(event, FactorTurned)]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("size", [FEW_DENSE, (80, 40, 0.3), SQUARE], ids=str)
def test_an_exact_matrix_gives_back_A_and_D(size, seed):
    problem = sgica.simulate(*size, noise=0.5, seed=seed)
    result = recover(problem.covariance, seed=seed)
    assert (result.status, result.method, result.doubts) == ("complete", "rotation", ())
    assert sgica.distance(result.mixing, problem.mixing) < 1e-6
    assert result.noise_variance == pytest.approx(0.25, abs=1e-6)


@pytest.mark.parametrize("told", [True, False], ids=["n told", "n unknown"])
@pytest.mark.parametrize("seed", range(2))
def test_samples_give_every_column_and_no_other(seed, told):
    problem = sgica.simulate(80, 16, 0.4, 10**4, 0.5, seed)
    result = recover(problem.covariance, problem.n if told else None)
    assert recovered(score(result.mixing, problem.mixing), result.mixing, problem.mixing)
    assert result.status == "complete"


def test_neither_units_nor_a_lack_of_noise_matter():
    A = sgica.simulate(*FEW_DENSE).mixing
    units = np.geomspace(1e-6, 1e4, len(A))[:, None]
    assert sgica.distance(recover(units * (A @ A.T) * units.T).mixing / units, A) < 1e-5


@pytest.mark.parametrize("size", [FEW_DENSE, SQUARE], ids=str)
def test_a_listener_changes_nothing_and_its_trace_replays_the_result(size, tmp_path):
    problem = sgica.simulate(*size, noise=0.5)
    result, trace = traced(problem)
    assert np.array_equal(result.mixing, recover(problem.covariance, problem.n).mixing)

    sgica.save_trace(trace, tmp_path / "run.jsonl")
    loaded = sgica.load_trace(tmp_path / "run.jsonl")
    assert loaded.events == trace.events
    assert np.array_equal(loaded.mixing_at(-1), result.mixing)


def test_the_pictures_thin_out_into_the_result():
    result, trace = traced(sgica.simulate(*FEW_DENSE, noise=0.5))
    kinds = [kind.__name__ for kind, _ in itertools.groupby(map(type, trace))]
    assert kinds == ["RunStarted", "FactorChosen", "FactorTurned", "ColumnsRefitted", "RunFinished"]

    first, *_, last = frames(trace)
    assert first.density > 0.7 > 0.5 > last.density
    shown = last.levels * last.quantum * trace[0].units[:, None]
    assert np.abs(shown - result.mixing).max() < 0.05 * np.abs(result.mixing).max()


def test_a_long_run_on_a_large_matrix_has_few_and_small_events():
    _, trace = traced(sgica.simulate(210, 8, 1.0, noise=0.5))
    turns = [frame.turns for frame in frames(trace)]
    assert turns == sorted(set(turns))
    assert turns[-1] > 10 * len(trace)
    assert len(trace) <= 44
    assert {frame.levels.shape for frame in frames(trace)} == {(200, 8)}


@pytest.mark.parametrize("readings", [0, 30, 100])
def test_no_turn_is_made_after_the_time_limit(readings):
    deadline = Deadline(readings, clock=itertools.count().__next__)
    result, trace = traced(sgica.simulate(60, 60, 0.3, noise=0.5), time_limit=deadline)
    assert result.status == "out_of_time"
    assert readings / 2 <= frames(trace)[-1].turns <= readings


@pytest.mark.parametrize("size", [(40, 40, 0.8), (40, 10, 1.0)], ids=str)
def test_a_hopeless_search_ends_by_itself_and_claims_nothing(size):
    result, trace = traced(sgica.simulate(*size, noise=0.5), time_limit=None)
    assert result.status == "stalled"
    assert frames(trace)[-1].turns < 8000


def test_far_more_sources_than_sensors_are_given_up_without_a_turn():
    result, trace = traced(sgica.simulate(40, 400, 0.3, noise=0.5))
    assert isinstance(trace[1], FactorChosen)
    assert (result.status, result.mixing.shape, frames(trace)) == ("stalled", (40, 0), [])


@pytest.mark.parametrize("n", [500, math.inf])
def test_pure_noise_has_no_columns(n):
    result = recover(sgica.observe(np.zeros((30, 1)), n, noise=1.0).covariance, n)
    assert (result.status, result.mixing.shape) == ("complete", (30, 0))


def test_it_takes_no_pairs():
    with pytest.raises(ValueError, match="takes no first_pairs"):
        recover(np.eye(3), first_pairs=[(0, 1)])


@pytest.mark.parametrize("seed", range(3))
def test_correlations_with_gaussian_tails_are_given_up_sooner(seed, monkeypatch):
    # The number of turns depends on the processor's round-off, so two searches are compared.
    problem = sgica.simulate(80, 80, 0.5, noise=0.5, seed=seed)
    turns = frames(traced(problem)[1])[-1].turns
    monkeypatch.setattr("sgica.solvers.rotation.search.is_promising", lambda _: True)
    assert turns < frames(traced(problem)[1])[-1].turns


def test_a_crowded_factor_has_columns_to_spare_even_if_told_their_number():
    problem = sgica.simulate(*SQUARE, noise=0.5)
    result, trace = traced(problem, n_sources=70)
    assert trace[1].width > 70
    assert sgica.distance(result.mixing, problem.mixing) < 1e-6


@pytest.mark.parametrize("options", [{"n": 10**4}, {"n": 10**4, "n_sources": 5}, {}], ids=str)
@pytest.mark.parametrize("seed", range(2))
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
