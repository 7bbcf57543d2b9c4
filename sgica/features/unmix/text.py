"""The sentences of the Unmix page. Each number in them is measured on the run at hand."""

import math

import numpy as np

from sgica.events import Deflated
from sgica.features.unmix.filters import MAX_ITERATIONS
from sgica.features.unmix.mixing import MAX_SENSORS, MAX_SOURCES
from sgica.features.unmix.separation import MAX_PEER_SOURCES, Separation, worst
from sgica.features.unmix.sounds import LENGTH
from sgica.features.unmix.sources import SIGNALS, largest_correlation
from sgica.scoring.score import relative_errors
from sgica.solvers.sparse import MIN_IDENTIFIABLE
from sgica.wording import counted, listing, number, percent

TITLE = "Unmix"
LEAD = (
    "A few signals hide in many noisy sensors, mixed by a sparse A. "
    "Each method gets only the sensors."
)
CLEAR = 0.95  # the correlation from which a signal counts as brought back
SAME = 1e-6  # in every entry of Â


def correlation(value: float) -> str:
    """Rounded down, so that it never flatters.

    >>> correlation(0.99996), correlation(0.9496), correlation(0.29)
    ('0.999', '0.94', '0.29')
    """
    digits = 3 if value >= 0.99 else 2
    return f"{math.floor(value * 10**digits + 1e-9) / 10**digits:.{digits}f}"


def method_title(separation: Separation) -> str:
    return separation.run.method.phrase.capitalize()


def result_sentence(separation: Separation) -> str:
    methods = {
        method_title(separation): separation.ours,
        "FastICA": separation.fastica,
        "PCA": separation.pca,
    }
    counts = [
        (name, sum(out is not None and out.correlation >= CLEAR for out in outputs))
        for name, outputs in methods.items()
        if outputs is not None
    ]
    (ours, back), *peers = counts
    tally = listing(
        [f"{ours} brings back {back} of {counted(len(separation.names), _noun(separation))}"]
        + [f"{name} {count}" for name, count in peers]
    )
    law = (
        "Each source has a Gaussian's histogram, and FastICA looks for histograms that are not."
        if separation.source_set.gaussian
        else (
            f"The {separation.source_set.medium} keep their own histograms, "
            f"which gives FastICA its clue."
        )
    )
    return f"{tally}, at a correlation of {CLEAR} or more. {law}"


def shuffle_sentence(plain: Separation, shuffled: Separation) -> str:
    moved = np.abs(shuffled.run.trace.covariance - plain.run.trace.covariance).max()
    before, after = plain.run.result.mixing, shuffled.run.result.mixing
    if before.shape == after.shape and np.allclose(before, after, rtol=0, atol=SAME):
        ours = f"{plain.run.method.phrase} returns the same Â"
    elif "out_of_time" in (plain.run.result.status, shuffled.run.result.status):
        ours = "Â differs, in runs that the time limit ended"
    else:
        ours = f"that round-off is enough to send {plain.run.method.phrase} to another Â"
    sentence = (
        f"With the samples shuffled, the largest change in Σ̄ is {number(moved, 1)}, and "
        f"{ours}. The outputs are shown back in order."
    )
    if plain.sobi is None or shuffled.sobi is None:
        return sentence
    sobi = f"from {correlation(worst(plain.sobi))} to {correlation(worst(shuffled.sobi))}"
    return f"{sentence} SOBI needs the order: its worst correlation goes {sobi}."


def opening_sentence(separation: Separation) -> str:
    heard = (
        f"Nothing is found yet. The solver sees only Σ̄, "
        f"the covariance of {separation.scenario.r:,} sensors."
    )
    if not any(separation.ours):
        return f"{heard} It finds no column, so nothing comes out."
    if separation.run.is_rotation:
        return f"{heard} The rotation method finds all its columns at once: here they come singly."
    if separation.run.method.revises_columns:
        return f"{heard} Each column comes as it stands after the refined method's last refit."
    return f"{heard} Each column â that it finds there brings out one signal."


def step_sentence(separation: Separation, j: int) -> str:
    output, name = separation.ours[j], separation.names[j]
    assert output is not None
    column = separation.run.result.mixing[:, [output.column]]
    error = relative_errors(column, separation.mixing[:, [j]])[0].item()
    rows = separation.run.estimated_supports()[:, output.column]
    shown = [i for i in separation.sensors if rows[i]]
    here = f"here {listing(shown)}, outlined" if shown else "none of them is shown"
    gap = percent(error) if error >= 1e-4 else "under 0.01%"
    off = f", {gap} off A's column for {name}" if math.isfinite(error) else ""
    return (
        f"{_finder(separation, output.column)} a column that reaches "
        f"{counted(int(rows.sum()), 'sensor')}"
        f"{off}. Its signal has correlation {correlation(output.correlation)} with {name}, and is "
        f"taken out of those sensors: {here}."
    )


def sensor_formula(separation: Separation, i: int) -> str:
    row = separation.mixing[i]
    terms = [
        f"{number(a, 2)} × {name}" for a, name in zip(row, separation.names, strict=False) if a
    ]
    if others := int(np.count_nonzero(row[SIGNALS:])):
        terms.append(counted(others, "other source"))
    if separation.scenario.noise:
        terms.append("noise")
    return f"Sensor {i} = {' + '.join(terms).replace('+ −', '− ') or 0}"


def remarks(separation: Separation) -> list[str]:
    """What must be known to read this run's pictures."""
    scenario, said = separation.scenario, list[str]()
    if (scenario.r, scenario.s) != (separation.asked.r, separation.asked.s):
        said.append(
            f"This page holds every sample, so it takes r ≤ {MAX_SENSORS} and s ≤ {MAX_SOURCES}. "
            f"It ran r = {scenario.r} and s = {scenario.s}."
        )
    said += _obstacles(separation)
    if separation.source_set.medium == "sounds":
        said.append("Press a sound to hear it. Time runs to the right, and pitch upwards.")
    if scenario.s > SIGNALS:
        others = counted(scenario.s - SIGNALS, "more source is", "more sources are")
        said.append(f"With s = {scenario.s}, {others} mixed in: white noise, which is not shown.")
    elif scenario.s < len(separation.source_set.own):
        said.append(
            f"With s = {scenario.s}, not all of your {separation.source_set.medium} are used. "
            f"Choose more sources."
        )
    if separation.fastica is None and scenario.s > MAX_PEER_SOURCES:
        said.append(f"FastICA and SOBI are slow with over {MAX_PEER_SOURCES} sources: not run.")
    elif not separation.fastica_settled:
        said.append(f"FastICA had not settled after {MAX_ITERATIONS} iterations.")
    return said


def _obstacles(separation: Separation) -> list[str]:
    """What keeps a signal from coming back, however good the solver is."""
    scenario, said = separation.scenario, list[str]()
    ceiling = (
        f"the best linear guess at {separation.names[separation.ceiling.argmin()]} has correlation "
        f"{correlation(max(separation.ceiling.min(), 0))}"
    )
    if scenario.s > scenario.r:
        found = int(separation.run.truth.score.found.sum()) if separation.run.truth else 0
        said.append(
            f"The run found {found} of A's {scenario.s} columns. With s > r, "
            f"not even all of A gives "
            f"back all the sources: a sample is {scenario.r} equations in {scenario.s} "
            f"unknowns. With "
            f"the true A, {ceiling}."
        )
    elif separation.ceiling.min() < CLEAR:
        said.append(f"The sensors hold too little: even with the true A, {ceiling}.")
    reach = np.count_nonzero(separation.mixing, axis=0)
    if rare := [
        name for name, k in zip(separation.names, reach, strict=False) if k < MIN_IDENTIFIABLE
    ]:
        said.append(f"Under three sensors hear {listing(rare)}: too few for Σ̄ to give a column.")
    return said


def notes(separation: Separation, *, shuffled: bool = False) -> dict[str, str]:
    unit = "pixel" if separation.source_set.medium == "pictures" else "instant"
    largest = largest_correlation(separation.sources)
    if separation.source_set.gaussian:
        sources = (
            "In each source, the k-th smallest value became the k-th quantile of a Gaussian. They "
            f"were also made uncorrelated: the largest correlation left is {number(largest, 1)}. "
            "Each alone is exactly Gaussian, though their mixtures need not be."
        )
    else:
        sources = (
            "The sources were only made uncorrelated, as the model asks. That can leave a faint "
            "trace of each in the others."
        )
    here, invitation = ("Shuffled,", "") if shuffled else ("Here", ": shuffle the samples and see")
    sobi = (
        f" {here} SOBI's worst correlation is {correlation(worst(separation.sobi))}."
        if separation.sobi
        else ""
    )
    return {
        "The sources": f"Each {unit} is one sample, so n = {LENGTH:,}. {sources}",
        "From Â to signals": (
            "A column â gives the signal âᵀΣ̄⁻¹x, slightly damped, where x holds the sensors. No "
            "method knows a signal's place, sign or scale, so each output is granted them. FastICA "
            "and PCA are told s. PCA does well when A's columns are nearly orthogonal and differ "
            "in length."
        ),
        "To be fair": (
            "The samples of a picture or a sound have an order, and methods that use it, "
            f"such as SOBI, can often separate them too.{sobi} Sparse Gaussian ICA reads only Σ̄, "
            f"which is the same in any order{invitation}."
        ),
    }


def _finder(separation: Separation, k: int) -> str:
    column_id = list(separation.run.trace.columns_at(-1))[k]
    for attempt in separation.run.trace.attempts:
        if (deflated := attempt.find(Deflated)) and deflated.column_id == column_id:
            return f"Attempt {attempt.chosen.attempt:,} finds"
    return "The solver finds"


def _noun(separation: Separation) -> str:
    return separation.source_set.medium.removesuffix("s")
