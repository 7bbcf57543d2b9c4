"""What Compare says of each of its scenes, on seeds other than the one that it shows."""

from dataclasses import replace

import pytest

from sgica.features.compare.comparison import contest, enter
from sgica.features.compare.text import SCENES

# The methods that find most of A's columns, and those that find a tenth at most.
CLAIMS = {
    "Few sources": (("auto", "paper", "l1"), ("fastica",)),
    "As many sources as sensors": (("auto",), ("paper", "varimax", "kaiser")),
    "Dense A, not Gaussian": (("fastica",), ("auto", "paper", "varimax")),
}


@pytest.mark.parametrize("name", SCENES)
@pytest.mark.parametrize("seed", [5000, 5001])
def test_a_scene_makes_its_point(name, seed):
    scenario = contest(replace(SCENES[name].scenario, seed=seed))
    for methods, (low, high) in zip(CLAIMS[name], ((0.6, 1), (0, 0.1)), strict=True):
        for method in methods:
            entry = enter(method, scenario)
            assert low * entry.identifiable <= entry.found <= high * entry.identifiable, method
