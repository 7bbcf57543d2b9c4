"""The steps of one attempt in words, for either method."""

import numpy as np

from sgica import events
from sgica.arrays import Labels, Pair
from sgica.events import RunStarted
from sgica.trace.record import Attempt
from sgica.wording import counted, number

_WHY_REJECTED = {
    "empty_K": "K is empty, because the two rows are nowhere both nonzero",
    "no_line": "no two points of K agree on a line",
    "no_scale": "Σ(i₁, i₂) / ã(i₂) is not positive, so it has no square root to scale ã by",
    "no_consensus": "fewer than three rows reach a consensus that pays for an entry",
    "not_sparser": "subtracting ââᵀ would not make I × I sparser",
    "not_halved": "subtracting ââᵀ would leave more than half of the nonzeros in I × I",
    "not_cheaper": "â would cost more than it saves",
    "declined": "the column was declined by hand",
}


def attempt_sentence(
    event: events.Event, attempt: Attempt, started: RunStarted, labels: Labels
) -> str:
    refined = started.method == "refined"
    match event:
        case events.PairChosen():
            how = "is a strong one" if refined else "is drawn at random from the nonzeros"
            return (
                f"Attempt {event.attempt}: the entry {pair_phrase(attempt.pair, labels)}, of value "
                f"{number(event.value)}, {'was picked by hand' if event.by_hand else how}."
            )
        case events.SupportsIntersected():
            size = "are nonzero" if started.exact else f"reach {threshold_phrase(started)}"
            return f"Both rows {size} at {counted(event.K.size, 'index', 'indices')}: this is K."
        case events.ConesCounted() if refined:
            return (
                "Each point of K proposes the line through itself. Points within a line's band "
                f"vote for it, far ones with more weight. The best of {event.slopes.size} gets "
                f"{counted(int(event.counts[event.votes.argmax()]), 'point')}."
            )
        case events.ConesCounted():
            bins = counted(event.slopes.size, "line" if started.exact else "cone")
            return f"The points of K fall into {bins}, and the fullest holds {event.counts.max()}."
        case events.SetChosen():
            return binning_sentence(attempt, started)
        case events.ColumnEstimated():
            return column_sentence(attempt, started)
        case events.ColumnVerified():
            measure = "cost of I × I, with â's price," if refined else "nonzeros in I × I"
            return (
                f"â reaches {counted(event.support.size, 'row')}, the set I. Subtracting ââᵀ takes "
                f"the {measure} from {event.before:,.0f} to {event.after:,.0f}"
                f"{' nats' if refined else ''}."
            )
        case events.Deflated():
            left = counted(event.nonzeros, "nonzero")
            return f"Accepted: â joins Â, and the residual has {left} left."
        case _:
            return rejection_sentence(attempt, started)


def threshold_phrase(started: RunStarted) -> str:
    quantity = "a correlation" if started.method != "paper" else "a size"
    return f"{quantity} of c = {number(started.c)}"


def pair_phrase(pair: Pair, labels: Labels) -> str:
    i1, i2 = pair if labels is None else (labels[i] for i in pair)
    return f"(i₁, i₂) = ({i1}, {i2})"


def binning_sentence(attempt: Attempt, started: RunStarted) -> str:
    intersected, chosen = attempt.find(events.SupportsIntersected), attempt.find(events.SetChosen)
    if intersected is None or chosen is None:
        return rejection_sentence(attempt, started)
    share = f"{chosen.winners.size} of the {counted(intersected.K.size, 'point')} in K"
    lie = "lies" if chosen.winners.size == 1 else "lie"
    if started.exact:
        return f"{share} {lie} on the line of slope φ̂ = {number(chosen.slope)}: this is L."
    if started.method == "refined":
        return f"{share} {lie} in the band around φ̂ = {number(chosen.slope, 2)}: this is L."
    return (
        f"{share} {lie} in the cone around φ̂ = {number(chosen.slope, 2)}. "
        f"Widened to 2ε it holds {chosen.L.size}: this is L."
    )


def column_sentence(attempt: Attempt, started: RunStarted) -> str:
    estimated = attempt.find(events.ColumnEstimated)
    if estimated is None:
        return rejection_sentence(attempt, started)
    if started.method == "refined":
        rows = counted(int(np.count_nonzero(estimated.direction)), "row")
        return (
            f"Each row takes the value that most of its ratios agree on. In {rows} that value "
            "saves more than an entry's price: these make â."
        )
    quotient = f"{number(attempt.chosen.value)} / {number(estimated.direction[attempt.chosen.i2])}"
    scale = f"√(Σ(i₁, i₂) / ã(i₂)) = √({quotient})"
    if estimated.scale is None:
        return f"The medians give ã, but its scale {scale} is not a positive number."
    return (
        f"The medians give ã. Its scale is {scale} = {number(estimated.scale)}, and â is ã "
        "times that."
    )


def rejection_sentence(attempt: Attempt, started: RunStarted) -> str:
    rejected, verified = attempt.find(events.Rejected), attempt.find(events.ColumnVerified)
    if rejected is None:
        return ""
    refined = started.method == "refined"
    why = _WHY_REJECTED[rejected.reason]
    if refined and rejected.reason == "no_scale":
        why = "the entries among L do not agree on the column's scale"
    if verified is not None:
        unit = "nats" if refined else "nonzeros"
        why += f" ({verified.before:,.0f} {unit} before, {verified.after:,.0f} after)"
    return f"Rejected: {why}."
