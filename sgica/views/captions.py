"""The computed captions of the pages."""

import numpy as np

from sgica.arrays import Matrix, Pair
from sgica.events import ColumnEstimated, RunStarted
from sgica.model.turning import Rotation
from sgica.runs.scene import Scene
from sgica.theory.density import density
from sgica.theory.overlap import shared_sources
from sgica.views.attempts import (
    binning_sentence,
    column_sentence,
    pair_phrase,
    rejection_sentence,
)
from sgica.views.diagnoses import diagnosis_sentence
from sgica.views.sparsity import Sparsity
from sgica.wording import counted, listing, number, percent


def rotation_caption(name: str, A: Matrix, turned: Rotation, angle: int) -> str:
    if A.shape[1] == 1:
        return "A single source has no other to be mixed with: only its sign is unknown. Raise s."
    before, after = (percent(np.count_nonzero(M) / M.size) for M in (A, turned.mixing))
    change = turned.change
    same = "not at all" if change == 0 else f"by at most {number(change, 1)}, which is round-off"
    sentence = (
        f"At {angle}°, {name}Q is {after} nonzero, where {name} is {before}. The covariance has "
        f"changed {same}."
    )
    if angle == 90:
        sentence += " This Q only reorders columns and flips signs, which no method can undo."
    return sentence


def covariance_caption(picture: Sparsity, pair: Pair | None) -> list[str]:
    sentences = []
    supports = picture.supports
    if pair is not None:
        shared = np.flatnonzero(supports[pair[0]] & supports[pair[1]]).tolist()
        meaning = [
            "no source: the entry is noise",
            f"only source {listing(shared)}: the entry is clean",
            f"sources {listing(shared)}: the entry is contaminated",
        ]
        whose = "Its" if picture.mixing_name == "A" else "Going by Â, its"
        sentences.append(
            f"The ring is the pair {pair_phrase(pair, picture.labels)}. {whose} rows "
            f"share {meaning[min(len(shared), 2)]}."
        )
    if (j := picture.source) is not None:
        block = shared_sources(supports[supports[:, j]])
        sentence = f"Source {j} reaches {counted(len(block), 'row')}."
        if len(block) > 1:
            sentence += (
                f" In its block, {percent(density(block == 1))} of the entries off the diagonal "
                f"are clean: no other source adds to them."
            )
        sentences.append(sentence)
    return sentences


def cones_caption(scene: Scene) -> str:
    attempt = scene.attempt
    sentence = f"{_opening(scene)} {binning_sentence(attempt, scene.started)}"
    if scene.diagnosis is None:
        return sentence
    shared = scene.diagnosis.shared
    if not shared:
        return (
            f"{sentence} In truth the pair shares no source that is left, so there is no "
            f"line to find."
        )
    slopes = listing(
        [number(slope, 3 if scene.started.exact else 2) for slope in scene.true_slopes()]
    )
    if len(shared) == 1:
        return f"{sentence} The true slope, of source {shared[0]}, is {slopes}."
    return f"{sentence} The pair shares sources {listing(shared)}, each with its own line."


def refined_thresholds(started: RunStarted) -> list[tuple[str, str, str]]:
    return [
        ("c", number(started.c, 2), "a smaller correlation is taken for noise"),
        ("Band", number(started.epsilon, 2), "a point this near a line, in correlation, agrees"),
    ]


def sets_caption(scene: Scene) -> str:
    sentence = (
        f"{_opening(scene)} K has {counted(scene.K.size, 'index', 'indices')} and L keeps "
        f"{scene.L.size}."
    )
    if (comparison := scene.compare_with_support()) is not None:
        hits, misses, intruders = (indices.size for indices in comparison)
        sentence += (
            f" L holds {hits} of the {hits + misses} rows that source {scene.source} reaches, "
            f"and {counted(intruders, 'intruder')}."
        )
    return sentence


def column_caption(scene: Scene) -> str:
    attempt, started = scene.attempt, scene.started
    sentences = ["Accepted." if attempt.accepted else rejection_sentence(attempt, started)]
    if attempt.find(ColumnEstimated):
        sentences.insert(0, column_sentence(attempt, started))
    if scene.diagnosis:
        sentences.append(diagnosis_sentence(scene.diagnosis))
    return " ".join(sentences)


def _opening(scene: Scene) -> str:
    attempt = scene.attempt
    return f"Attempt {attempt.chosen.attempt}, at {pair_phrase(attempt.pair, scene.labels)}."
