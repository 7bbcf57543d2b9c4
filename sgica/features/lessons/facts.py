"""One setting of a lesson, and the facts about it that a lesson's text may quote."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sgica.arrays import Indices, Mask, Vector
from sgica.events import ColumnEstimated, ColumnVerified
from sgica.model.turning import Rotation, rotation
from sgica.runs.attempt import AttemptContext, attempt_context
from sgica.runs.link import View
from sgica.runs.run import Run, Truth
from sgica.runs.scenario import Scenario
from sgica.scoring.diagnosis import spoilt_copies
from sgica.scoring.score import FOUND_WITHIN
from sgica.theory.alignment import Readings, alignments
from sgica.theory.overlap import Overlaps, density, expected_density, overlaps, shared_sources
from sgica.wording import counted, listing, number, percent


class Ratios(NamedTuple):
    """One row of an attempt's copies."""

    values: Vector  # one for each k in L
    median: float  # as the solver recorded it
    spoiled: Mask  # which of them are spoilt
    true_value: float  # a_j(i) / a_j(i₁)


@dataclass(frozen=True, eq=False)
class LessonFacts:
    scenario: Scenario
    run: Run
    view: View

    @property
    def truth(self) -> Truth:
        assert self.run.truth is not None
        return self.run.truth

    @cached_property
    def context(self) -> AttemptContext:
        """The first attempt, whose pair the lesson chooses."""
        context = attempt_context(self.run, 0)
        assert context is not None
        return context

    @cached_property
    def turned(self) -> Rotation:
        return rotation(self.truth.mixing, self.view.angle, self.run.noise_variance())

    @cached_property
    def ratios(self) -> Ratios:
        """Those of the row that the lesson names."""
        context, row, a = self.context, self.view.row, self.context.true_column
        estimated, i1 = context.attempt.find(ColumnEstimated), context.attempt.chosen.i1
        assert estimated and context.diagnosis and row is not None and a is not None
        values = context.residual[row, context.L] / context.residual[i1, context.L]
        spoiled = spoilt_copies(self.truth.mixing, context.diagnosis, i1, context.L)[row]
        return Ratios(values, estimated.direction[row], spoiled, a[row] / a[i1])

    @cached_property
    def verified(self) -> ColumnVerified:
        event = self.context.attempt.find(ColumnVerified)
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
        pair = list(self.context.attempt.pair)
        K = self.context.K
        slope = self.context.true_slopes()[0]
        x, y = self.context.residual[pair][:, K]
        true_x, true_y = self.truth.population[pair][:, K]
        errors = (y / x / slope - 1)[np.isclose(true_y, slope * true_x, rtol=1e-9, atol=0)]
        return float(np.sqrt(np.mean(errors**2)))

    def __getattr__(self, fact: str) -> str:
        if fact not in FACTS:
            raise AttributeError(fact)
        return FACTS[fact](self)


def _pairs(facts: LessonFacts) -> tuple[int, int]:
    """Those that share several sources, and those that share any."""
    return int(facts.pairs_sharing[2:].sum()), int(facts.pairs_sharing[1:].sum())


def _meeting_condition(facts: LessonFacts) -> str:
    holds = facts.overlaps.holds(facts.alignments.clean.h[0])
    return f"{holds.sum()} of the {holds.size}"


def _quality(facts: LessonFacts) -> str:
    """Every column of Â is one of the three kinds."""
    right, wrong = int(facts.truth.score.found.sum()), facts.run.surplus
    rough = facts.run.result.mixing.shape[1] - right - wrong
    kinds = {
        f"within {percent(FOUND_WITHIN)} of a column of A": right,
        "roughly like one": rough,
        "wrong": wrong,
    }
    return listing([f"{count} {kind}" for kind, count in kinds.items() if count])


def _exactly(error: float, digits: int = 2) -> str:
    return number(round(error, 9), digits)


FACTS: dict[str, Callable[[LessonFacts], str]] = {
    "n": lambda facts: "∞" if facts.run.exact else number(facts.scenario.n),
    "crowding": lambda facts: number(facts.scenario.s * facts.scenario.theta**2, 2),
    # The matrices
    "rotated_nonzero": lambda facts: percent(float(np.mean(facts.turned.mixing != 0))),
    "rotation_change": lambda facts: _exactly(facts.turned.change),
    "covariance_nonzero": lambda facts: percent(density(facts.truth.population != 0)),
    "expected_nonzero": lambda facts: percent(
        expected_density(facts.scenario.s, facts.scenario.theta)
    ),
    "contaminated_share": lambda facts: percent(_pairs(facts)[0] / max(_pairs(facts)[1], 1)),
    "shared_pairs": lambda facts: "{:,} of the {:,}".format(*_pairs(facts)),
    # The overlap condition
    "meeting_condition": _meeting_condition,
    "room_for_h": lambda facts: str(facts.overlaps.room.min()),
    "h_clean": lambda facts: str(facts.alignments.clean.h[0]),
    "h_printed": lambda facts: str(facts.alignments.printed.h[0]),
    # The first attempt
    "K": lambda facts: str(facts.context.K.size),
    "L": lambda facts: str(facts.context.L.size),
    "slopes": lambda facts: listing([number(slope, 2) for slope in facts.context.true_slopes()]),
    "slope_error": lambda facts: percent(round(facts.typical_slope_error, 9)),
    "c": lambda facts: "0" if facts.run.exact else number(facts.run.started.c, 2),
    "epsilon": lambda facts: number(facts.run.started.epsilon, 2),
    "first_error": lambda facts: percent(round(facts.truth.diagnoses[0].error, 6)),
    "first_verdict": lambda facts: "accepted" if facts.context.attempt.accepted else "rejected",
    "before": lambda facts: f"{facts.verified.before:,.0f}",
    "after": lambda facts: f"{facts.verified.after:,.0f}",
    # One row of its ratios
    "row": lambda facts: str(facts.view.row),
    "spoiled": lambda facts: str(facts.ratios.spoiled.sum()),
    "median": lambda facts: number(facts.ratios.median),
    "mean": lambda facts: number(facts.ratios.values.mean()),
    "true_ratio": lambda facts: number(facts.ratios.true_value),
    # The whole run
    "found": lambda facts: (
        f"{facts.truth.score.found.sum()} of {facts.truth.score.identifiable.sum()}"
    ),
    "distance": lambda facts: _exactly(facts.truth.distance, 3),
    "surplus": lambda facts: counted(facts.run.surplus, "wrong column"),
    "quality": _quality,
    "columns": lambda facts: counted(facts.run.result.mixing.shape[1], "column"),
}
