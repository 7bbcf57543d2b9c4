"""One mixture, given to this project's method and to its peers, and what each brings back."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix, Vector
from sgica.features.unmix import filters
from sgica.features.unmix.mixing import for_signals, mix, shuffled_order
from sgica.features.unmix.sounds import LENGTH
from sgica.features.unmix.sources import SIGNALS, SourceSet, standardised
from sgica.runs.run import TIME_BUDGET, Run, run_on, with_truth
from sgica.runs.scenario import Scenario

MAX_PEER_SOURCES = 24  # FastICA and SOBI take seconds with more


class RecoveredSources(NamedTuple):
    """The output of a method that stands for one source."""

    column: int  # of Â, or the number of a peer's component
    values: Vector  # standardised, with the source's sign and in its order
    sign: int  # by which the output was multiplied
    correlation: float


@dataclass(frozen=True, eq=False)
class Separation:
    """Each method has an entry for each source that is shown, or is None if it was not run."""

    asked: Scenario
    scenario: Scenario  # as it was run
    source_set: SourceSet
    sources: Matrix  # those that are shown
    mixing: Matrix
    sensors: dict[int, Vector]  # the few that are shown, unshuffled
    run: Run
    ours: list[RecoveredSources | None]
    fastica: list[RecoveredSources | None] | None
    pca: list[RecoveredSources | None]
    sobi: list[RecoveredSources | None] | None
    fastica_settled: bool
    ceiling: Vector  # each source's correlation with the best linear guess that knows A
    order: Indices  # in which the methods were given the samples

    @property
    def names(self) -> list[str]:
        return [signal.name for signal in self.source_set.signals()[: self.scenario.s]]


def worst(outputs: list[RecoveredSources | None]) -> float:
    """The lowest correlation, where a source without an output has 0."""
    return min(output.correlation if output else 0.0 for output in outputs)


def separate(asked: Scenario, source_set: SourceSet, *, shuffle: bool = False) -> Separation:
    scenario = for_signals(asked)
    sources = source_set.sources[: scenario.s]
    mixture = mix(scenario, sources)
    A, X = mixture.mixing, mixture.samples
    sensors = {i: X[i].copy() for i in most_mixed(A[:, :SIGNALS])}

    order = np.arange(LENGTH)
    if shuffle:
        order = shuffled_order(scenario)
        for sensor in X:
            sensor[:] = sensor[order]
    problem = mixture.problem()
    covariance, back = problem.covariance, order.argsort()
    with_sources = X @ sources[:, order].T / LENGTH

    def returned(W: Matrix) -> list[RecoveredSources | None]:
        spread = np.sqrt(((W @ covariance) * W).sum(axis=1).clip(min=0))
        likeness = W @ with_sources / np.where(spread > 0, spread, np.inf)[:, None]
        return [
            None if k is None else _facing(k, (W[k] @ X)[back], source)
            for k, source in zip(_partners(likeness), sources, strict=True)
        ]

    run = with_truth(run_on(covariance, LENGTH, scenario, TIME_BUDGET), problem)
    white = filters.pca(covariance, scenario.s)
    fastica, sobi, settled = None, None, True
    if 0 < len(white) <= MAX_PEER_SOURCES:
        components = white @ X
        rotation, settled = filters.fastica(components, scenario.seed)
        fastica, sobi = returned(rotation @ white), returned(filters.sobi(components) @ white)
    best = filters.from_columns(A[:, :SIGNALS], covariance, ridge=0) @ X
    return Separation(
        asked=asked,
        scenario=scenario,
        source_set=source_set,
        sources=sources,
        mixing=A,
        sensors=sensors,
        run=run,
        ours=returned(filters.from_columns(run.result.mixing, covariance)),
        fastica=fastica,
        pca=returned(white),
        sobi=sobi,
        fastica_settled=settled,
        ceiling=(standardised(best) * sources[:, order]).mean(axis=1),
        order=order,
    )


def most_mixed(A: Matrix) -> list[int]:
    """A few rows with much weight outside their largest entry, which between them hear all."""
    weights, chosen = np.abs(A), list[int]()
    for _ in range(min(SIGNALS, len(A))):
        mixed = (weights.sum(axis=1) - weights.max(axis=1)) / (1 + weights.max(axis=1))
        unheard = weights[:, weights[chosen].sum(axis=0) == 0].sum(axis=1)
        merit = mixed * (1 + unheard) + 1e-3 * weights.sum(axis=1)
        merit[chosen] = -1
        chosen.append(int(merit.argmax()))
    return sorted(chosen)


def _partners(likeness: Matrix) -> list[int | None]:
    """For each source (a column), an output (a row) of its own, as alike as can be overall."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    outputs, sources = linear_sum_assignment(likeness**2, maximize=True)
    partner = dict(zip(sources.tolist(), outputs.tolist(), strict=True))
    return [partner.get(j) for j in range(likeness.shape[1])]


def _facing(column: int, output: Vector, source: Vector) -> RecoveredSources:
    """No method can know a source's sign or scale, so each is granted both."""
    values = standardised(output[None])[0]
    correlation = float(values @ source / LENGTH)
    sign = 1 if correlation >= 0 else -1
    return RecoveredSources(column, sign * values, sign, abs(correlation))
