"""Each method's pseudocode, and the line that an event belongs to."""

from typing import NamedTuple

from sgica import events
from sgica.events import Event, RunStarted


class Line(NamedTuple):
    indent: int
    text: str
    kinds: tuple[type[Event], ...]


def pseudocode(started: RunStarted) -> list[Line]:
    if started.method == "refined":
        return _REFINED
    if started.method == "rotation":
        return _ROTATION
    if started.exact:
        return _paper("supp γ₁ ∩ supp γ₂", "count equal ratios γ₂(k)/γ₁(k)", "where the mode φ̂ is")
    return _paper(
        "{k : |γ₁(k)|, |γ₂(k)| ≥ c}", "count K's points in each cone", "fullest cone φ̂, at width 2ε"
    )


def line_of(event: Event, lines: list[Line]) -> int:
    return next(index for index, line in enumerate(lines) if isinstance(event, line.kinds))


def _paper(K: str, vote: str, L: str) -> list[Line]:
    return [
        Line(0, "residual ← Σ, Â ← no columns", (events.RunStarted,)),
        Line(0, "until the residual is diagonal:", ()),
        Line(1, "pick a nonzero (i₁, i₂): rows γ₁, γ₂", (events.PairChosen,)),
        Line(1, f"K ← {K}", (events.SupportsIntersected,)),
        Line(1, vote, (events.ConesCounted,)),
        Line(1, f"L ← {L}", (events.SetChosen,)),
        Line(1, "â ← scale · median of γᵢ(L)/γ₁(L)", (events.ColumnEstimated,)),
        Line(1, "if residual − ââᵀ is sparser:", (events.ColumnVerified,)),
        Line(2, "subtract ââᵀ, add â to Â", (events.Deflated,)),
        Line(1, "otherwise reject the pair", (events.Rejected, events.AttemptsOmitted)),
        Line(0, "return Â", (events.RunFinished,)),
    ]


_ROTATION = [
    Line(0, "C ← the correlations", (events.RunStarted,)),
    Line(0, "Z ← any factor with ZZᵀ = C − D", (events.FactorChosen,)),
    Line(0, "until Z is sparse:", ()),
    Line(1, "shrink Z's entries, turn Z that way", (events.FactorTurned,)),
    Line(0, "Â ← Z's large entries, refitted", (events.ColumnsRefitted,)),
    Line(0, "return Â", (events.RunFinished,)),
]

_REFINED = [
    Line(0, "residual ← Σ, Â ← no columns", (events.RunStarted,)),
    Line(0, "while a round lowers the cost:", ()),
    Line(1, "for strong entries (i₁, i₂):", (events.PairChosen,)),
    Line(2, "K ← where both rows beat the noise", (events.SupportsIntersected,)),
    Line(2, "K's points vote for lines", (events.ConesCounted,)),
    Line(2, "L ← the winner's band", (events.SetChosen,)),
    Line(2, "â ← each row's consensus", (events.ColumnEstimated,)),
    Line(2, "if â saves more than its price:", (events.ColumnVerified,)),
    Line(3, "subtract ââᵀ, add â to Â", (events.Deflated,)),
    Line(2, "otherwise reject the pair", (events.Rejected, events.AttemptsOmitted)),
    Line(1, "refit all columns together", (events.ColumnsRefitted,)),
    Line(1, "revise or withdraw columns", (events.ColumnRevised, events.ColumnWithdrawn)),
    Line(0, "return Â", (events.RunFinished,)),
]
