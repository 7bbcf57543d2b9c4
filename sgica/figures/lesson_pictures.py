"""The explorer's figures, as the lessons call for them."""

from collections.abc import Callable
from typing import NamedTuple

from sgica.figures.acceptance import counts_figure
from sgica.figures.column import column_figure
from sgica.figures.cones import cones_figure
from sgica.figures.covariance import covariance_figure, mixing_figure
from sgica.figures.estimate import estimate_figure, truth_figure
from sgica.figures.ratios import row_figure
from sgica.figures.style import Spec
from sgica.views.moment import Moment
from sgica.views.plane import plane
from sgica.views.sparsity import Sparsity, sparsity

HEIGHT = 400


class Picture(NamedTuple):
    description: str
    width: float  # relative to the pictures beside it
    draw: Callable[[Moment], Spec]


def _blocks(at: Moment) -> Sparsity:
    return sparsity(at.run, "population", None, reorder=True)


PICTURES = {
    "pattern": Picture(
        "The pattern of A", 1, lambda at: mixing_figure(_blocks(at), "pattern", HEIGHT)
    ),
    "blocks": Picture(
        "The covariance, coloured by shared sources",
        2,
        lambda at: covariance_figure(_blocks(at), "sources", None, HEIGHT),
    ),
    "cones": Picture("Two rows as points", 1, lambda at: cones_figure(plane(at.scene), HEIGHT)),
    "row": Picture("One row's ratios", 1, lambda at: row_figure(at.ratios, HEIGHT)),
    "column": Picture(
        "The first column, and the truth", 2, lambda at: column_figure(at.scene, HEIGHT)
    ),
    "counts": Picture(
        "The nonzeros of its block, before and after",
        1,
        lambda at: counts_figure(at.scene, HEIGHT),
    ),
    "truth": Picture("The true mixing matrix", 1, lambda at: truth_figure(at.run, HEIGHT)),
    "estimate": Picture("The estimate", 1, lambda at: estimate_figure(at.run, -1, HEIGHT)),
}
