"""What the Compare page says: of each problem, of each method, and of how it did."""

from typing import NamedTuple

import numpy as np

from sgica.features.compare.comparison import OWN_METHODS, MethodResult, compared_scenario
from sgica.features.compare.peers import PEERS
from sgica.runs.labels import sizes
from sgica.runs.link import ExampleName
from sgica.runs.scenario import OPENING, Scenario
from sgica.scoring.score import FOUND_WITHIN
from sgica.solvers.sparse import MIN_IDENTIFIABLE
from sgica.wording import counted, listing, number, percent

NAMES = {method: method.capitalize() for method in OWN_METHODS}
NAMES |= {key: peer.name for key, peer in PEERS.items()}
IN_A_FEW_WORDS = {
    "paper": "as published",
    "refined": "refits as it goes",
    "rotation": "all columns at once",
    "auto": "refined or rotation",
    "pca": "directions of most variance",
    "varimax": "rotated factor analysis",
    "kaiser": "sensors weighted equally",
    "l1": "smallest sum of weights",
    "fastica": "least Gaussian directions",
    "sparse_pca": "PCA, favouring zeros",
}

LEAD = (
    "Who finds A? It depends. FastICA needs sources that are not Gaussian. "
    "The others need a sparse A."
)
INVITATION = f"Bars count columns found, within {percent(FOUND_WITHIN)}. Click one."
RULES = (
    "In each problem, every method gets the same samples. The methods that read the covariance "
    "work for any distribution of the sources, but it takes three sensors for a covariance to "
    "show a column. A standard method's columns get their best scale. "
    "Every Â is drawn in the order and signs that match A best, with the sensors sorted by source. "
    "Seconds are processor time."
)


class Example(NamedTuple):
    title: str
    scenario: Scenario
    point: str


EXAMPLES: dict[ExampleName, Example] = {
    "few": Example(
        "Few sources",
        OPENING,
        "With a few sparse Gaussian sources, several methods find A. FastICA does not.",
    ),
    "many": Example(
        "As many sources as sensors",
        Scenario(r=80, s=80, theta=0.1, n=10_000, noise=0.1, seed=0, draw="nested"),
        "Auto still finds most of A. The paper's method and varimax find next to nothing.",
    ),
    "dense": Example(
        "Dense A, not Gaussian",
        Scenario(r=20, s=5, theta=1.0, noise=0.1, seed=0, sources="laplace", draw="nested"),
        "Now the covariance is no help, and FastICA finds A from the sources' distribution.",
    ),
}


def own_problem(scenario: Scenario) -> Example:
    return Example("Your problem", scenario, f"Your problem has {sizes(scenario)}.")


def uncounted_note(scenario: Scenario) -> str:
    """Why a bar is out of fewer columns than A has. It is empty if all of them count."""
    reach = np.count_nonzero(scenario.true_mixing(), axis=0)
    faint = int((reach < MIN_IDENTIFIABLE).sum())
    counting = f"{scenario.s - faint:,} of {counted(scenario.s, 'source')} count"
    verb = "reaches" if faint == 1 else "reach"
    return f"{counting}: {faint:,} {verb} fewer than three sensors." if faint else ""


def samples_note(scenario: Scenario) -> str:
    """Home draws a Gaussian covariance without any samples, and FastICA needs real ones."""
    n = compared_scenario(scenario).n
    if n < scenario.n:
        return f"Not Home's samples: {n:,} others, the most that fit."
    if scenario.sources == "gaussian":
        return f"Not Home's samples: {n:,} others."
    return f"The same {n:,} samples as on Home."


def what_is_told(scenario: Scenario) -> dict[str, str]:
    count = "They are not told s."
    if scenario.n_sources is not None:
        count = f"In your problem they look for {counted(scenario.n_sources, 'source')}."
    own = {listing([NAMES[key] for key in OWN_METHODS]): f"They see the covariance and n. {count}"}
    return own | {peer.name: peer.told for peer in PEERS.values()}


def outcome_sentence(method: str, entry: MethodResult) -> str:
    if entry.matched is None:
        return entry.note
    who = f"{NAMES[method]} chose {entry.answered}, and" if entry.answered else NAMES[method]
    outcome = (
        f"{who} finds {entry.found} of {counted(entry.identifiable, 'column')}, "
        f"in {number(entry.seconds, 2)} s."
        if entry.identifiable
        else "No column of A has the three nonzeros that its covariance needs to show it."
    )
    error = f"The largest error in any entry is {number(entry.distance, 2)}."
    doubts = f"It has {counted(len(entry.doubts), 'doubt')}." if entry.doubts else ""
    return " ".join(filter(None, [outcome, error, entry.note, doubts]))


def doubts_sentence(method: str, entry: MethodResult) -> str:
    return f"{NAMES[method]} doubts its result. {' '.join(entry.doubts)}" if entry.doubts else ""
