"""A verdict's experiments, cut into rounds that a worker can do without loading the app."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import replace
from typing import NamedTuple

from sgica.features.verdict.advice import CausesView, causes_view
from sgica.model.problem import Problem
from sgica.runs.causes import KINDS, find_causes
from sgica.runs.changes import Kind
from sgica.runs.luck import try_seeds
from sgica.runs.scenario import Scenario
from sgica.runs.trials import Trials


class Progress(NamedTuple):
    view: CausesView | None  # None if the run worked
    outcomes: dict[Scenario, bool] | None  # to go on from; None when all is done


class Subject(NamedTuple):
    """What is experimented on. The defaults stand for the explorer's simulation."""

    name: Hashable = None
    observe: Callable[[Scenario], Problem] = Scenario.problem
    kinds: Collection[Kind] = KINDS


def more_seeds(
    subject: Subject, setting: Scenario, so_far: tuple[bool | None, ...], seconds: float
) -> tuple[bool | None, ...]:
    known = {replace(setting, seed=k): it for k, it in enumerate(so_far) if it is not None}
    return try_seeds(setting, Trials(seconds, known, subject.observe))


def more_changes(
    subject: Subject, at: Scenario, outcomes: dict[Scenario, bool], seconds: float
) -> Progress:
    trials = Trials(seconds, outcomes, subject.observe)
    if (works := trials.works(at)) is not False:
        return Progress(None, None if works else trials.outcomes)
    view = causes_view(find_causes(at, trials, subject.kinds))
    return Progress(view, trials.outcomes if trials.out_of_time else None)
