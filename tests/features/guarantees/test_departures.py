"""Guarantees, where a dial has broken the model."""

import math
from dataclasses import replace

import pytest

from sgica.features.guarantees.gap import half_test_here
from sgica.features.guarantees.text import case_of, claims_of, standings, summary
from sgica.features.guarantees.theory_check import check_theory
from sgica.runs.link import View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario

SOUND = Scenario(r=40, s=2, theta=0.3, n=math.inf, noise=0.5, seed=1)


def case_with(**changes):
    scenario = replace(SOUND, **changes)
    return case_of(scenario, run_scenario(scenario, 60), check_theory(scenario), View())


@pytest.mark.parametrize(
    ("change", "assumption"),
    [
        ({"entries": "sign"}, "nonzeros are Gaussian, but here they are ±1"),
        ({"entries": "positive"}, "nonzeros are Gaussian, but here they are all positive"),
        ({"source_correlation": 0.05}, "sources are uncorrelated, but here"),
        ({"noise_correlation": 0.2}, "noise is uncorrelated, but here"),
    ],
)
def test_the_broken_assumption_is_named(change, assumption):
    case = case_with(**change)
    claims = claims_of(case)
    assert standings(case, claims)["model"] == "unmet"
    assert assumption in claims["model"].reading
    assert summary(case, claims).startswith(
        f"With {claims['model'].tally}, this problem is outside"
    )
    if change != {"entries": "positive"}:
        assert "does not apply" in half_test_here(case)


@pytest.mark.parametrize("dial", ["source_correlation", "noise_correlation"])
def test_a_correlation_counts_as_an_error_in_the_input_and_voids_every_promise(dial):
    case = case_with(**{dial: 0.2})
    claims = claims_of(case)
    assert claims["input"].mark == "fails"
    assert "sampling" not in claims["input"].reading
    assert "fails" not in standings(case, claims).values()


def test_a_correlation_that_changes_nothing_breaks_nothing():
    assert not case_with(noise=0, noise_correlation=0.2).broken_assumptions
