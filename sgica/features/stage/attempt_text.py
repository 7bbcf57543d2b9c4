"""The steps of one attempt in words: first the counts, then sentences that only word them."""

from typing import NamedTuple

import numpy as np

from sgica import events
from sgica.arrays import Labels, Pair
from sgica.events import RejectionReason, RunStarted
from sgica.features.stage.own_text import own_sentences
from sgica.runs.labels import threshold_phrase
from sgica.solvers.methods import method_named
from sgica.solvers.paper.deflation import passes_test
from sgica.trace.record import Attempt
from sgica.wording import counted, number, portion

ROUND_OFF = 1e-8  # a smaller c only tells zero from nonzero


class Rules(NamedTuple):
    """What a run goes by. c and ε can each be set alone, so neither tells of the other."""

    paper: bool
    lines: bool  # points vote for equal slopes, with no cone or band around them
    threshold: str | None  # what an entry must reach to count; None if any nonzero counts
    half: bool  # the half test ran
    replaced: tuple[str, ...] = ()  # the steps that are a student's own

    @classmethod
    def of(cls, started: RunStarted) -> "Rules":
        plain = started.exact and started.c < ROUND_OFF
        threshold = None if plain else threshold_phrase(started)
        paper = method_named(started.method).runs_scip
        return cls(paper, started.exact, threshold, started.test == "half", started.replaced)

    def passes(self, before: float, after: float) -> bool:
        """Whether the test, left to itself, accepts a column with these counts."""
        return passes_test(before, after, "half" if self.half else "sparser")


class Counts(NamedTuple):
    """One attempt's numbers. Those of a step that it did not reach keep their defaults."""

    entry: float
    in_K: int = 0
    candidates: int = 0  # cones, or lines
    in_best: int = 0  # points in the candidate with most votes
    slope: float | None = None  # φ̂
    winners: int = 0
    in_L: int = 0
    rows: int = 0  # nonzeros of ã
    divisor: float = 0.0  # ã(i₂)
    scale: float | None = None
    in_I: int = 0
    test: tuple[float, float] | None = None  # I × I before and after
    left: int | None = None  # the residual's nonzeros, once â is accepted
    rejection: RejectionReason | None = None

    @classmethod
    def of(cls, attempt: Attempt) -> "Counts":
        counts = cls(attempt.chosen.value)
        for event in attempt.later:
            match event:
                case events.SupportsIntersected(K):
                    counts = counts._replace(in_K=K.size)
                case events.ConesCounted(slopes, points, votes):
                    in_best = int(points[votes.argmax()])
                    counts = counts._replace(candidates=slopes.size, in_best=in_best)
                case events.SetChosen(slope, winners, L):
                    counts = counts._replace(slope=slope, winners=winners.size, in_L=L.size)
                case events.ColumnEstimated(direction, scale):
                    rows, divisor = np.count_nonzero(direction), direction[attempt.chosen.i2]
                    counts = counts._replace(rows=int(rows), divisor=float(divisor), scale=scale)
                case events.ColumnVerified(support, before, after):
                    counts = counts._replace(in_I=support.size, test=(before, after))
                case events.Deflated(nonzeros=left):
                    counts = counts._replace(left=left)
                case events.Rejected(reason):
                    counts = counts._replace(rejection=reason)
        return counts


def attempt_sentences(attempt: Attempt, rules: Rules, labels: Labels) -> list[str]:
    counts = Counts.of(attempt)
    later = (_SENTENCES.get(type(event), ending_sentence)(counts, rules) for event in attempt.later)
    sentences = [_pair_sentence(attempt.chosen, rules, labels), *later]
    if not rules.replaced:
        return sentences
    own = own_sentences(attempt, rules.replaced, labels)
    return [own.get(step, usual) for step, usual in enumerate(sentences, attempt.first_step)]


def pair_phrase(pair: Pair, labels: Labels) -> str:
    i1, i2 = pair if labels is None else (labels[i] for i in pair)
    return f"(i₁, i₂) = ({i1}, {i2})"


def binning_sentence(counts: Counts, rules: Rules) -> str:
    if counts.slope is None:
        return ending_sentence(counts, rules)
    lie = "lies" if counts.winners == 1 else "lie"
    points = f"{portion(counts.winners, counts.in_K, 'point')} in K {lie}"
    if rules.lines:
        return f"{points} on the line of slope φ̂ = {number(counts.slope)}: this is L."
    if not rules.paper:
        return f"{points} in the band around φ̂ = {number(counts.slope, 2)}: this is L."
    return (
        f"{points} in the cone around φ̂ = {number(counts.slope, 2)}. "
        f"Widened to 2ε it holds {counts.in_L:,}: this is L."
    )


def column_sentence(counts: Counts, rules: Rules) -> str:
    if not rules.paper:
        return (
            "Each row takes the value on which its ratios agree best. â keeps the "
            f"{counted(counts.rows, 'row')} where that value stands out and pays its price."
        )
    if counts.scale is None:
        scale = f"√(entry / ã(i₂)) = √({number(counts.entry)} / {number(counts.divisor)})"
        return f"The medians give ã, but its scale {scale} is not a positive number."
    return f"The medians give ã, and the column â is ã times the scale t = {number(counts.scale)}."


def ending_sentence(counts: Counts, rules: Rules) -> str:
    if counts.left is not None:
        if "accept" in rules.replaced:
            return f"Accepted by your accept: â joins Â. {residual_sentence(counts.left)}"
        overruled = counts.test is not None and not rules.passes(*counts.test)
        how = " by hand, against the test" if overruled else ""
        return f"Accepted{how}: â joins Â. {residual_sentence(counts.left)}"
    if counts.rejection is None:
        return ""
    if counts.rejection == "step_failed":
        return "The attempt ends here, because one of your steps failed."
    why = _why_rejected(counts.rejection, rules)
    if counts.test:
        before, after = map(number, counts.test)
        why += f" ({before} {'nonzeros' if rules.paper else 'nats'} before, {after} after)"
    return f"Rejected: {why}."


def residual_sentence(nonzeros: int) -> str:
    return f"The residual has {counted(nonzeros, 'nonzero')} above its diagonal."


def _pair_sentence(chosen: events.PairChosen, rules: Rules, labels: Labels) -> str:
    if chosen.by_hand:
        how = "held or picked by hand"
    elif chosen.papers_pair is not None:
        how = "as your choose_pair gave it"
    elif rules.paper:
        how = "drawn at random from the nonzeros"
    else:
        how = "next in an order that favours strong entries"
    return (
        f"Attempt {chosen.attempt}: the {'method' if rules.paper else 'search'} starts from the "
        f"entry {pair_phrase((chosen.i1, chosen.i2), labels)}, of value {number(chosen.value)}, "
        f"{how}."
    )


def _intersection_sentence(counts: Counts, rules: Rules) -> str:
    columns = counted(counts.in_K, "column")
    K = "the paper's K" if "choose_set" in rules.replaced else "K"
    return f"Both rows {_count_as_nonzero(rules)} in {columns}{_besides(rules)}: this is {K}."


def _vote_sentence(counts: Counts, rules: Rules) -> str:
    if not rules.paper:
        return (
            "Each point of K proposes the line through itself. Points within a line's band vote "
            f"for it, far ones with more weight. The best of {counts.candidates:,} gets "
            f"{counted(counts.in_best, 'point')}."
        )
    bins = counted(counts.candidates, "line" if rules.lines else "cone")
    overlap = "" if rules.lines else " Cones overlap, so each point counts in two."
    if "choose_set" in rules.replaced:
        return f"For comparison, the paper counts {bins}, and the fullest holds {counts.in_best:,}."
    return f"The points of K fall into {bins}, and the fullest holds {counts.in_best:,}.{overlap}"


def _test_sentence(counts: Counts, rules: Rules) -> str:
    assert counts.test is not None
    change = "from {} to {}".format(*map(number, counts.test))
    rows = counted(counts.in_I, "row")
    if not rules.paper:
        return (
            f"â reaches {rows}, the set I. Subtracting ââᵀ takes the cost of I × I, with â's "
            f"price, {change} nats."
        )
    reach = f"ââᵀ reaches c in {rows}" if rules.threshold else f"â reaches {rows}"
    limit = f" The half test allows {int(counts.test[0]) // 2:,}." if rules.half else ""
    return (
        f"{reach}, the set I. Subtracting ââᵀ takes the nonzeros above the diagonal of I × I "
        f"{change}.{limit}"
    )


def _why_rejected(reason: RejectionReason, rules: Rules) -> str:
    return {
        "empty_K": f"K is empty, as there is no index{_besides(rules)} at which both rows "
        f"{_count_as_nonzero(rules)}",
        "no_line": "the winning line holds just one of K's points",
        "no_scale": _why_no_scale(rules),
        "no_consensus": "the consensus settles on no column of three or more rows",
        "not_sparser": "subtracting ââᵀ would not make I × I sparser",
        "not_halved": "subtracting ââᵀ would not halve the nonzeros in I × I",
        "not_cheaper": "â would not save more than it costs",
        "declined": "the column was declined by hand",
        "empty_L": "your choose_set gave no index",
        "not_accepted": "your accept gave False",
    }[reason]


def _why_no_scale(rules: Rules) -> str:
    if "scale" in rules.replaced:
        return "your scale gave None"
    if rules.paper:
        return "entry / ã(i₂) is not positive, so it has no square root to scale ã by"
    return "no scale for the column is confirmed by a second entry"


def _count_as_nonzero(rules: Rules) -> str:
    return f"reach {rules.threshold}" if rules.threshold else "are nonzero"


def _besides(rules: Rules) -> str:
    """The refined method never reads the diagonal."""
    return "" if rules.paper else " besides i₁ and i₂"


_SENTENCES = {
    events.SupportsIntersected: _intersection_sentence,
    events.ConesCounted: _vote_sentence,
    events.SetChosen: binning_sentence,
    events.ColumnEstimated: column_sentence,
    events.ColumnVerified: _test_sentence,
}
