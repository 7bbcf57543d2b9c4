"""The computed captions of the pages. Each words a small record of counts."""

from typing import NamedTuple

import numpy as np

from sgica.arrays import Matrix, Pair
from sgica.events import RunStarted
from sgica.model.turning import Rotation
from sgica.runs.run import Run
from sgica.runs.scene import Scene
from sgica.theory.density import density
from sgica.theory.overlap import shared_sources
from sgica.views.attempts import (
    Counts,
    Rules,
    binning_sentence,
    column_sentence,
    ending_sentence,
    pair_phrase,
)
from sgica.views.diagnoses import diagnosis_sentence, sharing_phrase
from sgica.views.sparsity import Sparsity
from sgica.wording import counted, listing, number, percent


class Block(NamedTuple):
    """The block that one column adds to the covariance."""

    rows: int
    alone: float | None  # the share of its entries off the diagonal that no other column reaches

    @classmethod
    def of(cls, picture: Sparsity, j: int) -> "Block":
        sharing = shared_sources(picture.supports[picture.supports[:, j]])
        return cls(len(sharing), density(sharing == 1) if len(sharing) > 1 else None)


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


def covariance_caption(picture: Sparsity, pair: Pair | None) -> list[str]:
    """Â may lack sources or hold wrong ones, so only A lets an entry be called clean."""
    true, sentences = picture.mixing_name == "A", []
    if pair is not None:
        shared = np.flatnonzero(picture.supports[pair[0]] & picture.supports[pair[1]]).tolist()
        ring = f"The ring is the pair {pair_phrase(pair, picture.labels)}."
        sentences.append(
            f"{ring} {_entry_in_truth(shared) if true else _entry_in_estimate(shared)}"
        )
    if (j := picture.source) is not None:
        block = Block.of(picture, j)
        name = f"Source {j}" if true else f"Column {j} of Â"
        sentence = f"{name} reaches {counted(block.rows, 'row')}."
        if block.alone is not None:
            kind = "are clean: no other source adds to them" if true else "lie in no other block"
            sentence += (
                f" In its block, {percent(block.alone)} of the entries off the diagonal {kind}."
            )
        sentences.append(sentence)
    return sentences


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


def thresholds_caption(c: float, epsilon: float) -> str:
    """How c and ε stand to what the paper asks of them, whoever chose them."""
    if epsilon == 0:
        return "With ε = 0 cones are lines, as in Procedure 1 of the paper."
    digits = 2 if number(c, 2) != number(epsilon, 2) or c == epsilon else 6
    return (
        f"Procedure 2 of the paper asks for c > ε. With c = {number(c, digits)} and "
        f"ε = {number(epsilon, digits)} that {'holds' if c > epsilon else 'does not hold'}."
    )


def refined_thresholds(started: RunStarted) -> list[tuple[str, str, str]]:
    return [
        ("c", number(started.c, 2), "a smaller correlation counts as 0"),
        ("Band", number(started.epsilon, 2), "a point this near a line, in correlation, agrees"),
    ]


def sets_caption(scene: Scene) -> str:
    counts = Counts.of(scene.attempt)
    if not counts.in_K:
        return f"{_opening(scene)} K is empty, so there is no L."
    sentence = (
        f"{_opening(scene)} K has {counted(counts.in_K, 'index', 'indices')} and L keeps "
        f"{counts.in_L:,}."
    )
    if (comparison := scene.compare_with_support()) is not None:
        hits, misses, intruders = (indices.size for indices in comparison)
        sentence += (
            f" L holds {hits:,} of the {counted(hits + misses, 'row')} that source {scene.source} "
            f"reaches, and {counted(intruders, 'intruder')}."
        )
    return sentence


def ratios_lead(started: RunStarted) -> str:
    clean = "A ratio is clean unless something besides the source moves it: a second source, or D."
    if started.method == "paper":
        return (
            f"{clean} While over half are clean, the median is as good as they are. Sampling "
            "and earlier columns' errors move clean ones too."
        )
    return (
        f"{clean} A consensus needs only a few that agree. It is repeated with â's own rows as L, "
        "so it also draws on ratios that are not shown above."
    )


def column_caption(scene: Scene) -> str:
    counts, rules = Counts.of(scene.attempt), Rules.of(scene.started)
    sentences = [column_sentence(counts, rules)] if counts.rows else []
    sentences.append(ending_sentence(counts, rules))
    if scene.diagnosis:
        sentences.append(diagnosis_sentence(scene.diagnosis, rules))
    return " ".join(sentences)


def all_sets_lead(run: Run) -> str:
    lead = "Each row is one attempt's L. Click a row to go to it."
    if omitted := run.result.attempts - len(run.trace.attempts):
        return f"{lead} The trace leaves out {counted(omitted, 'rejected attempt')}."
    return lead


def _entry_in_truth(shared: list[int]) -> str:
    if not shared:
        return "Its rows share no source: in the exact Σ the entry is 0."
    if len(shared) == 1:
        return f"Its rows share only source {shared[0]}: the entry is clean."
    return f"Its rows share sources {listing(shared)}: the entry is contaminated."


def _entry_in_estimate(shared: list[int]) -> str:
    if not shared:
        return "No column of Â reaches both its rows."
    if len(shared) == 1:
        return f"In Â, only column {shared[0]} reaches both its rows."
    return f"In Â, columns {listing(shared)} reach both its rows."


def _opening(scene: Scene) -> str:
    attempt = scene.attempt
    return f"Attempt {attempt.chosen.attempt}, at {pair_phrase(attempt.pair, scene.labels)}."
