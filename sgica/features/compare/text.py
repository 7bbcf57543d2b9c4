"""What the Compare page says: of the comparison, of one method, and of who did best."""

from dataclasses import dataclass
from typing import NamedTuple

from sgica.features.compare.comparison import OWN_METHODS, MethodResult
from sgica.features.compare.peers import PEERS
from sgica.runs.scenario import OPENING, Scenario
from sgica.scoring.score import FOUND_WITHIN
from sgica.wording import counted, listing, number, percent

NAMES = {method: method.capitalize() for method in OWN_METHODS}
NAMES |= {key: peer.name for key, peer in PEERS.items()}


class Example(NamedTuple):
    scenario: Scenario
    point: str


EXAMPLES = {
    "Few sources": Example(
        OPENING, "With a few sparse Gaussian sources, several methods find A. FastICA does not."
    ),
    "As many sources as sensors": Example(
        Scenario(r=80, s=80, theta=0.1, n=10_000, noise=0.1, seed=0, draw="nested"),
        "Auto still finds most of A. The paper's method and varimax find next to nothing.",
    ),
    "Dense A, not Gaussian": Example(
        Scenario(r=20, s=5, theta=1.0, noise=0.1, seed=0, sources="laplace", draw="nested"),
        "Now the covariance is no help, and FastICA finds A from the sources' distribution.",
    ),
}


@dataclass(frozen=True)
class Standing:
    """How the methods that have answered stand."""

    identifiable: int
    auto: int  # the columns that it found
    best_peer: int
    best_peers: tuple[str, ...]  # those that found so many
    peers: int  # how many have answered


def standing(entries: dict[str, MethodResult]) -> Standing | None:
    """None until auto and a peer have both answered."""
    found = {
        key: entry.found
        for key, entry in entries.items()
        if key in PEERS and entry.matched is not None
    }
    if "auto" not in entries or not found:
        return None
    auto, best = entries["auto"], max(found.values())
    leaders = tuple(key for key in PEERS if found.get(key) == best)
    return Standing(auto.identifiable, auto.found, best, leaders, len(found))


def standing_sentence(ranking: Standing) -> str:
    if not ranking.identifiable:
        return "No column of A has the three nonzeros that its covariance needs to show it."
    auto = f"Auto finds {ranking.auto} of {counted(ranking.identifiable, 'column')}."
    peers = f"Of the {counted(ranking.peers, 'standard method')} that ran,"
    if not ranking.best_peer:
        return f"{auto} {peers} none finds any."
    names = listing([NAMES[key] for key in ranking.best_peers])
    return f"{auto} {peers} the best finds {ranking.best_peer} ({names})."


def rules(scenario: Scenario, wanted: float) -> str:
    """`wanted` is the n of the link, which the comparison may have cut down."""
    samples = (
        f"{scenario.n:,} samples, the most at this size"
        if scenario.n < wanted
        else f"{scenario.n:,} samples"
    )
    return (
        f"Every method gets the same {samples}, drawn for this page. A column is found if it is "
        f"within {percent(FOUND_WITHIN)} of the truth, and d is the largest error in any entry."
    )


def what_is_told(scenario: Scenario) -> dict[str, str]:
    count = "They are not told s."
    if scenario.n_sources is not None:
        count = f"They are told to look for {counted(scenario.n_sources, 'source')}."
    own = {listing([NAMES[key] for key in OWN_METHODS]): f"They see the covariance and n. {count}"}
    return own | {peer.name: peer.told for peer in PEERS.values()}


def title(method: str, entry: MethodResult) -> str:
    return f"{NAMES[method]} chose {entry.answered}" if entry.answered else NAMES[method]


def score_lines(entry: MethodResult) -> tuple[str, str]:
    found = f"{entry.found} of {entry.identifiable} found"
    if entry.doubts:
        found += f", {counted(len(entry.doubts), 'doubt')}"
    return found, f"d = {number(entry.distance, 2)}, in {number(entry.seconds, 2)} s"
