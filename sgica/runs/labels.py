"""What a scenario and its settings are called on screen."""

import math
import re
from collections.abc import Collection

import numpy as np

from sgica.events import RunStarted
from sgica.runs.link import Link
from sgica.runs.run import Run
from sgica.runs.scenario import OPENING, Scenario
from sgica.solvers.methods import METHODS, method_named
from sgica.wording import counted, number

LAW_NAMES = {
    "gaussian": "Gaussian",
    "laplace": "Laplace",
    "uniform": "Uniform",
    "sign": "±1",
    "dependent": "Dependent",
}

ENTRY_NAMES = {"gaussian": "Gaussian", "sign": "±1", "positive": "Positive"}
CHOICE_NAMES = {
    **LAW_NAMES,
    **ENTRY_NAMES,
    "sparser": "the paper's test",
    "half": "the half test",
    "plain": "a new A at each change",
    "nested": "one A that grows",
    "nothing": "nothing broken",
    "sign_entries": "±1 entries",
    "positive_entries": "positive entries",
    "correlated_sources": "sources correlated at 0.05",
    "correlated_noise": "noise correlated at 0.2",
}

PARAMETER_NAMES = {
    "r": "r, sensors",
    "s": "s, sources",
    "theta": "θ, density of A",
    "n": "n, samples",
    "noise": "σ, noise",
    "c": "c, the smallest nonzero",
    "epsilon": "ε, a cone's half-width",
    "alpha": "α = logₛ(1/θ)",
    "beta": "β = ½ logₛ n",
    "size": "r = s",
    "sources": "The sources' distribution",
    "entries": "A's nonzeros",
    "source_correlation": "Source correlation",
    "noise_correlation": "Noise correlation",
    "test": "The test of a column",
    "draw": "How A is drawn",
    "broken": "What is broken",
}


def symbol_of(name: str) -> str:
    """A parameter's name without its explanation."""
    return re.split(",| = log| = ½", PARAMETER_NAMES[name])[0]


def value_name(value: float | str) -> str:
    """A setting's value, on an axis or in a caption."""
    if isinstance(value, str):
        return CHOICE_NAMES[value]
    return "exact" if value == math.inf else number(value, 4)


def sizes(scenario: Scenario) -> str:
    theta, n = number(scenario.density), number(scenario.n)
    named = f"r = {scenario.r}, s = {scenario.s}, θ = {theta}, n = {n}"
    return ", ".join([named, *departures(scenario)])


def departures(scenario: Scenario) -> list[str]:
    """A few words for each setting that breaks the model."""
    entries = f"{ENTRY_NAMES[scenario.entries].lower()} entries"
    sources, noise = scenario.source_correlation, scenario.noise_correlation
    broken = {
        entries: scenario.entries != "gaussian" and scenario.mixing is None,
        f"sources correlated at {number(sources)}": sources > 0,
        f"noise correlated at {number(noise)}": noise > 0,
    }
    return [words for words, is_broken in broken.items() if is_broken]


def setting(scenario: Scenario) -> str:
    method = METHODS[scenario.method].label
    return f"{sizes(scenario)}, σ = {number(scenario.noise)}, seed {scenario.seed}. {method}."


def changed_settings(link: Link, sizes: Collection[str] = ()) -> list[str]:
    """A few words for each, the weightiest first. `sizes` are those that the page does not show."""
    scenario, simulated = link.scenario, not link.view.own
    method = METHODS[scenario.method]
    paper = method.runs_scip
    random = simulated and scenario.mixing is None
    settable = [name for name in sizes if random or (simulated and name == "n")]
    changes = {
        "your data": link.view.own,
        "your steps" if method.replaced else f"{scenario.method} method": (
            scenario.method != OPENING.method
        ),
        "half test": method.has_papers_test and scenario.test == "half",
        **dict.fromkeys(departures(scenario), simulated),
        "truth hidden": not link.view.truth,
        "a drawn A": simulated and bool(sizes) and not random,
        **{_size(link, name): link[name] != getattr(OPENING, name) for name in settable},
        f"c = {number(scenario.c or 0)}": paper and scenario.c is not None,
        f"ε = {number(scenario.epsilon or 0)}": paper and scenario.epsilon is not None,
        f"told s = {scenario.n_sources}": scenario.n_sources is not None,
        counted(len(scenario.moves), "picked pair"): bool(scenario.moves),
        f"{LAW_NAMES[scenario.sources]} sources": simulated and scenario.sources != "gaussian",
        f"noise {number(scenario.noise)}": simulated and scenario.noise != OPENING.noise,
        f"seed {scenario.seed}": simulated and scenario.seed != OPENING.seed,
        f"order {scenario.order}": scenario.order is not None,
        "a new A at each change": random and scenario.draw != OPENING.draw,
    }
    return [words for words, changed in changes.items() if changed]


def _size(link: Link, name: str) -> str:
    return f"{symbol_of(name)} = {value_name(link[name])}"


def threshold_phrase(started: RunStarted) -> str:
    quantity = "a size" if method_named(started.method).runs_scip else "a correlation"
    return f"{quantity} of c = {number(started.c)}"


def nothing_to_show(run: Run, scenario: Scenario | None) -> str | None:
    """Why there is nothing to recover, if that is so. `run` must still hold its truth."""
    if scenario and run.truth and np.count_nonzero(run.truth.mixing, axis=0).max() < 2:
        advice = "Draw more entries." if scenario.mixing else "Raise θ or r."
        matrix = "AAᵀ" if scenario.correlations.names else "Σ"
        return (
            f"No source reaches two sensors, so {matrix} is diagonal and hides no column. {advice}"
        )
    if run.trace.attempts or run.is_rotation:
        return None
    if run.result.status == "out_of_time":
        return "The time budget ran out before the first attempt."
    if run.started.nonzeros:
        return f"The solver made no attempt. {run.result.reason}"
    return (
        f"To the solver {run.symbol} is diagonal: no entry off the diagonal reaches "
        f"{threshold_phrase(run.started)}."
    )
