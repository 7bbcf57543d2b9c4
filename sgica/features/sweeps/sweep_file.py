"""A sweep as JSON Lines: its design, then a line for each run as it finishes."""

import json
import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple, get_args

from sgica.events import Status
from sgica.features.sweeps.notation import SweepText, as_text, command
from sgica.features.sweeps.outcome import Outcome, Outcomes
from sgica.features.sweeps.sweep import Sweep
from sgica.files import append, read_header, sole_writer, write_whole
from sgica.solvers.steps_file import StepsNotOnOffer

FORMAT = "sgica-sweep"
VERSION = 2
_RECORD = re.compile(rb"\{[^{}]*\}")  # a line that was cut short may run on into a whole one


class SavedSweep(NamedTuple):
    sweep: Sweep
    outcomes: dict[int, Outcome]
    damaged: int = 0  # lines that held something else than one whole run


def read_sweep(content: bytes) -> SavedSweep:
    """Every run that is whole is kept, whatever stands around it."""
    header, *lines = content.split(b"\n")
    sweep = _read_header(header)
    outcomes: dict[int, Outcome] = {}
    runs, damaged = len(sweep), 0
    for number, line in enumerate(map(bytes.strip, lines), start=2):
        if FORMAT.encode() in line and line != header.strip():
            raise ValueError(f"another sweep begins at line {number}")
        records = _RECORD.findall(line)
        whole = [outcome for record in records if (outcome := _read_outcome(record, runs))]
        for outcome in whole:
            outcomes.setdefault(outcome.run, outcome)
        if line and not (whole and records == [line]):
            damaged += 1
    return SavedSweep(sweep, outcomes, damaged)


class OpenedSweep(NamedTuple):
    """A saved sweep, small enough for a server to keep while a page shows it."""

    sweep: Sweep
    outcomes: Outcomes
    damaged: int


def open_sweep(content: bytes, most_cells: int) -> OpenedSweep:
    sweep, outcomes, damaged = read_sweep(content)
    if sweep.cell_count > most_cells:
        raise ValueError(
            f"its grid has {sweep.cell_count:,} cells, and the page draws {most_cells:,}. "
            "The command's --csv writes it as a table"
        )
    return OpenedSweep(sweep, Outcomes(outcomes.values()), damaged)


@contextmanager
def resume(path: Path, sweep: Sweep) -> Iterator[tuple[SavedSweep, Callable[[Outcome], None]]]:
    """Open or start the file of this sweep. Yield what it holds, and a function that adds a run."""

    def add(outcome: Outcome) -> None:
        append(path, _line(asdict(outcome)))
        saved.outcomes[outcome.run] = outcome

    with sole_writer(path):
        saved = _saved_so_far(path, sweep)
        # Written afresh, so that nothing is appended to a line that was cut short.
        header = {"format": FORMAT, "version": VERSION, "sweep": asdict(as_text(sweep))}
        write_whole(path, map(_line, [header, *map(asdict, saved.outcomes.values())]))
        yield saved, add


def _saved_so_far(path: Path, sweep: Sweep) -> SavedSweep:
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
    return saved


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record).encode() + b"\n"


def _read_header(line: bytes) -> Sweep:
    header = read_header(line, FORMAT, VERSION, "a sweep file")
    try:
        spelt = SweepText(**header["sweep"])
        if type(spelt.seeds) is not int:
            raise ValueError("seeds must be a whole number")
        return spelt.sweep()
    except StepsNotOnOffer:
        raise
    except (KeyError, TypeError, AttributeError, ValueError, OverflowError) as error:
        raise ValueError(f"the sweep file is damaged at line 1: {error}") from None


def _read_outcome(record: bytes, runs: int) -> Outcome | None:
    try:
        outcome = Outcome(**json.loads(record))
        counts = (
            outcome.run,
            outcome.identifiable,
            outcome.found,
            outcome.surplus,
            outcome.attempts,
        )
        possible = (
            all(type(count) is int and 0 <= count < 10**15 for count in counts)
            and all(
                math.isfinite(size) and size >= 0 for size in (outcome.distance, outcome.seconds)
            )
            and outcome.run < runs
            and outcome.found <= outcome.identifiable
            and outcome.status in get_args(Status)
        )
    except (ValueError, TypeError, OverflowError, RecursionError):
        return None
    return outcome if possible else None
