"""What Python says and what the browser draws rest on the same judgements."""

import re
from dataclasses import replace

import numpy as np
import pytest

from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.wording import number
from tests.features.stage.reader import answer_of, numbers, shown
from tests.features.stage.test_diagnoses import diagnosed
from tests.runs.small_runs import attempts, relative_error

MEDIAN = {"view": "l_sets", "part": 2}


def test_both_languages_write_a_number_alike():
    rng = np.random.default_rng(0)
    anywhere = rng.normal(size=3000) * 10.0 ** rng.integers(-12, 12, size=3000)
    halves = np.arange(-2100, 2100) / 8
    nearly = [1, 0.9995, 0.99949, 0.9999, 1.0005]
    edges = np.outer(10.0 ** np.arange(-5, 8), nearly).ravel()
    values = np.concatenate([anywhere, halves, edges, -edges, [-0.0, 1234.5, 1235.5]])
    asked = [(value, digits) for value in values.tolist() for digits in (1, 2, 3, 4)]
    assert answer_of("write_numbers.js", asked) == [number(*each) for each in asked]


@pytest.mark.parametrize("kind", ["paper", "half", "refined"])
def test_the_picture_crosses_out_the_copies_that_are_spoilt_by_definition(kind):
    plains = [plain for plain in attempts(kind) if len(plain.shared) == 1 and len(plain.L)]
    plains = [plain for plain in plains if plain.attempt.accepted]
    assert len(plains) > 30
    cases = [(plain.run, MEDIAN | {"step": plain.attempt.last_step}) for plain in plains]
    for plain, seen in zip(plains, shown(cases), strict=True):
        spoilt = plain.spoilt(plain.shared[0])
        assert seen["spoilt"] == [np.array(plain.L)[row].tolist() for row in spoilt], plain
        at_half = int((2 * spoilt.sum(axis=1) >= len(plain.L)).sum())
        summary = f"{plain.scenario.r} rows, worst first: {at_half or 'none'} reach"
        assert any(text.startswith(summary) for text in seen["texts"]), plain
        if "though this column is still right." in seen["texts"]:
            assert at_half
            assert relative_error(plain.column, plain.A[:, plain.shared[0]]) < 0.1


def spoilt_in_lens(seen):
    """The row, its spoilt copies, and all its copies."""
    found = re.search(r"Row (\d+), sorted: (\d+) of (\d+) spoilt", " ".join(seen["texts"]))
    return tuple(map(int, found.groups()))


def test_a_failed_median_has_as_many_spoilt_copies_in_its_picture_as_in_its_sentence():
    failed = [case[:2] for case in diagnosed("contaminated_median")]
    cases = [
        (plain.run, MEDIAN | {"step": plain.attempt.last_step, "row": diagnosis.worst_row})
        for plain, diagnosis in failed
    ]
    for (plain, diagnosis), seen in zip(failed, shown(cases), strict=True):
        assert spoilt_in_lens(seen) == (diagnosis.worst_row, diagnosis.spoiled, len(plain.L)), plain


def test_copies_that_noise_alone_spoils_count_too():
    run = run_scenario(Scenario(r=60, s=5, theta=0.25, n=100_000, noise=0.5, seed=0), 60)
    [seen] = shown([(run, {"view": "l_sets", "step": 28, "row": 9})])
    assert spoilt_in_lens(seen) == (9, 5, 8)


@pytest.mark.parametrize(("s", "theta"), [(2, 0.3), (8, 0.15), (20, 0.15), (40, 0.25)])
def test_two_rows_share_as_many_sources_as_the_chart_says(s, theta):
    scenarios = [Scenario(r=100, s=s, theta=theta, seed=seed) for seed in range(200)]
    patterns = [(scenario.problem().mixing != 0).astype(int) for scenario in scenarios]
    shared = np.mean([(rows @ rows.T)[np.triu_indices(100, 1)] for rows in patterns])
    state = MEDIAN | {"step": None, "setting": {"s": s, "theta": theta}}
    [seen] = shown([(run_scenario(scenarios[0], 60), state)])
    said = " ".join(seen["texts"])
    assert numbers(re.search("sθ² = (.*?) sources", said)[1]) == pytest.approx([shared], rel=0.06)
    [edge] = numbers(re.search(r"1/√s = (\S+)", said)[1])
    assert s * edge**2 == pytest.approx(1, rel=0.05)

    def sharing_another(density):
        others = [replace(each, theta=density).problem().mixing[:, 1:] != 0 for each in scenarios]
        return np.mean([(rows @ rows.T)[np.triu_indices(100, 1)] for rows in others])

    [at_half] = numbers(re.search(r"half at θ = (\S+),", said)[1])
    assert sharing_another(at_half) == pytest.approx(0.5, abs=0.04)
    chance = re.search(r"chance of sharing: (\d+)%", said)
    assert sharing_another(theta) == pytest.approx(int(chance[1]) / 100, abs=0.02)
