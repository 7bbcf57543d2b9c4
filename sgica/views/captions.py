"""The computed captions of the pages. Each words a small record of counts."""

import numpy as np

from sgica.arrays import Matrix
from sgica.model.turning import Rotation
from sgica.runs.scene import Scene
from sgica.views.attempts import (
    Counts,
    Rules,
    binning_sentence,
    pair_phrase,
)
from sgica.views.diagnoses import sharing_phrase
from sgica.wording import counted, listing, number, percent


def rotation_caption(name: str, A: Matrix, turned: Rotation, angle: int) -> str:
    if A.shape[1] < 2:
        advice = " Raise s." if name == "A" else ""
        return f"{name} has {counted(A.shape[1], 'column')}, and a rotation needs two.{advice}"
    before, after = (percent(np.count_nonzero(M) / M.size) for M in (A, turned.mixing))
    change = turned.change
    same = "not at all" if change == 0 else f"only by round-off, about {number(change, 1)}"
    sentence = (
        f"At {angle}°, {name}Q is {after} nonzero, where {name} is {before}. The covariance has "
        f"changed {same}."
    )
    if angle == 90:
        sentence += " This Q only reorders columns and flips signs, which the data cannot show."
    return sentence


def cones_caption(scene: Scene) -> str:
    rules = Rules.of(scene.started)
    sentence = f"{_opening(scene)} {binning_sentence(Counts.of(scene.attempt), rules)}"
    if scene.diagnosis is None:
        return sentence
    shared = scene.diagnosis.shared
    slopes = [number(slope, 3 if rules.lines else 2) for slope in scene.true_slopes()]
    if len(shared) == 1:
        return f"{sentence} The true slope, of source {shared[0]}, is {slopes[0]}."
    all_listed = slopes and len(slopes) == len(shared)
    lines = f": the true slopes are {listing(slopes)}" if all_listed else ""
    return f"{sentence} In truth the pair shares {sharing_phrase(scene.diagnosis)}{lines}."


def _opening(scene: Scene) -> str:
    attempt = scene.attempt
    return f"Attempt {attempt.chosen.attempt}, at {pair_phrase(attempt.pair, scene.labels)}."
