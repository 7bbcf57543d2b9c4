"""The sensors' samples x = Az + noise, with real signals as z."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Matrix
from sgica.features.unmix.sounds import LENGTH
from sgica.features.unmix.sources import SourceSet
from sgica.model.problem import Problem
from sgica.runs.causes import KINDS
from sgica.runs.scenario import DECIDED_BY_SIGNALS, Scenario

MAX_SENSORS, MAX_SOURCES = 400, 600  # every sample of each is held in memory
CHANGES = tuple(kind for kind in KINDS if kind != "samples")  # the signals decide n

_NOISE, _OTHER_SOURCES, _ORDER = range(10, 13)  # streams of a seed that `model` does not use


class Mixture(NamedTuple):
    mixing: Matrix  # A, (r, s)
    samples: Matrix  # (r, LENGTH)
    noise: float

    def problem(self) -> Problem:
        A, X = self.mixing, self.samples
        return Problem(A, A @ A.T + self.noise**2 * np.eye(len(A)), X @ X.T / LENGTH, LENGTH)


def for_signals(scenario: Scenario) -> Scenario:
    """The scenario as it is run here. Pairs picked by hand were picked on another Σ̄."""
    r, s = min(scenario.r, MAX_SENSORS), min(scenario.s, MAX_SOURCES)
    return replace(scenario, r=r, s=s, n=LENGTH, moves=(), **DECIDED_BY_SIGNALS)


def mix(scenario: Scenario, sources: Matrix) -> Mixture:
    """The first columns of A take `sources`, and any others take white Gaussian noise."""
    A, shown = scenario.true_mixing(), sources[: scenario.s]
    Z = np.empty((scenario.s, LENGTH))
    Z[: len(shown)] = shown
    _stream(scenario, _OTHER_SOURCES).standard_normal(out=Z[len(shown) :])
    # The others too are made uncorrelated: each loses what it shares with those before it.
    whitening = np.linalg.inv(np.linalg.cholesky(Z @ Z.T / LENGTH))
    whitening[: len(shown)] = np.eye(len(shown), scenario.s)
    X = (A @ whitening) @ Z
    noise = _stream(scenario, _NOISE)
    for sensor in X:
        sensor += scenario.noise * noise.standard_normal(LENGTH)
    return Mixture(A, X, scenario.noise)


def shuffled_order(scenario: Scenario) -> Indices:
    return _stream(scenario, _ORDER).permutation(LENGTH)


def observe(source_set: SourceSet, scenario: Scenario) -> Problem:
    """With a source_set given, this is the `observe` of `Trials`."""
    return mix(scenario, source_set.sources).problem()


def _stream(scenario: Scenario, purpose: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(scenario.seed, spawn_key=(purpose,)))
