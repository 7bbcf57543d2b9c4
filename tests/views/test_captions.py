"""The pages' captions against plain counts."""

import numpy as np
import pytest

from sgica.model.turning import rotation
from sgica.runs.rebin import rebin
from sgica.runs.scene import scene_at
from sgica.views import captions
from sgica.wording import listing, number, percent
from tests.views.runs import WITH_ATTEMPTS, attempts, runs


def scenes(kind):
    return [(plain, scene_at(plain.run, plain.attempt.first_step)) for plain in attempts(kind)]


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_the_true_slopes_are_those_of_the_shared_sources(kind):
    for plain, scene in scenes(kind):
        caption, digits = captions.cones_caption(scene), 3 if plain.run.started.exact else 2
        slopes = [number(a[plain.i2] / a[plain.i1], digits) for a in plain.A.T[plain.shared]]
        assert ("no source" in caption) == (not slopes), plain
        if len(slopes) == 1:
            assert caption.endswith(f"of source {plain.shared[0]}, is {slopes[0]}.")
        elif "true slopes" in caption or 1 < len(slopes) <= 5:
            assert caption.endswith(f"are {listing(slopes)}.")


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_a_hidden_truth_leaves_no_word_in_a_caption(kind):
    for plain in attempts(kind):
        scene = scene_at(plain.run.blind, plain.attempt.first_step)
        said = captions.cones_caption(scene)
        assert not any(word in said for word in ("truth", "true", "source")), said


def test_binning_again_counts_with_the_new_c():
    for plain, scene in scenes("paper")[::5]:
        size = int((np.abs(plain.R[[plain.i1, plain.i2]]) >= 0.3).all(axis=0).sum())
        told = {0: "K is empty", 1: "The one point in K"}.get(size, f"of the {size} points in K")
        caption = captions.cones_caption(rebin(scene, 0.3, None))
        assert told in caption, plain
        assert size or "c = 0.3" in caption


@pytest.mark.parametrize("angle", [0, 20, 90])
def test_a_rotation_changes_what_is_said_and_no_more(angle):
    for _, run in runs("paper"):
        A = run.truth.mixing
        turned = rotation(A, angle, run.noise_variance())
        caption = captions.rotation_caption("A", A, turned, angle)
        if A.shape[1] == 1:
            assert "Raise s" in caption
            assert "Raise s" not in captions.rotation_caption("Â", A, turned, angle)
            continue
        after, before = (percent((M != 0).mean()) for M in (turned.mixing, A))
        assert f"AQ is {after} nonzero, where A is {before}." in caption
        assert np.abs(turned.mixing @ turned.mixing.T - A @ A.T).max() < 1e-12
        if "only reorders" in caption:
            assert sorted(np.abs(turned.mixing).T.tolist()) == sorted(np.abs(A).T.tolist())
