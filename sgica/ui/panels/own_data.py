"""From what a visitor uploaded to something that the pages can show. Each is read once."""

from functools import partial

from sgica.io import ReadOptions
from sgica.io.limits import MAX_VARIABLES
from sgica.io.reader import read_briefly
from sgica.runs.saved import restored_run
from sgica.runs.scenario import Scenario
from sgica.ui.background.uploads import parsed
from sgica.ui.session import OwnData, Reading, Upload, session

MAX_TABLE_BYTES = 2 * 8 * MAX_VARIABLES**2  # twice the largest matrix, to leave room for its names
MAX_RUN_BYTES = 800 * 10**6


def reading_of(upload: Upload, options: ReadOptions | None, *, built_in: bool = False) -> Reading:
    """Without options it is a saved trace. What cannot be read raises a ValueError."""
    if (upload, options) not in session().readings:
        reading = _read_table(upload, options, built_in) if options else _read_trace(upload)
        session().readings = {(upload, options): reading}  # only the latest is kept
    return session().readings[upload, options]


def _read_table(upload: Upload, options: ReadOptions, built_in: bool) -> Reading:
    parse = partial(read_briefly, upload.content, upload.name, options)
    table = parse() if built_in else parsed((upload, options), parse, MAX_TABLE_BYTES)
    data = OwnData(upload.name, table.covariance, table.n, table.labels)
    data.shares_of_yes = table.shares_of_yes
    solver, columns = Scenario(method="auto", seed=0), table.available_columns
    return Reading(data, solver, table.description, table.remarks, columns, table.warnings)


def _read_trace(upload: Upload) -> Reading:
    parse = partial(restored_run, upload.content, MAX_VARIABLES)
    run, solver, problem = parsed(upload, parse, MAX_RUN_BYTES)
    data = OwnData(upload.name, run.trace.covariance, run.n, run.labels, problem, {solver: run})
    description = f"A trace of {len(run.trace):,} steps, by the {run.started.method} method."
    if problem:
        description += " It is of a simulation, whose truth is restored."
    return Reading(data, solver, description)
