"""One sentence about each step of a run."""

import numpy as np

from sgica import events
from sgica.runs.run import Run
from sgica.views.attempts import attempt_sentence, threshold_phrase
from sgica.views.diagnoses import diagnosis_sentence
from sgica.wording import counted, percent

_WHY_WITHDRAWN = {
    "not_cheaper": "in a cleaner residual it no longer saves its price",
    "suspect": "entries around it stay unexplained, so that part is solved afresh",
    "patch": "it only patched the misfit of another",
    "undone": "solving that part afresh did not lower the cost",
    "surplus": "there are more columns than the number of sources that was given",
}
_ENDINGS = {"complete": "Complete", "stalled": "Stalled", "out_of_time": "Out of time"}


def step_sentence(run: Run, step: int) -> str:
    match event := run.trace[step]:
        case events.RunStarted():
            entries = counted(event.nonzeros, "nonzero entry", "nonzero entries")
            rule = "" if event.exact else f", where nonzero means {threshold_phrase(event)}"
            return f"{run.symbol} has {entries} above its diagonal{rule}."
        case events.AttemptsOmitted():
            omitted = counted(event.count, "rejected attempt")
            return f"The trace leaves out {omitted} here, to stay small."
        case events.ColumnRevised():
            rows = counted(int(np.count_nonzero(event.column)), "row")
            return f"{_column(event.column_id)} is revised, and now reaches {rows}. {_left(event)}"
        case events.ColumnWithdrawn():
            why = _WHY_WITHDRAWN[event.reason]
            return f"{_column(event.column_id)} is withdrawn: {why}. {_left(event)}"
        case events.FactorChosen(width=0):
            return "There is no factor to turn: the sources are too faint, or too many."
        case events.FactorChosen():
            return (
                f"The eigenvectors of {run.symbol} give a factor with "
                f"{counted(event.width, 'column')}. Every rotation of it fits equally well."
            )
        case events.FactorTurned():
            return (
                f"After {counted(event.turns, 'turn')}, {percent(event.density)} of the factor's "
                "entries stand clear of zero."
            )
        case events.ColumnsRefitted():
            columns = counted(np.unique(event.ids).size, "column")
            return f"A joint refit adjusts {columns} against the whole matrix. {_left(event)}"
        case events.RunFinished():
            columns = counted(run.result.mixing.shape[1], "column")
            tally = f"{columns} from {counted(event.attempts, 'attempt')}"
            if run.started.method == "rotation":
                tally = columns
            return f"{_ENDINGS[event.status]}, with {tally}. {event.reason}"

    index = run.attempt_index(step)
    attempt = run.trace.attempts[index]
    sentence = attempt_sentence(event, attempt, run.started, run.labels)
    if run.truth and step == attempt.last_step:
        sentence += " " + diagnosis_sentence(run.truth.diagnoses[index])
    return sentence


def _column(column_id: int) -> str:
    return f"The column accepted as number {column_id}"


def _left(event: events.ColumnRevised | events.ColumnWithdrawn | events.ColumnsRefitted) -> str:
    return f"The residual has {counted(event.nonzeros, 'nonzero')}."
