"""The one table of methods: what each is called, and what it can do.

Everything else asks this table, so a new method is declared only here.
"""

from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import NamedTuple

from sgica.arrays import Matrix
from sgica.events import Emitter, RunStarted
from sgica.solvers.auto import choose_and_solve
from sgica.solvers.deadline import Deadline
from sgica.solvers.options import Move, Options
from sgica.solvers.paper.deflation import deflate
from sgica.solvers.refined.search import search
from sgica.solvers.result import Result
from sgica.solvers.rotation.search import rotate
from sgica.solvers.steps_file import STEPS, StepsFile, is_of_a_file, loaded_steps
from sgica.wording import listing


class Method(NamedTuple):
    solve: Callable[[Matrix, Options, Deadline, Emitter], Result]
    label: str  # in a menu
    phrase: str  # in a sentence
    # An export puts these words before the paper's name.
    credit: str = ""
    # It runs the paper's loop, with c and ε, though some steps may be `replaced`.
    runs_scip: bool = False
    # It starts each attempt from a pair of rows. Otherwise it finds all columns at once.
    makes_attempts: bool = True
    # It may change or withdraw a column after accepting it.
    revises_columns: bool = False
    # Another method answers for it, and the trace is that method's.
    delegates: bool = False
    # These steps are a student's own, and come from this file if the program was started with one.
    replaced: tuple[str, ...] = ()
    file: str = ""

    @property
    def as_published(self) -> bool:
        return self.runs_scip and not self.replaced

    @property
    def has_papers_test(self) -> bool:
        return self.runs_scip and "accept" not in self.replaced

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


def method_of(started: RunStarted) -> Method:
    """The method that a trace tells of."""
    return _with_own(started.replaced) if started.replaced else method_named(started.method)


def _with_own(replaced: tuple[str, ...]) -> Method:
    yours = listing(replaced) if len(replaced) <= 2 else "own steps"
    return METHODS["paper"]._replace(
        label=f"With your {yours}",
        phrase="your method",
        credit=f"Someone's own code stands in for {listing(replaced)} in the method of",
        replaced=replaced,
    )


def offer_steps(path: Path) -> str:
    """Add the steps in this file to the table, here and in later workers. Return their key."""
    file = StepsFile.read(path)
    file.hand_to_workers()
    _add(file)
    return file.method


def _add(file: StepsFile) -> None:
    def solve(covariance: Matrix, options: Options, deadline: Deadline, emit: Emitter) -> Result:
        return deflate(covariance, replace(options, steps=loaded_steps(file)), deadline, emit)

    METHODS[file.method] = _with_own(file.replaced)._replace(solve=solve, file=file.path)
    METHOD_NAMES[file.method] = METHODS[file.method].label


if _inherited := StepsFile.inherited():
    _add(_inherited)


def full_key(name: str) -> str:
    """Plain "steps" stands for those that this program was started with."""
    return next(filter(is_of_a_file, METHODS), name) if name == STEPS else name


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
    if not method.as_published and any(move != Move(move.pair) for move in options.first_pairs):
        raise ValueError("only the paper's method lets a Move choose a cone or overrule the test")
