"""From what a visitor uploaded to something that the pages can show. Each is read once."""

from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import streamlit as st

from sgica.io import ReadOptions, read_data
from sgica.io.limits import MAX_VARIABLES
from sgica.runs.link import read_link
from sgica.runs.run import with_truth
from sgica.runs.saved import run_from_bytes
from sgica.runs.scenario import Scenario
from sgica.solvers.doubts import with_doubts
from sgica.ui.shell.session import OwnData, Reading, Upload, session


def reading_of(upload: Upload, options: ReadOptions | None) -> Reading:
    """Without options it is a saved trace. What cannot be read raises a ValueError."""
    if (upload, options) not in session().readings:
        with st.spinner("Reading…"):
            reading = _read_table(upload, options) if options else _read_trace(upload)
            session().readings = {(upload, options): reading}  # only the latest is kept
    return session().readings[upload, options]


def _read_table(upload: Upload, options: ReadOptions) -> Reading:
    it = read_data(upload.content, upload.name, options)
    data = OwnData(upload.name, it.covariance, it.n, it.labels)
    solver = Scenario(method="auto", seed=0)
    return Reading(data, solver, it.description, it.remarks, it.available_columns, it.warnings)


def _read_trace(upload: Upload) -> Reading:
    run, query = run_from_bytes(upload.content, MAX_VARIABLES)
    # The file holds the steps. The doubts follow from the columns that they end in.
    run = replace(run, result=with_doubts(run.result, run.trace.covariance, run.n))
    data = OwnData(upload.name, run.trace.covariance, run.n, run.labels)
    solver = Scenario(method=run.started.method, seed=0)
    description = f"A trace of {len(run.trace):,} steps, by the {run.started.method} method."
    link, notices = read_link(dict(parse_qsl(query or "")))
    if query and not notices and link.scenario.r == run.started.r:
        # The file holds no truth. Its scenario gives it back, if that still draws the same matrix.
        problem = link.scenario.problem()
        if np.allclose(problem.covariance, data.covariance) and link["method"] in (
            solver.method,
            "auto",
        ):
            data.problem, solver, run = problem, link.scenario, with_truth(run, problem)
            description += " It is of a simulation, whose truth is restored."
    data.runs[solver] = run
    return Reading(data, solver, description)
