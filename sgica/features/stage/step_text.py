"""One sentence about each step of a run."""

import numpy as np

from sgica import events
from sgica.features.stage.attempt_text import Rules, attempt_sentence, residual_sentence
from sgica.runs.run import Run
from sgica.views.diagnoses import diagnosis_sentence
from sgica.wording import counted, percent

# The solver gives some reasons in more than one place. Each wording is true of all of them.
_WHY_WITHDRAWN = {
    "not_cheaper": "judged again, it finds no consensus or no longer saves its price",
    "suspect": "its block is not cleared, or it is tangled with another column",
    "patch": "it is one of a tangle of columns that has too few strong directions for them all",
    "undone": "solving that part afresh gained too little",
    "surplus": "there are more columns than the number of sources that was given",
}
_ENDINGS = {"complete": "Complete", "stalled": "Stalled", "out_of_time": "Out of time"}


def step_sentence(run: Run, step: int) -> str:
    """An event is its own record of facts, and this only words it."""
    rules, rotation = Rules.of(run.started), run.started.method == "rotation"
    match event := run.trace[step]:
        case events.RunStarted():
            entries = counted(event.nonzeros, "nonzero entry", "nonzero entries")
            rule = f", where nonzero means reaching {rules.threshold}" if rules.threshold else ""
            return f"{run.symbol} has {entries} above its diagonal{rule}."
        case events.AttemptsOmitted():
            omitted = counted(event.count, "rejected attempt")
            return f"The trace leaves out {omitted} here, to stay small."
        case events.ColumnRevised():
            rows = counted(int(np.count_nonzero(event.column)), "row")
            change = f"{_column(event.column_id)} is set anew, and reaches {rows}."
            return f"{change} {residual_sentence(event.nonzeros)}"
        case events.ColumnWithdrawn():
            change = f"{_column(event.column_id)} is withdrawn: {_WHY_WITHDRAWN[event.reason]}."
            return f"{change} {residual_sentence(event.nonzeros)}"
        case events.FactorChosen():
            return _factor_sentence(event)
        case events.FactorTurned():
            return (
                f"After {counted(event.turns, 'turn')}, {percent(event.density)} of Z's entries "
                "exceed a quarter of their root mean square. In a Gaussian matrix 80% do."
            )
        case events.ColumnsRefitted():
            columns = counted(np.unique(event.ids).size, "column")
            how = "Refitting Z's large entries" if rotation else "One joint step"
            return f"{how} sets {columns} of Â. {residual_sentence(event.nonzeros)}"
        case events.RunFinished():
            columns = counted(run.result.mixing.shape[1], "column")
            tally = columns if rotation else f"{columns} from {counted(event.attempts, 'attempt')}"
            return f"{_ENDINGS[event.status]}, with {tally}. {event.reason}"

    index = run.attempt_index(step)
    attempt = run.trace.attempts[index]
    sentence = attempt_sentence(event, attempt, rules, run.labels)
    if run.truth and step == attempt.last_step:
        sentence += " " + diagnosis_sentence(run.truth.diagnoses[index], rules)
    return sentence


def _factor_sentence(chosen: events.FactorChosen) -> str:
    if chosen.crowded:
        count = "The eigenvalues give no count of the sources."
    else:
        above = int(np.count_nonzero(chosen.eigenvalues > chosen.bar))
        count = f"{counted(above, 'eigenvalue stands', 'eigenvalues stand')} clear of the noise."
    if not chosen.width:
        return f"{count} The method takes no factor."
    return (
        f"{count} The factor Z gets {counted(chosen.width, 'column')}, and every rotation of it "
        "fits equally well."
    )


def _column(column_id: int) -> str:
    return f"The column accepted as number {column_id}"
