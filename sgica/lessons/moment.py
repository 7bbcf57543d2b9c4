"""One setting of a lesson, and the facts about it that a lesson's text may quote."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sgica.model.turning import Rotation, rotation
from sgica.runs.run import Run, Truth
from sgica.runs.scenario import Scenario
from sgica.runs.scene import Scene, scene_at
from sgica.theory.density import density, expected_density
from sgica.theory.overlap import shared_sources
from sgica.views.captions import cones_caption
from sgica.views.ratios import Ratios, ratios
from sgica.wording import counted, listing, number, percent


@dataclass(frozen=True, eq=False)
class Moment:
    scenario: Scenario
    run: Run
    angle: int
    row: int | None

    @property
    def truth(self) -> Truth:
        assert self.run.truth is not None
        return self.run.truth

    @cached_property
    def scene(self) -> Scene:
        """The first attempt, whose pair the lesson chooses."""
        scene = scene_at(self.run, 0)
        assert scene is not None
        return scene

    @cached_property
    def turned(self) -> Rotation:
        return rotation(self.truth.mixing, self.angle, self.run.noise_variance())

    @cached_property
    def ratios(self) -> Ratios:
        view = ratios(self.scene, self.row)
        assert view is not None
        return view

    def __getattr__(self, fact: str) -> str:
        if fact not in _FACTS:
            raise AttributeError(fact)
        return _FACTS[fact](self)


def _overlapping(at: Moment) -> float:
    shared = shared_sources(at.truth.mixing != 0)
    return density(shared >= 2) / density(shared >= 1)


def _exactly(error: float) -> str:
    return number(round(error, 9), 2)


_FACTS: dict[str, Callable[[Moment], str]] = {
    "n": lambda at: "∞" if at.run.exact else number(at.scenario.n),
    "crowding": lambda at: number(at.scenario.s * at.scenario.theta**2, 2),
    # The matrices
    "rotated_nonzero": lambda at: percent(float(np.mean(at.turned.mixing != 0))),
    "rotation_change": lambda at: _exactly(at.turned.change),
    "covariance_nonzero": lambda at: percent(density(at.truth.population != 0)),
    "expected_nonzero": lambda at: percent(expected_density(at.scenario.s, at.scenario.theta)),
    "contaminated_share": lambda at: percent(_overlapping(at)),
    # The first attempt
    "cones": lambda at: cones_caption(at.scene),
    "K": lambda at: str(at.scene.K.size),
    "L": lambda at: str(at.scene.L.size),
    "slopes": lambda at: listing([number(slope, 2) for slope in at.scene.true_slopes()]),
    "c": lambda at: _exactly(at.run.started.c),
    "epsilon": lambda at: number(at.run.started.epsilon, 2),
    "first_error": lambda at: percent(round(at.truth.diagnoses[0].error, 6)),
    "first_fate": lambda at: "accepted" if at.scene.attempt.accepted else "rejected",
    # One row of its ratios
    "spoiled": lambda at: str(np.count_nonzero(np.asarray(at.ratios.spoiled))),
    "median": lambda at: number(at.ratios.direction[at.ratios.row]),
    "mean": lambda at: number(at.ratios.table[at.ratios.row].mean()),
    "true_ratio": lambda at: number(at.ratios.true_value or 0),
    # The whole run
    "found": lambda at: f"{at.truth.score.found.sum()} of {at.truth.score.identifiable.sum()}",
    "surplus": lambda at: counted(at.run.surplus, "wrong column"),
    "columns": lambda at: counted(at.run.result.mixing.shape[1], "column"),
}
