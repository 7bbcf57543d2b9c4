"""A claim is true on nine seeds in ten, or it says that its seed was picked, and how often."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import fisher_exact

from sgica.features.lessons.catalogue import lessons
from sgica.runs.presets import PRESETS
from sgica.talks.file import demo
from sgica.theory.alignment import alignments
from sgica.theory.overlap import overlaps
from tests.features.lessons.claims import CLAIMS, written
from tests.theory.built import chain, recovers

FIRST_SEED = 5000  # far from those that were picked
ROUNDING = 0.03  # a share is stated to the nearest 5%
DRAWN = {"The worked example"}  # no seed changes it. The tour's tests check it
# The demo's scenes that make the claim of another scene, of the tour or of a lesson, on its run.
REPEATING = ("Four pictures", "A contaminated entry", "This A meets", "The half test")


@pytest.mark.parametrize("name", CLAIMS)
def test_a_claim_holds_as_often_as_it_says(name):
    words, shown, experiment, seeds = CLAIMS[name]
    tried = (replace(shown, seed=FIRST_SEED + seed, moves=()) for seed in range(seeds))
    seen = [result for result in map(experiment, tried) if result is not None]
    assert len(seen) > seeds / 2
    assert np.mean([result.usual for result in seen]) >= 0.9

    stated = [int(share) / 100 for share in re.findall(r"about (\d+)%", words)]
    assert stated == pytest.approx(
        np.mean([result.stated for result in seen], axis=0), abs=ROUNDING
    )
    assert not stated or "picked" in words.lower()


def test_nothing_escapes():
    shown = {f"lesson {number + 1}" for number in range(len(lessons()))} | PRESETS.keys()
    assert shown - DRAWN <= CLAIMS.keys()
    own = [scene.text for scene in demo().scenes if not scene.link.startswith("lessons")]
    assert [text for text in own if not text.startswith((*CLAIMS, *REPEATING))] == []


def test_the_gap_widens_with_s_as_lesson_8_says():
    stated = re.findall(r"(\d+) of 100 at s = (\d+)", written(8))
    assert len(stated) == 2
    for (wins, s), tries in zip((map(int, pair) for pair in stated), (60, 15), strict=True):
        matrices = [chain(s, [1, 3, 5], FIRST_SEED + seed) for seed in range(tries)]
        assert overlaps(matrices[0]).holds(alignments(matrices[0], [0]).clean.h[0]).all()
        won = sum(recovers(A, "sparser", seed) for seed, A in enumerate(matrices))
        assert fisher_exact([[wins, 100 - wins], [won, tries - won]]).pvalue > 0.01
        assert recovers(matrices[0], "half", 0)
