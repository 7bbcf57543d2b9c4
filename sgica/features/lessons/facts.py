"""One setting of a lesson, and the facts about it that a lesson's text may quote."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sgica.arrays import Indices, Labels, Mask, Matrix, Vector
from sgica.events import ColumnEstimated, ColumnVerified
from sgica.model.turning import Rotation, rotation
from sgica.runs.attempt import Scene, scene_at
from sgica.runs.link import View
from sgica.runs.run import Run, Truth
from sgica.runs.scenario import Scenario
from sgica.scoring.diagnosis import contaminated
from sgica.theory.alignment import Readings, alignments
from sgica.theory.density import density, expected_density
from sgica.theory.overlap import Overlaps, overlaps, shared_sources
from sgica.wording import counted, listing, number, percent


@dataclass(frozen=True, eq=False)
class Ratios:
    table: Matrix  # (r, |L|); each column is a noisy copy of ã
    L: Indices
    row: int  # the row i that is looked at closely
    direction: Vector  # ã, as the solver recorded it
    spoiled: Mask | None  # which of the row's ratios are contaminated
    true_value: float | None  # a_j(i) / a_j(i₁)
    estimator: str  # what the solver takes of a row's ratios
    labels: Labels


def ratios(scene: Scene, row: int | None) -> Ratios | None:
    """None if the attempt ended before step 2, or its column does not reach row i₁.

    Without a `row`, an instructive one is picked.
    """
    estimated = scene.attempt.find(ColumnEstimated)
    i1 = scene.attempt.chosen.i1
    if estimated is None or estimated.direction[i1] == 0:
        return None
    table = scene.residual[:, scene.L] / scene.residual[i1, scene.L]
    if row is None:
        row = _instructive_row(scene, table, estimated.direction)

    spoiled, true_value = None, None
    A, diagnosis, j = scene.mixing, scene.diagnosis, scene.source
    if A is not None and diagnosis is not None and j is not None and A[i1, j] != 0:
        spoiled = contaminated(A, diagnosis, i1, row, scene.L, table[row])
        true_value = float(A[row, j] / A[i1, j])
    estimator = "consensus" if scene.refined else "median"
    return Ratios(
        table, scene.L, row, estimated.direction, spoiled, true_value, estimator, scene.labels
    )


def _instructive_row(scene: Scene, table: Matrix, direction: Vector) -> int:
    """The row that went most wrong, or else a large one whose median had outliers to ignore."""
    if scene.diagnosis and not scene.diagnosis.right and scene.diagnosis.worst_row is not None:
        return scene.diagnosis.worst_row
    outliers = (np.abs(table - direction[:, None]) > 0.2 * np.abs(direction)[:, None]).sum(axis=1)
    interest = np.abs(direction) * np.minimum(outliers + 0.01, 3)
    interest[list(scene.attempt.pair)] = -1
    return int(interest.argmax())


@dataclass(frozen=True, eq=False)
class Moment:
    scenario: Scenario
    run: Run
    view: View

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
        return rotation(self.truth.mixing, self.view.angle, self.run.noise_variance())

    @cached_property
    def ratios(self) -> Ratios:
        found = ratios(self.scene, self.view.row)
        assert found is not None
        return found

    @cached_property
    def verified(self) -> ColumnVerified:
        event = self.scene.attempt.find(ColumnVerified)
        assert event is not None
        return event

    @cached_property
    def pairs_sharing(self) -> Indices:
        """How many pairs of rows share no source, one, two, and so on."""
        shared = shared_sources(self.truth.mixing != 0)
        return np.bincount(shared[np.triu_indices(len(shared), 1)])

    @cached_property
    def overlaps(self) -> Overlaps:
        return overlaps(self.truth.mixing)

    @cached_property
    def alignments(self) -> Readings:
        """With ε = 0, as for an exact Σ."""
        return alignments(self.truth.mixing, [0])

    @property
    def typical_slope_error(self) -> float:
        """The root mean square of the slopes' relative errors, along the first true line."""
        pair, K, slope = list(self.scene.attempt.pair), self.scene.K, self.scene.true_slopes()[0]
        x, y = self.scene.residual[pair][:, K]
        true_x, true_y = self.truth.population[pair][:, K]
        errors = (y / x / slope - 1)[np.isclose(true_y, slope * true_x, rtol=1e-9, atol=0)]
        return float(np.sqrt(np.mean(errors**2)))

    def __getattr__(self, fact: str) -> str:
        if fact not in FACTS:
            raise AttributeError(fact)
        return FACTS[fact](self)


def _pairs(at: Moment) -> tuple[int, int]:
    """Those that share several sources, and those that share any."""
    return int(at.pairs_sharing[2:].sum()), int(at.pairs_sharing[1:].sum())


def _meeting_condition(moment: Moment) -> str:
    holds = moment.overlaps.holds(moment.alignments.clean.h[0])
    return f"{holds.sum()} of the {holds.size}"


def _exactly(error: float, digits: int = 2) -> str:
    return number(round(error, 9), digits)


FACTS: dict[str, Callable[[Moment], str]] = {
    "n": lambda at: "∞" if at.run.exact else number(at.scenario.n),
    "crowding": lambda at: number(at.scenario.s * at.scenario.theta**2, 2),
    # The matrices
    "rotated_nonzero": lambda at: percent(float(np.mean(at.turned.mixing != 0))),
    "rotation_change": lambda at: _exactly(at.turned.change),
    "covariance_nonzero": lambda at: percent(density(at.truth.population != 0)),
    "expected_nonzero": lambda at: percent(expected_density(at.scenario.s, at.scenario.theta)),
    "contaminated_share": lambda at: percent(_pairs(at)[0] / max(_pairs(at)[1], 1)),
    "shared_pairs": lambda at: "{:,} of the {:,}".format(*_pairs(at)),
    # The overlap condition
    "meeting_condition": _meeting_condition,
    "room_for_h": lambda moment: str(moment.overlaps.room.min()),
    "h_clean": lambda moment: str(moment.alignments.clean.h[0]),
    "h_printed": lambda moment: str(moment.alignments.printed.h[0]),
    # The first attempt
    "K": lambda at: str(at.scene.K.size),
    "L": lambda at: str(at.scene.L.size),
    "slopes": lambda at: listing([number(slope, 2) for slope in at.scene.true_slopes()]),
    "slope_error": lambda moment: percent(round(moment.typical_slope_error, 9)),
    "c": lambda at: _exactly(at.run.started.c),
    "epsilon": lambda at: number(at.run.started.epsilon, 2),
    "first_error": lambda at: percent(round(at.truth.diagnoses[0].error, 6)),
    "first_fate": lambda at: "accepted" if at.scene.attempt.accepted else "rejected",
    "before": lambda at: f"{at.verified.before:,.0f}",
    "after": lambda at: f"{at.verified.after:,.0f}",
    # One row of its ratios
    "row": lambda at: str(at.ratios.row),
    "spoiled": lambda at: str(np.count_nonzero(np.asarray(at.ratios.spoiled))),
    "median": lambda at: number(at.ratios.direction[at.ratios.row]),
    "mean": lambda at: number(at.ratios.table[at.ratios.row].mean()),
    "true_ratio": lambda at: number(at.ratios.true_value or 0),
    # The whole run
    "found": lambda at: f"{at.truth.score.found.sum()} of {at.truth.score.identifiable.sum()}",
    "distance": lambda at: _exactly(at.truth.distance, 3),
    "surplus": lambda at: counted(at.run.surplus, "wrong column"),
    "columns": lambda at: counted(at.run.result.mixing.shape[1], "column"),
}
