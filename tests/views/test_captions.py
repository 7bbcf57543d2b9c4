"""The pages' captions against plain counts."""

import itertools
import math

import numpy as np
import pytest

from sgica.model.turning import rotation
from sgica.runs.rebin import rebin
from sgica.runs.scene import scene_at
from sgica.views import captions
from sgica.views.sparsity import sparsity
from sgica.wording import counted, listing, number, percent
from tests.app.driver import open_page, prose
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
def test_l_is_held_against_the_support(kind):
    for plain, scene in scenes(kind):
        caption, L = captions.sets_caption(scene), set(plain.L)
        if not plain.K:
            assert caption.endswith("K is empty, so there is no L.")
            continue
        assert f"K has {counted(len(plain.K), 'index', 'indices')} and L keeps {len(L)}." in caption
        if scene.source is not None:
            I = set(np.flatnonzero(plain.A[:, scene.source]))
            assert caption.endswith(
                f"L holds {len(L & I)} of the {counted(len(I), 'row')} that source {scene.source} "
                f"reaches, and {counted(len(L - I), 'intruder')}."
            ), plain


@pytest.mark.parametrize("kind", WITH_ATTEMPTS)
def test_a_hidden_truth_leaves_no_word_in_a_caption(kind):
    for plain in attempts(kind):
        scene = scene_at(plain.run.blind, plain.attempt.first_step)
        makers = captions.cones_caption, captions.sets_caption, captions.column_caption
        said = " ".join(make(scene) for make in makers)
        assert not any(word in said for word in ("truth", "true", "source")), said
        assert ("Accepted" in said, "Rejected" in said) == (
            plain.attempt.accepted,
            not plain.attempt.accepted,
        )


def test_binning_again_counts_with_the_new_c():
    for plain, scene in scenes("paper")[::5]:
        size = int((np.abs(plain.R[[plain.i1, plain.i2]]) >= 0.3).all(axis=0).sum())
        told = {0: "K is empty", 1: "The one point in K"}.get(size, f"of the {size} points in K")
        caption = captions.cones_caption(rebin(scene, 0.3, None))
        assert told in caption, plain
        assert size or "c = 0.3" in caption


@pytest.mark.parametrize("kind", ["paper", "by hand", "refined", "rotation"])
@pytest.mark.parametrize("truth", [True, False])
def test_an_entry_and_a_block_are_told_by_their_supports(kind, truth):
    for _, whole in runs(kind):
        run = whole if truth else whole.blind
        if not (width := run.best_mixing.shape[1]):
            continue
        picture = sparsity(run, "population", width - 1, reorder=False)
        rows = [set(np.flatnonzero(row).tolist()) for row in picture.supports]
        entry, block = captions.covariance_caption(picture, (1, 0))

        shared = sorted(rows[0] & rows[1])
        assert f" {listing(shared)}" in entry.partition(").")[2]
        assert ("is clean" in entry) == (truth and len(shared) == 1)
        assert ("is contaminated" in entry) == (truth and len(shared) > 1)
        assert ("the entry is 0" in entry) == (truth and whole.truth.population[0, 1] == 0)

        members = [row for row in rows if width - 1 in row]
        assert f"reaches {counted(len(members), 'row')}." in block
        if alone := [len(x & y) == 1 for x, y in itertools.combinations(members, 2)]:
            assert f", {percent(sum(alone) / len(alone))} of the entries" in block
            assert ("clean" in block) == truth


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


def test_all_attempts_says_how_many_it_lacks():
    for _, run in runs("paper"):
        lacking = sum(getattr(event, "count", 0) for event in run.trace)
        assert (f"leaves out {lacking} rejected" in captions.all_sets_lead(run)) == (lacking > 0)


@pytest.mark.parametrize(
    ("c", "epsilon", "ending"),
    [
        (0.3, 0.2, "c > ε. With c = 0.3 and ε = 0.2 that holds."),
        (0.2, 0.2, "c > ε. With c = 0.2 and ε = 0.2 that does not hold."),
        (0.201, 0.2, "c > ε. With c = 0.201 and ε = 0.2 that holds."),
        (0.3, 0, "Procedure 1 of the paper."),
    ],
)
def test_c_is_held_against_epsilon(c, epsilon, ending):
    assert captions.thresholds_caption(c, epsilon).endswith(ending)


def test_thresholds_that_a_person_set_are_not_called_the_default():
    cones, guarantees = (open_page(page, c=0.05, epsilon=0.1) for page in ("cones", "guarantees"))
    assert any("c = 0.05 and ε = 0.1 that does not hold" in it.value for it in cones.caption)
    assert "on purpose" not in prose(guarantees)


def test_the_cursor_does_not_pass_a_place_in_a_bounded_trace_for_an_attempts_number():
    whole = open_page("cones")
    bounded = open_page("cones", r=40, s=45, theta=0.3, n="inf", method="refined")
    assert whole.slider(key="attempt").proto.format == "attempt %d"
    assert "kept" in bounded.slider(key="attempt").proto.format


@pytest.mark.parametrize("page", ["cones", "l_sets", "deflation", "play"])
def test_the_procedure_is_named(page):
    said = prose(open_page(page, n=math.inf))
    assert "SCIP" in said
    assert ("Single Column Identification Procedure" in said) == (page == "cones")
