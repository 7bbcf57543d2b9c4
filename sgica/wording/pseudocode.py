"""Each method's pseudocode, and the line that an event belongs to."""

from typing import NamedTuple

from sgica import events
from sgica.events import Event, RunStarted


class Line(NamedTuple):
    indent: int
    text: str
    kinds: tuple[type[Event], ...]


def pseudocode(started: RunStarted) -> list[Line]:
    if started.epsilon == 0:
        K, vote, L = (
            "supp γ₁ ∩ supp γ₂",
            "count equal ratios γ₂(k)/γ₁(k)",
            "where the mode φ̂ is met",
        )
    else:
        K, vote, L = (
            "{k : |γ₁(k)|, |γ₂(k)| ≥ c}",
            "count K's points in each cone",
            "fullest cone φ̂, at width 2ε",
        )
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


def line_of(event: Event, lines: list[Line]) -> int:
    return next(index for index, line in enumerate(lines) if isinstance(event, line.kinds))
