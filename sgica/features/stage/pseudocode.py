"""Each method's pseudocode, and the line that an event belongs to."""

from typing import NamedTuple

from sgica import events
from sgica.events import Event, RunStarted
from sgica.features.stage.attempt_text import Rules
from sgica.solvers.methods import method_named


class Line(NamedTuple):
    indent: int
    text: str
    kinds: tuple[type[Event], ...]


def pseudocode(started: RunStarted) -> list[Line]:
    method = method_named(started.method)
    if not method.makes_attempts:
        return _ROTATION
    return _paper(Rules.of(started)) if method.runs_scip else _REFINED


def line_of(event: Event, lines: list[Line]) -> int:
    return next(index for index, line in enumerate(lines) if isinstance(event, line.kinds))


def _paper(rules: Rules) -> list[Line]:
    K = "{k : |γ₁(k)|, |γ₂(k)| ≥ c}" if rules.threshold else "supp γ₁ ∩ supp γ₂"
    vote = "count equal ratios γ₂(k)/γ₁(k)" if rules.lines else "count K's points in each cone"
    L = "where the mode φ̂ is" if rules.lines else "fullest cone φ̂, at width 2ε"
    test = "halves I × I's nonzeros" if rules.half else "leaves I × I sparser"
    own = rules.replaced
    pair = "your choose_pair's" if "choose_pair" in own else "a nonzero's"
    if "choose_set" in own:
        K = "the paper's, to compare"
        vote = "count the paper's votes too"
        L = "your choose_set(γ₁, γ₂, c, ε)"
    scale = "your scale" if "scale" in own else "scale"
    combined = "your combine" if "combine" in own else "median γᵢ(L)/γ₁(L)"
    condition = "your accept says so" if "accept" in own else f"taking ââᵀ {test}"
    return [
        Line(0, "residual ← Σ, Â ← no columns", (events.RunStarted,)),
        Line(0, "until it is diagonal, or stuck:", ()),
        Line(1, f"SCIP on {pair} rows γ₁, γ₂:", (events.PairChosen,)),
        Line(2, f"K ← {K}", (events.SupportsIntersected,)),
        Line(2, vote, (events.ConesCounted,)),
        Line(2, f"L ← {L}", (events.SetChosen,)),
        Line(2, f"â ← {scale} · {combined}", (events.ColumnEstimated,)),
        Line(1, f"if {condition}:", (events.ColumnVerified,)),
        Line(2, "subtract ââᵀ, add â to Â", (events.Deflated,)),
        Line(1, "otherwise reject the pair", (events.Rejected, events.AttemptsOmitted)),
        Line(0, "return Â", (events.RunFinished,)),
    ]


_ROTATION = [
    Line(0, "C ← the correlations", (events.RunStarted,)),
    Line(0, "Z ← any factor with ZZᵀ ≈ C − D", (events.FactorChosen,)),
    Line(0, "until Z is sparse, or stuck:", ()),
    Line(1, "shrink Z's entries, turn Z that way", (events.FactorTurned,)),
    Line(0, "Â ← Z's large entries, refitted", (events.ColumnsRefitted,)),
    Line(0, "return Â", (events.RunFinished,)),
]

_REFINED = [
    Line(0, "residual ← Σ, Â ← no columns", (events.RunStarted,)),
    Line(0, "while a round gains enough:", ()),
    Line(1, "for entries (i₁, i₂), strong first:", (events.PairChosen,)),
    Line(2, "K ← where both rows beat the noise", (events.SupportsIntersected,)),
    Line(2, "K's points vote for lines", (events.ConesCounted,)),
    Line(2, "L ← the winner's band", (events.SetChosen,)),
    Line(2, "â ← each row's consensus", (events.ColumnEstimated,)),
    Line(2, "if â saves more than its price:", (events.ColumnVerified,)),
    Line(3, "subtract ââᵀ, add â to Â", (events.Deflated,)),
    Line(2, "otherwise reject the pair", (events.Rejected, events.AttemptsOmitted)),
    Line(1, "adjust columns together", (events.ColumnsRefitted,)),
    Line(1, "revise or withdraw columns", (events.ColumnRevised, events.ColumnWithdrawn)),
    Line(0, "return Â", (events.RunFinished,)),
]
