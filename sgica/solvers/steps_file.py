"""A Python file of own steps, which whoever starts the program offers as one more method.

Only a command line names the file. Worker processes learn of it from their environment, so nothing
that a visitor sends can choose what runs.
"""

import hashlib
import json
import os
import sys
import traceback
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from sgica.events import STEP_NAMES
from sgica.solvers.paper.own_steps import OwnSteps
from sgica.solvers.paper.steps import Steps, own_steps
from sgica.wording import listing

STEPS = "steps"  # In a link or a command, this stands for the method that is on offer.
_VARIABLE = "_SGICA_STEPS_FILE"


class StepsNotOnOffer(ValueError):
    def __str__(self) -> str:
        return "it runs own steps, and needs --steps to name their very file, unchanged"


class StepsFile(NamedTuple):
    path: str
    # It follows from the file's text, so that a link or a sweep never passes for other code's.
    method: str
    replaced: tuple[str, ...]

    @classmethod
    def read(cls, path: Path) -> "StepsFile":
        source = path.read_bytes()
        whole_path = str(path.resolve())
        return cls(whole_path, _method_of(source), _steps_in(source, whole_path).names)

    @classmethod
    def inherited(cls) -> "StepsFile | None":
        if _VARIABLE not in os.environ:
            return None
        path, method, replaced = json.loads(os.environ[_VARIABLE])
        return cls(path, method, tuple(replaced))

    def hand_to_workers(self) -> None:
        os.environ[_VARIABLE] = json.dumps(self)


def is_of_a_file(method: object) -> bool:
    return isinstance(method, str) and method.partition("-")[0] == STEPS


@cache
def loaded_steps(file: StepsFile) -> OwnSteps:
    path = Path(file.path)
    source = path.read_bytes() if path.is_file() else b""
    if _method_of(source) != file.method:
        raise ValueError(f"{path.name} has changed since sgica was started, so start sgica again")
    return _steps_in(source, file.path)


def _method_of(source: bytes) -> str:
    """A file keeps its method's name on a system with other line ends."""
    return f"{STEPS}-{hashlib.sha256(b'|'.join(source.splitlines())).hexdigest()[:6]}"


@cache
def _steps_in(source: bytes, path: str) -> OwnSteps:
    """The file's `steps`, or else its functions that have the names of steps."""
    module = sys.modules["sgica_own_steps"] = ModuleType("sgica_own_steps")
    module.__file__ = path
    sys.path.append(str(Path(path).parent))  # It may import the files beside it.
    try:
        exec(compile(source, path, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        frames = error.__traceback__ and error.__traceback__.tb_next
        theirs = "".join(traceback.format_exception(type(error), error, frames)).rstrip()
        raise ValueError(f"{Path(path).name} could not be run:\n{theirs}") from None
    steps = getattr(module, "steps", None)
    if not isinstance(steps, Steps):
        steps = Steps(**{name: vars(module)[name] for name in STEP_NAMES if name in vars(module)})
    if not (own := own_steps(steps)).names:
        raise ValueError(
            f"{Path(path).name} replaces no step: it must define one of {listing(STEP_NAMES)}"
        )
    return own
