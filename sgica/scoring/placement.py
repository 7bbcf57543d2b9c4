"""A fixed place for every column that Â ever holds, so that nothing moves as the run goes on."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import count

import numpy as np

from sgica.arrays import Matrix, Vector
from sgica.scoring.score import places, score
from sgica.trace.record import Trace, changes


@dataclass(frozen=True, eq=False)
class Placement:
    """With the truth, place j is for the estimate of a_j. Other columns follow from place s on."""

    place: dict[int, int]  # by column id
    sign: dict[int, float]  # makes a column look like its column of A
    width: int
    final_width: int  # without the places that only withdrawn columns needed


def place_columns(trace: Trace, truth: Matrix | None) -> Placement:
    r, s = len(trace.covariance), 0 if truth is None else truth.shape[1]
    last_form: dict[int, Vector] = {}
    born: dict[int, int] = {}
    died: dict[int, int] = {}
    for step, event in enumerate(trace):
        for key, column in changes(event, r).items():
            born.setdefault(key, step)
            died[key] = step if column is None else len(trace)
            if column is not None:
                last_form[key] = column

    survivors = sorted(key for key in last_form if died[key] == len(trace))
    withdrawn = [key for key in last_form if died[key] < len(trace)]
    place = {key: index for index, key in enumerate(survivors)}
    sign = dict.fromkeys(last_form, 1.0)
    likeness: dict[int, int] = {}
    if truth is not None:
        kept, gone = (
            score(np.reshape([last_form[key] for key in keys], (len(keys), r)).T, truth)
            for keys in (survivors, withdrawn)
        )
        place = dict(zip(survivors, places(kept).tolist(), strict=True))
        sign = dict(zip(survivors + withdrawn, [*kept.sign, *gone.sign], strict=True))
        likeness = {
            key: int(gone.source[k]) for k, key in enumerate(withdrawn) if not gone.wrong[k]
        }
    final_width = max(s, max(place.values(), default=-1) + 1)

    # A withdrawn column borrows a place that stands empty for as long as it lives.
    tenants = defaultdict(list, {slot: [key] for key, slot in place.items()})

    def is_free(slot: int, key: int) -> bool:
        return all(died[key] <= born[other] or died[other] <= born[key] for other in tenants[slot])

    for key in withdrawn:
        if key in likeness and is_free(likeness[key], key):
            place[key] = likeness[key]
        else:
            place[key] = next(slot for slot in count(s) if is_free(slot, key))
        tenants[place[key]].append(key)
    return Placement(place, sign, max(s, max(place.values(), default=-1) + 1), final_width)
