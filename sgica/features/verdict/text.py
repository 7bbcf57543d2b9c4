"""How a whole run went, by counts alone. What would help is for experiments to say."""

from typing import Literal, NamedTuple, TypedDict

from sgica.drawing import palette
from sgica.drawing.bundle import asset
from sgica.events import FactorTurned
from sgica.features.verdict.mechanism import Mechanism, mechanism
from sgica.runs.run import Run, Truth
from sgica.scoring.score import EXACT_WITHIN, FOUND_WITHIN, WRONG_BEYOND
from sgica.wording import counted, number, percent


class Tally(NamedTuple):
    wanted: int  # the columns of A with three or more nonzeros
    short: int  # the others
    found: int
    rough: int  # not found, but with an estimate that is not wrong either
    exact: int
    surplus: int
    largest_error: float  # in any entry of a column that was found
    distance: float


class Verdict(TypedDict):
    """Plain data, for the browser."""

    level: Literal["success", "close", "failure", "unknown"]
    headline: str
    detail: str
    doubts: list[str]
    mechanism: Mechanism | None  # of a failure


def tally(run: Run, truth: Truth) -> Tally:
    score = truth.score
    wanted, found = int(score.identifiable.sum()), int(score.found.sum())
    short, exact = score.identifiable.size - wanted, int(score.exact.sum())
    largest = float(score.entry_error[score.found].max(initial=0))
    rough = int((score.missed & (score.error <= WRONG_BEYOND)).sum())
    return Tally(wanted, short, found, rough, exact, run.surplus, largest, truth.distance)


def verdict(run: Run) -> Verdict:
    doubts, ending = list(run.doubts), _ending(run)
    if run.truth is None:
        headline = f"Returned {counted(run.result.mixing.shape[1], 'column')}"
        return Verdict(
            level="unknown",
            headline=headline,
            detail=f"{_effort(run)}.{ending}",
            doubts=doubts,
            mechanism=None,
        )
    counts = tally(run, run.truth)
    if not counts.wanted:
        return _nothing_to_find(run, doubts)
    d = f"Largest error d(Â, A) = {number(counts.distance, 2)}"
    columns = counted(counts.wanted, "column")
    short = ""
    if counts.short:
        short = (
            f" Not counted, except in d: {counted(counts.short, 'column')} with under three "
            f"nonzeros."
        )
    if not run.succeeded:
        rough = (
            f", and {counts.rough:,} more to within {percent(WRONG_BEYOND)}" if counts.rough else ""
        )
        extra = f" Â also holds {counts.surplus:,} that A does not have." if counts.surplus else ""
        return Verdict(
            level="failure",
            headline=f"Found {counts.found:,} of {columns}",
            detail=f"to within {percent(FOUND_WITHIN)}{rough}.{extra} {d}.{short}{ending}",
            doubts=doubts,
            mechanism=mechanism(run, run.truth),
        )

    level: Literal["success", "close"] = "success"
    headline = f"Recovered all {columns}" if counts.wanted > 1 else "Recovered the one column"
    detail = f"{_effort(run)}, each to within {percent(FOUND_WITHIN)}. {d}."
    if run.exact and counts.exact < counts.wanted:
        level, headline = "close", "Close, but not exact:"
        detail = (
            f"Σ is exact, yet only {counts.exact:,} of {columns} came back exactly. All are within "
            f"{percent(FOUND_WITHIN)}, with an entry off by {number(counts.largest_error, 2)}. {d}."
        )
    elif run.exact:
        detail = f"exactly, {_effort(run)}. {d}."
        if counts.distance >= EXACT_WITHIN:
            level, headline = "close", f"Recovered {counted(counts.wanted, 'counted column')}"
    return Verdict(
        level=level,
        headline=headline,
        detail=detail + short + ending,
        doubts=doubts,
        mechanism=None,
    )


def _nothing_to_find(run: Run, doubts: list[str]) -> Verdict:
    returned = counted(run.result.mixing.shape[1], "column")
    return Verdict(
        level="unknown",
        headline="Nothing to find:",
        detail=(
            "no column of A has three nonzeros, and Σ cannot fix a shorter one. The solver "
            f"returned {returned}."
        ),
        doubts=doubts,
        mechanism=None,
    )


def _effort(run: Run) -> str:
    if run.is_rotation:
        turns = max(
            (event.turns for event in run.trace if isinstance(event, FactorTurned)), default=0
        )
        return f"in {counted(turns, 'turn')} of the rotation method"
    by = "" if run.method.as_published else f" of {run.method.phrase}"
    return f"in {counted(run.result.attempts, 'attempt')}{by}"


def _ending(run: Run) -> str:
    return "" if run.result.status == "complete" else f" The solver stopped: {run.result.reason}"


def verdict_css() -> str:
    tones = f"--works: {palette.css_tone('good')}; --fails: {palette.css_tone('bad')};"
    return f".sgica-verdict {{ {tones} }}\n{asset('features/verdict/web/verdict.css')}"
