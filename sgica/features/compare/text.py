"""What the Compare page says: of the contest, of one method, and of who did best."""

from dataclasses import dataclass
from typing import NamedTuple

from sgica.features.compare.comparison import OWN_METHODS, Entry
from sgica.features.compare.peers import PEERS
from sgica.runs.scenario import OPENING, Scenario
from sgica.scoring.score import FOUND_WITHIN
from sgica.wording import counted, listing, number, percent

NAMES = {method: method.capitalize() for method in OWN_METHODS}
NAMES |= {key: peer.name for key, peer in PEERS.items()}


class Scene(NamedTuple):
    scenario: Scenario
    point: str


SCENES = {
    "Few sources": Scene(
        OPENING,
        "With a few sparse Gaussian sources, several methods find A. FastICA does not.",
    ),
    "As many sources as sensors": Scene(
        Scenario(r=80, s=80, theta=0.1, n=10_000, noise=0.1, seed=0, draw="nested"),
        "Auto still finds most of A. The paper's method and varimax find next to nothing.",
    ),
    "Dense A, not Gaussian": Scene(
        Scenario(r=20, s=5, theta=1.0, noise=0.1, seed=0, sources="laplace", draw="nested"),
        "Now the covariance is no help, and FastICA finds A from the shape of the sources' law.",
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


def standing(entries: dict[str, Entry]) -> Standing | None:
    """None until auto and a peer have both answered."""
    found = {
        key: it.found for key, it in entries.items() if key in PEERS and it.matched is not None
    }
    if "auto" not in entries or not found:
        return None
    auto, best = entries["auto"], max(found.values())
    leaders = tuple(key for key in PEERS if found.get(key) == best)
    return Standing(auto.identifiable, auto.found, best, leaders, len(found))


def standing_sentence(it: Standing) -> str:
    if not it.identifiable:
        return "No column of A has the three nonzeros that its covariance needs to show it."
    auto = f"Auto finds {it.auto} of {counted(it.identifiable, 'column')}."
    peers = f"Of the {counted(it.peers, 'peer')} that ran,"
    if not it.best_peer:
        return f"{auto} {peers} none finds any."
    names = listing([NAMES[key] for key in it.best_peers])
    return f"{auto} {peers} the best finds {it.best_peer} ({names})."


def rules(at: Scenario, wanted: float) -> str:
    """`wanted` is the n of the link, which the contest may have cut down."""
    samples = f"{at.n:,} samples, the most at this size" if at.n < wanted else f"{at.n:,} samples"
    return (
        f"Every method gets the same {samples}, drawn for this page. A column is found if it is "
        f"within {percent(FOUND_WITHIN)} of the truth, and d is the largest error in any entry."
    )


def what_is_told(at: Scenario) -> dict[str, str]:
    count = "They are not told s."
    if at.n_sources is not None:
        count = f"They are told to look for {counted(at.n_sources, 'source')}."
    own = {listing([NAMES[key] for key in OWN_METHODS]): f"They see the covariance and n. {count}"}
    return own | {peer.name: peer.told for peer in PEERS.values()}


def title(method: str, entry: Entry) -> str:
    return f"{NAMES[method]} chose {entry.answered}" if entry.answered else NAMES[method]


def score_lines(entry: Entry) -> tuple[str, str]:
    found = f"{entry.found} of {entry.identifiable} found"
    if entry.doubts:
        found += f", {counted(len(entry.doubts), 'doubt')}"
    return found, f"d = {number(entry.distance, 2)}, in {number(entry.seconds, 2)} s"
