"""What an export must say itself, since it is seen away from the app."""

from sgica.runs.run import Run

_CREDITS = {
    "paper": "Each attempt is one call of SCIP, the Single Column Identification Procedure of",
    "refined": "This method is sgica's own. It refines SCIP, the column procedure of",
    "rotation": "This method is sgica's own, for the dense case that is left open in",
}


def credit(run: Run) -> str:
    """The words before the paper's name."""
    return _CREDITS[run.started.method]


def doubt_lines(run: Run) -> list[str]:
    return [f"A doubt about the result: {doubt}" for doubt in run.doubts]
