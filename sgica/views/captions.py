"""The caption of a rotated mixing matrix."""

import numpy as np

from sgica.arrays import Matrix
from sgica.model.turning import Rotation
from sgica.wording import counted, number, percent


def rotation_caption(name: str, A: Matrix, turned: Rotation, angle: int) -> str:
    if A.shape[1] < 2:
        advice = " Raise s." if name == "A" else ""
        return f"{name} has {counted(A.shape[1], 'column')}, and a rotation needs two.{advice}"
    before, after = (percent(np.count_nonzero(M) / M.size) for M in (A, turned.mixing))
    change = turned.change
    same = "not at all" if change == 0 else f"only by round-off, about {number(change, 1)}"
    sentence = (
        f"At {angle}°, {name}Q is {after} nonzero, where {name} is {before}. The covariance has "
        f"changed {same}."
    )
    if angle == 90:
        sentence += " This Q only reorders columns and flips signs, which the data cannot show."
    return sentence
