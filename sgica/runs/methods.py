"""The one table of methods: what each is called, and what it can do.

Pages ask this table, and do not test a method's name. The solvers are in `solvers.api.SOLVERS`.
"""

from typing import NamedTuple


class Method(NamedTuple):
    label: str  # in a menu
    phrase: str  # in a sentence
    credit: str = ""  # an export's words before the paper's name
    runs_scip: bool = False  # as published: with c, ε, cones, medians and a choice of test
    makes_attempts: bool = True  # from a pair of rows each. If not, it finds all columns at once
    revises_columns: bool = False  # after it has accepted them
    delegates: bool = False  # another method answers, and the trace is that method's


METHODS = {
    "paper": Method(
        "The paper's method",
        "the paper's method",
        "Each attempt is one call of SCIP, the Single Column Identification Procedure of",
        runs_scip=True,
    ),
    "refined": Method(
        "Refined: this project's own",
        "the refined method",
        "This method is sgica's own. It refines SCIP, the column procedure of",
        revises_columns=True,
    ),
    "rotation": Method(
        "Rotation: for a dense Σ",
        "the rotation method",
        "This method is sgica's own, for the dense case that is left open in",
        makes_attempts=False,
    ),
    "auto": Method("Auto: refined or rotation", "the auto method", delegates=True),
}
METHOD_NAMES = {name: method.label for name, method in METHODS.items()}


def method_named(name: str) -> Method:
    """A stored trace can name a method that is not in the table."""
    return METHODS.get(name) or Method(name, f"the {name} method")
