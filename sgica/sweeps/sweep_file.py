"""A sweep as JSON Lines: its design, then a line for each run as it finishes."""

import json
import math
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, get_args

from sgica.events import Status
from sgica.files import read_header, write_whole
from sgica.sweeps.notation import Spelling, command, spell
from sgica.sweeps.outcome import Outcome
from sgica.sweeps.sweep import Sweep

FORMAT = "sgica-sweep"
VERSION = 1


class SavedSweep(NamedTuple):
    sweep: Sweep
    outcomes: dict[int, Outcome]


def read_sweep(content: bytes) -> SavedSweep:
    """A last line that was cut short is a run that did not finish, and is left out."""
    header, *lines = content.split(b"\n")
    sweep = _read_header(header)
    outcomes: dict[int, Outcome] = {}
    for number, line in enumerate(lines, start=2):
        try:
            outcome = _read_outcome(line, len(sweep))
            outcomes.setdefault(outcome.run, outcome)
        except (ValueError, TypeError, OverflowError, RecursionError):
            if line.strip() and number <= len(lines):
                raise ValueError(f"the sweep file is damaged at line {number}") from None
    return SavedSweep(sweep, outcomes)


@contextmanager
def resume(path: Path, sweep: Sweep) -> Iterator[tuple[SavedSweep, Callable[[Outcome], None]]]:
    """Open or start the file of this sweep. Yield what it holds, and a function that adds a run."""
    content = path.read_bytes() if path.exists() else b""
    try:
        saved = read_sweep(content) if content else SavedSweep(sweep, {})
    except ValueError as error:
        raise ValueError(f"{path}: {error}. It was left as it is.") from None
    if saved.sweep != sweep:
        raise ValueError(
            f"{path} holds another sweep, and was left as it is. Choose another --out. "
            f"Its sweep is: {command(saved.sweep)}"
        )
    # Written afresh, so that nothing is appended to a line that was cut short.
    header = {"format": FORMAT, "version": VERSION, "sweep": asdict(spell(sweep))}
    write_whole(path, map(_line, [header, *map(asdict, saved.outcomes.values())]))
    with path.open("ab", buffering=0) as file:

        def add(outcome: Outcome) -> None:
            file.write(_line(asdict(outcome)))
            os.fsync(file.fileno())
            saved.outcomes[outcome.run] = outcome

        yield saved, add


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record).encode() + b"\n"


def _read_header(line: bytes) -> Sweep:
    header = read_header(line, FORMAT, VERSION, "a sweep file")
    try:
        spelt = Spelling(**header["sweep"])
        if type(spelt.seeds) is not int:
            raise ValueError("seeds must be a whole number")
        return spelt.sweep()
    except (KeyError, TypeError, AttributeError, ValueError, OverflowError) as error:
        raise ValueError(f"the sweep file is damaged at line 1: {error}") from None


def _read_outcome(line: bytes, runs: int) -> Outcome:
    it = Outcome(**json.loads(line))
    counts = (it.run, it.identifiable, it.found, it.surplus, it.attempts)
    if not (
        all(type(count) is int and 0 <= count < 10**15 for count in counts)
        and all(math.isfinite(size) and size >= 0 for size in (it.distance, it.seconds))
        and it.run < runs
        and it.found <= it.identifiable
        and it.status in get_args(Status)
    ):
        raise ValueError("no run has such an outcome")
    return it
