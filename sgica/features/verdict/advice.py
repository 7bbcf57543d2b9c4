"""The experiments on a run, in words: what cured it, what did not, and how other seeds fare."""

import math
from typing import TypedDict

from sgica.runs.causes import SMALLER_A, Causes, Experiment, Kind
from sgica.runs.link import scenario_query
from sgica.runs.scenario import Scenario
from sgica.runs.trials import other_seeds, setting_of
from sgica.solvers.methods import METHODS
from sgica.wording import counted, listing, number

_CHANGES: dict[Kind, str] = {
    "order": "other random choices",
    "source_correlation": "uncorrelated sources",
    "noise_correlation": "uncorrelated noise",
    "noise": "no sensor noise",
    "samples": "more samples",
    "thresholds": "other c and ε",
    "test": "the half test",
    "entries": "Gaussian entries in A",
    "sources": "fewer sources",
    "theta": "a smaller θ",
    "method": "other methods",
}


class SeedsView(TypedDict):
    sentence: str
    link: str  # of the setting; the browser puts a seed in it
    seeds: list[tuple[int, bool | None]]


class Row(TypedDict):
    label: str
    count: str
    link: str | None  # of the cure
    helps: bool


class CausesView(TypedDict):
    headline: str
    sentence: str
    rows: list[Row]
    untried: str


def seeds_view(scenario: Scenario, works: tuple[bool | None, ...]) -> SeedsView:
    seeds = other_seeds(works, scenario.seed)
    tried = [worked for worked in seeds.values() if worked is not None]
    what = "This A" if scenario.mixing else "This setting"
    sentence = f"{what} works on {sum(tried)} of {counted(len(tried), 'other seed')}"
    if len(tried) < len(seeds):
        sentence = f"{sentence} tried" if tried else "No other seed was tried"
    return SeedsView(
        sentence=sentence, link=scenario_query(setting_of(scenario)), seeds=[*seeds.items()]
    )


def causes_view(causes: Causes) -> CausesView:
    ranked = causes.ranked()
    # The unchanged setting stands first: every other count is read against it.
    shown = [
        experiment for experiment in dict.fromkeys((causes.unchanged, *ranked)) if experiment.trials
    ]
    rows = [_row(causes, change) for change in shown]
    cut_short = list(
        dict.fromkeys(_CHANGES[experiment.kind] for experiment in ranked if experiment.cut_short)
    )
    return CausesView(
        headline=_headline(causes),
        sentence=f"Each change was run on this A with several {_orders(causes)}. Successes:",
        rows=rows,
        untried=f"Not tried, or not in full: {listing(cut_short, most=8)}." if cut_short else "",
    )


def _row(causes: Causes, change: Experiment) -> Row:
    label = "As it is" if change is causes.unchanged else _label(change)
    if causes.alone and change.kind == "sources" and change.scenario.s <= causes.alone.column:
        label += f", so without source {causes.alone.column}"
    return Row(
        label=label,
        count=_count(change),
        link=scenario_query(change.cure) if change.cure else None,
        helps=causes.helps(change),
    )


def _count(change: Experiment) -> str:
    return f"{sum(change.outcomes)} of {len(change.outcomes)}"


def _headline(causes: Causes) -> str:
    if causes.alone is None:
        return _what_helps(causes)
    column, nonzeros = causes.alone
    alone = f"Source {column}, which reaches {nonzeros:,} sensors, fails even with no other source."
    return f"{alone} {_what_helps(causes)}"


def _what_helps(causes: Causes) -> str:
    ranked = causes.ranked()
    if causes.helps(causes.unchanged):
        return f"What would help: another try, since most other {_orders(causes)} work."
    if helping := [_change(each.kind, each.scenario) for each in ranked if causes.helps(each)]:
        return f"What would help: {', or '.join(helping)}."
    if promising := causes.promising():
        best = max(promising, key=lambda change: change.share)
        name = _change(best.kind, best.scenario)
        return f"What may help: {name}, which worked on {_count(best)}."
    if any(change.cut_short for change in ranked):
        return "Time ran out before a change was found that clearly helps."
    if causes.alone and any(change.successes for change in ranked if change.kind in SMALLER_A):
        return "A smaller A can work, but it leaves that source out or changes it."
    if not ranked[0].successes:
        return "None of these changes makes it work."
    if ranked[0].kind == "method":
        return "Only another method makes it work."
    if any(change.mostly_works for change in ranked if change.kind == "method"):
        return "Only another method works more often than not."
    return "No change to the setting works more often than not."


def _orders(causes: Causes) -> str:
    return (
        "random choices of pairs"
        if METHODS[causes.unchanged.scenario.method].makes_attempts
        else "random starts"
    )


def _label(experiment: Experiment) -> str:
    if experiment.kind == "order":
        return "Without the picked pairs"
    best, *others = (
        _change(experiment.kind, changed) for changed in (experiment.scenario, *experiment.rivals)
    )
    if not others:
        return f"With {best}"
    if experiment.kind == "thresholds":
        count = len(others) + 1
        return (
            f"With {best} (best of {count} tried)"
            if experiment.successes
            else f"With any of {count} other c and ε"
        )
    return (
        f"With {best} (also tried {others[0]})"
        if experiment.successes
        else f"With {best} or {others[0]}"
    )


def _change(kind: Kind, to: Scenario) -> str:
    match kind:
        case "order":
            return "leaving the pairs to the solver"
        case "samples":
            return "the exact Σ" if to.n == math.inf else f"n = {number(to.n, 12)}"
        case "thresholds" if to.c is None or to.epsilon is None:
            return "automatic c and ε"
        case "thresholds":
            return f"c = {number(to.c or 0)}, ε = {number(to.epsilon or 0)}"
        case "sources":
            return f"s = {to.s:,}"
        case "theta":
            return f"θ = {number(to.theta)}"
        case "method":
            return METHODS[to.method].phrase
    return _CHANGES[kind]
