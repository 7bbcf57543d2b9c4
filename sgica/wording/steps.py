"""One sentence about each step of a run."""

from sgica import events
from sgica.analysis.run import Run
from sgica.events import RunStarted
from sgica.trace import Attempt
from sgica.wording.diagnoses import diagnosis_sentence
from sgica.wording.numbers import counted, number


def step_sentence(run: Run, step: int) -> str:
    match event := run.trace[step]:
        case events.RunStarted():
            entries = counted(event.nonzeros, "nonzero entry", "nonzero entries")
            rule = (
                ""
                if event.epsilon == 0
                else f", counting anything under c = {number(event.c)} as zero"
            )
            return f"{run.symbol} has {entries} above its diagonal{rule}."
        case events.AttemptsOmitted():
            return (
                f"The trace leaves out {counted(event.count, 'rejected attempt')} here, "
                f"to stay small."
            )
        case events.RunFinished():
            ending = {"complete": "Complete", "stalled": "Stalled", "out_of_time": "Out of time"}
            columns = counted(run.result.mixing.shape[1], "column")
            tally = f"{columns} from {counted(event.attempts, 'attempt')}"
            return f"{ending[event.status]}, with {tally}. {event.reason}"

    attempt = run.trace.attempts[run.attempt_index(step)]
    sentence = _attempt_sentence(event, attempt, run.started)
    if run.truth and step == attempt.last_step:
        sentence += " " + diagnosis_sentence(run.truth.diagnoses[run.attempt_index(step)])
    return sentence


def _attempt_sentence(event: events.Event, attempt: Attempt, started: RunStarted) -> str:
    match event:
        case events.PairChosen():
            how = "was picked by hand" if event.by_hand else "is drawn at random from the nonzeros"
            entry = f"(i₁, i₂) = ({event.i1}, {event.i2})"
            return (
                f"Attempt {event.attempt}: the entry {entry}, of value "
                f"{number(event.value)}, {how}."
            )
        case events.SupportsIntersected():
            size = (
                "nonzero" if started.epsilon == 0 else f"at least c = {number(started.c)} in size"
            )
            return (
                f"Both rows are {size} at {counted(event.K.size, 'index', 'indices')}: this is K."
            )
        case events.ConesCounted():
            bins = counted(event.slopes.size, "line" if started.epsilon == 0 else "cone")
            return f"The points of K fall into {bins}, and the fullest holds {event.counts.max()}."
        case events.SetChosen():
            return binning_sentence(attempt, started)
        case events.ColumnEstimated():
            return scale_sentence(attempt)
        case events.ColumnVerified():
            return (
                f"â reaches {counted(event.support.size, 'row')}, the set I. Subtracting ââᵀ takes "
                f"the nonzeros in I × I from {event.before:,.0f} to {event.after:,.0f}."
            )
        case events.Deflated():
            left = counted(event.nonzeros, "nonzero")
            return f"Accepted: â joins Â, and the residual is down to {left}."
        case _:
            return rejection_sentence(attempt)


def binning_sentence(attempt: Attempt, started: RunStarted) -> str:
    intersected, chosen = attempt.find(events.SupportsIntersected), attempt.find(events.SetChosen)
    if intersected is None or chosen is None:
        return rejection_sentence(attempt)
    share = f"{chosen.winners.size} of the {counted(intersected.K.size, 'point')} in K"
    lie = "lies" if chosen.winners.size == 1 else "lie"
    if started.epsilon == 0:
        return f"{share} {lie} on the line of slope φ̂ = {number(chosen.slope)}: this is L."
    return (
        f"{share} {lie} in the cone around φ̂ = {number(chosen.slope, 2)}. "
        f"Widened to 2ε it holds {chosen.L.size}: this is L."
    )


def scale_sentence(attempt: Attempt) -> str:
    estimated = attempt.find(events.ColumnEstimated)
    if estimated is None:
        return rejection_sentence(attempt)
    quotient = f"{number(attempt.chosen.value)} / {number(estimated.direction[attempt.chosen.i2])}"
    if estimated.scale is None:
        return (
            f"The medians give ã, but its scale √(Σ(i₁, i₂) / ã(i₂)) = √({quotient}) is not a "
            f"positive number."
        )
    return (
        f"The medians give ã. Its scale is √(Σ(i₁, i₂) / ã(i₂)) = √({quotient}) = "
        f"{number(estimated.scale)}, and â is ã times that."
    )


def rejection_sentence(attempt: Attempt) -> str:
    rejected, verified = attempt.find(events.Rejected), attempt.find(events.ColumnVerified)
    if verified is not None:
        return (
            f"Rejected: subtracting ââᵀ would not make I × I sparser "
            f"({verified.before:,.0f} nonzeros before, {verified.after:,.0f} after)."
        )
    if rejected is not None and rejected.reason == "no_scale":
        return (
            "Rejected: Σ(i₁, i₂) / ã(i₂) is not positive, so it has no square root to scale ã by."
        )
    return "Rejected: K is empty, because the two rows are nowhere both nonzero."
