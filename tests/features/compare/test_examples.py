"""What Compare says of each of its scenes, on seeds other than the one that it shows."""

from dataclasses import replace

import pytest

from sgica.features.compare.comparison import compared_scenario, run_method
from sgica.features.compare.text import EXAMPLES

# The methods that find most of A's columns, and those that find a tenth at most.
CLAIMS = {
    "few": (("auto", "paper", "l1"), ("fastica",)),
    "many": (("auto",), ("paper", "varimax", "kaiser")),
    "dense": (("fastica",), ("auto", "paper", "varimax")),
}


@pytest.mark.parametrize("name", EXAMPLES)
@pytest.mark.parametrize("seed", [5000, 5001])
def test_an_example_makes_its_point(name, seed):
    scenario = compared_scenario(replace(EXAMPLES[name].scenario, seed=seed))
    for methods, (low, high) in zip(CLAIMS[name], ((0.6, 1), (0, 0.1)), strict=True):
        for method in methods:
            entry = run_method(method, scenario)
            assert low * entry.identifiable <= entry.found <= high * entry.identifiable, method
