"""The app's explanation of a run, for Python."""

import math
from dataclasses import dataclass

from sgica import checks
from sgica.runs.causes import find_causes
from sgica.runs.link import link_from, scenario_query
from sgica.runs.trials import Trials, other_seeds, setting_of, try_seeds


@dataclass(frozen=True)
class Explanation:
    succeeded: bool
    cures: dict[str, str]  # from a kind of change to a link that succeeds; the most telling first
    successes: int  # among `trials` other seeds at this setting
    trials: int
    untried: tuple[str, ...] = ()  # the kinds of change that the time limit cut short


def explain(link: str, *, time_limit: float | None = 60.0) -> Explanation:
    """Run a link. If it fails, change one thing at a time, each over five orders of pairs.

    Parameters
    ----------
    link : an address of the app, or its query.
    time_limit : seconds of processor time for the changes, and as many for the other seeds.

    Examples
    --------
    >>> why = explain("r=60&s=5&theta=0.25&n=300&noise=0.5&seed=232&method=paper")
    >>> why.succeeded, why.successes, why.trials
    (False, 0, 20)
    >>> why.cures["samples"]
    'r=60&s=5&theta=0.25&n=30000&noise=0.5&seed=232&method=paper&order=233&v=1'
    """
    if not isinstance(link, str):
        raise ValueError(f"link must be text, such as 'r=60&s=5&seed=3', not {link!r}")
    seconds = math.inf if time_limit is None else checks.finite_number("time_limit", time_limit)
    opened = link_from(link)
    if opened.view.own:
        raise ValueError("the link is of a run on someone's own data, which it does not hold")
    scenario, own = opened.scenario, Trials(math.inf)
    succeeded = bool(own.works(scenario))
    seeds = list(
        other_seeds(try_seeds(setting_of(scenario), Trials(seconds)), scenario.seed).values()
    )

    cures: dict[str, str] = {}
    ranked = [] if succeeded else find_causes(scenario, Trials(seconds, own.outcomes)).ranked()
    for experiment in ranked:
        if experiment.cure:
            cures.setdefault(experiment.kind, scenario_query(experiment.cure))
    untried = tuple(dict.fromkeys(experiment.kind for experiment in ranked if experiment.cut_short))
    return Explanation(succeeded, cures, seeds.count(True), len(seeds) - seeds.count(None), untried)
