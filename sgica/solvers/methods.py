"""The one table of methods: what each is called, and what it can do.

Everything else asks this table, so a new method is declared only here.
"""

from collections.abc import Callable
from dataclasses import fields
from typing import NamedTuple

from sgica.arrays import Matrix
from sgica.events import Emitter
from sgica.solvers.auto import choose_and_solve
from sgica.solvers.deadline import Deadline
from sgica.solvers.options import Move, Options
from sgica.solvers.paper.deflation import deflate
from sgica.solvers.refined.search import search
from sgica.solvers.result import Result
from sgica.solvers.rotation.search import rotate


class Method(NamedTuple):
    solve: Callable[[Matrix, Options, Deadline, Emitter], Result]
    label: str  # in a menu
    phrase: str  # in a sentence
    credit: str = ""  # an export's words before the paper's name
    runs_scip: bool = False  # as published: with c, ε, cones, medians and a choice of test
    makes_attempts: bool = True  # from a pair of rows each. If not, it finds all columns at once
    revises_columns: bool = False  # after it has accepted them
    delegates: bool = False  # another method answers, and the trace is that method's

    def takes(self, option: str) -> bool:
        """Whether it has a use for this field of `Options`."""
        flag = next(each.metadata.get("needs") for each in fields(Options) if each.name == option)
        return flag is None or bool(getattr(self, flag))


METHODS = {
    "paper": Method(
        deflate,
        "The paper's method",
        "the paper's method",
        "Each attempt is one call of SCIP, the Single Column Identification Procedure of",
        runs_scip=True,
    ),
    "refined": Method(
        search,
        "Refined: this project's own",
        "the refined method",
        "This method is sgica's own. It refines SCIP, the column procedure of",
        revises_columns=True,
    ),
    "rotation": Method(
        rotate,
        "Rotation: for a dense Σ",
        "the rotation method",
        "This method is sgica's own, for the dense case that is left open in",
        makes_attempts=False,
    ),
    "auto": Method(
        choose_and_solve, "Auto: refined or rotation", "the auto method", delegates=True
    ),
}
METHOD_NAMES = {name: method.label for name, method in METHODS.items()}


def method_named(name: str) -> Method:
    """A stored trace can name a method that is not in the table."""
    return METHODS.get(name) or Method(search, name, f"the {name} method")


def refuse_unused(name: str, options: Options) -> None:
    """An option that would be ignored is a mistake, so it raises a ValueError."""
    method = METHODS[name]
    for option in fields(options):
        if getattr(options, option.name) != option.default and not method.takes(option.name):
            others = [repr(other) for other in METHODS if METHODS[other].takes(option.name)]
            raise ValueError(
                f"the {name} method takes no {option.name}: leave it out, or pass "
                f"method={' or '.join(others)}"
            )
    if not method.runs_scip and any(move != Move(move.pair) for move in options.first_pairs):
        raise ValueError("only the paper's method lets a Move choose a cone or overrule the test")
