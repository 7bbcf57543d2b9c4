"""The experiments on a run, in words: what cured it, what did not, and how other seeds fare."""

import math
from typing import TypedDict

from sgica.runs.causes import Causes, Experiment
from sgica.runs.changes import Kind
from sgica.runs.link import scenario_query
from sgica.runs.luck import other_seeds, setting_of
from sgica.runs.scenario import Scenario
from sgica.wording import counted, listing, number

_CAUSES: dict[Kind, str] = {
    "order": "the pairs picked by hand",
    "noise": "the sensors' noise D",
    "samples": "sampling noise",
    "thresholds": "the values of c and ε",
    "test": "the paper's test of a column",
    "sources": "too many sources",
    "theta": "too large a θ",
}
_CHANGES: dict[Kind, str] = {
    "order": "other orders",
    "noise": "D = 0",
    "samples": "more samples",
    "thresholds": "other c and ε",
    "test": "the half test",
    "sources": "fewer sources",
    "theta": "a smaller θ",
    "method": "other methods",
}


class LuckView(TypedDict):
    sentence: str
    link: str  # of the setting; the browser puts a seed in it
    seeds: list[tuple[int, bool | None]]


class Row(TypedDict):
    label: str
    count: str
    works: list[bool | None]
    link: str | None  # of the cure
    cause: bool


class CausesView(TypedDict):
    headline: str
    sentence: str
    rows: list[Row]
    untried: str


def luck_view(at: Scenario, works: tuple[bool | None, ...]) -> LuckView:
    seeds = other_seeds(works, at.seed)
    tried = [it for it in seeds.values() if it is not None]
    what = "This A" if at.mixing else "This setting"
    sentence = f"{what} works on {sum(tried)} of {counted(len(tried), 'other seed')}"
    if len(tried) < len(seeds):
        sentence = f"{sentence} tried" if tried else "No other seed was tried"
    return LuckView(sentence=sentence, link=scenario_query(setting_of(at)), seeds=[*seeds.items()])


def causes_view(causes: Causes) -> CausesView:
    ranked = causes.ranked()
    # The unchanged setting stands first: every other count is read against it.
    shown = [it for it in dict.fromkeys((causes.unchanged, *ranked)) if it.trials]
    rows = [
        Row(
            label="As it is" if it is causes.unchanged else _label(it),
            count=f"{it.successes} of {it.trials}",
            works=list(it.works),
            link=scenario_query(it.cure) if it.cure else None,
            cause=causes.is_cause(it),
        )
        for it in shown
    ]
    cut_short = list(dict.fromkeys(_CHANGES[it.kind] for it in ranked if it.cut_short))
    return CausesView(
        headline=_headline(causes),
        sentence=f"One change at a time on this A, each over five {_orders(causes)}:",
        rows=rows,
        untried=f"Not tried, or not in full: {listing(cut_short, most=8)}." if cut_short else "",
    )


def _headline(causes: Causes) -> str:
    ranked = causes.ranked()
    best = ranked[0]
    if causes.is_cause(causes.unchanged):
        return f"Cause: bad luck, since most of the other {_orders(causes)} work."
    if {it.kind for it in ranked[:2] if causes.is_cause(it)} == {"sources", "theta"}:
        return "Cause: s and θ together, since lowering either one cures it."
    if causes.is_cause(best):
        return f"Cause: {_CAUSES[best.kind]}."
    if any(it.cut_short for it in ranked):
        return "No cause found so far."
    if not best.successes:
        return "None of these changes cures it."
    if best.kind == "method":
        return "Only another method cures it, which does not say why this one failed."
    return "No change to the setting does clearly better, so none is named as the cause."


def _orders(causes: Causes) -> str:
    return "random starts" if causes.unchanged.scenario.method == "rotation" else "orders of pairs"


def _label(it: Experiment) -> str:
    if it.kind == "order":
        return "Without the picked pairs"
    best, *others = (_change(it.kind, at) for at in (it.scenario, *it.rivals))
    if not others:
        return f"With {best}"
    if it.kind == "thresholds":
        count = len(others) + 1
        return (
            f"With {best} (best of {count} tried)"
            if it.successes
            else f"With any of {count} other c and ε"
        )
    return (
        f"With {best} (also tried {others[0]})" if it.successes else f"With {best} or {others[0]}"
    )


def _change(kind: Kind, to: Scenario) -> str:
    match kind:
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
            return "the paper's method" if to.method == "paper" else f"the {to.method} method"
    return _CHANGES[kind]
