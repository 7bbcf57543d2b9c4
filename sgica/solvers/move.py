"""An attempt in which a person takes some of the solver's decisions."""

from dataclasses import dataclass

from sgica.arrays import Pair


@dataclass(frozen=True)
class Move:
    """None leaves a decision to the solver."""

    pair: Pair
    slope: float | None = None  # the cone nearest to this slope wins, however few points it has
    accept: bool | None = None  # overrules the sparser test
