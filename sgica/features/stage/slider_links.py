"""The links at the stops of the stage's sliders. web/what_if.js builds the same in the browser."""

from sgica.features.stage.holding import Hold, moves_within
from sgica.features.stage.prefetch import Stop, links_along
from sgica.runs.link import Link
from sgica.runs.scenario import Scenario


def replaces_a(scenario: Scenario) -> bool:
    """Whether moving r, s or θ draws another A, in which the held rows would mean nothing."""
    return scenario.draw != "nested" and scenario.mixing is None


def held_links(link: Link, new_hold: Hold) -> dict[Stop, Link]:
    """Each holds the link's pairs, or `new_hold` where its slider replaces A."""
    moves = link.scenario.moves

    def held(stop: Stop, there: Link) -> Link:
        if stop.slider != "n" and replaces_a(link.scenario):
            return there.with_values(hold=new_hold)
        fitting = moves if moves_within(moves, there["r"]) == moves else ()
        return there.with_values(hold=link.view.hold, moves=fitting)

    return {stop: held(stop, there) for stop, there in links_along(link).items()}
