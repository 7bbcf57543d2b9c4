"""A run in the compact form that recording.js reads.

The bytes are gzip of: two counts, that many float32, that many uint16, then JSON. Where the JSON
needs an array it holds a span, [start, length], into one of the two pools.
"""

import gzip
import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sgica import events
from sgica.arrays import Matrix, Vector
from sgica.runs.run import TIME_BUDGET, Run, run_scenario
from sgica.runs.scenario import Scenario
from sgica.runs.scene import true_slopes
from sgica.trace.record import changes
from sgica.views import palette, plane, shading
from sgica.views.estimate import mixing_scale
from sgica.views.film import CURVE_TITLE, GOAL_NAME, Film, film
from sgica.views.names import METHOD_NAMES
from sgica.views.outcomes import ACCEPTED, REJECTED, WRONG, outcomes
from sgica.views.pseudocode import line_of, pseudocode
from sgica.views.steps import step_sentence
from sgica.views.subtraction import covariance_scale, nonzeros_by_step

_OUTCOMES = {ACCEPTED: "accepted", WRONG: "wrong", REJECTED: "rejected"}
_PARTS: dict[type[events.Event], str] = {
    events.SupportsIntersected: "K",
    events.ConesCounted: "cones",
    events.SetChosen: "L",
    events.ColumnEstimated: "column",
    events.ColumnVerified: "test",
}
_COLOURS = {name: outcome.colour for outcome, name in _OUTCOMES.items()} | {
    "positive": palette.POSITIVE,
    "negative": palette.NEGATIVE,
    "i1": palette.I1,
    "i2": palette.I2,
    "K": palette.K,
    "L": palette.L,
    "muted": palette.MUTED,
    "factor": palette.FACTOR,
    "ink": palette.INK,
}


class _Pool:
    def __init__(self, dtype: str) -> None:
        self.dtype, self.size = dtype, 0
        self.parts: list[bytes] = []

    def add(self, values: ArrayLike) -> list[int]:
        array = np.asarray(values, dtype=self.dtype)
        self.parts.append(array.tobytes())
        self.size += array.size
        return [self.size - array.size, array.size]


class _Pools:
    def __init__(self) -> None:
        self.floats, self.indices = _Pool("<f4"), _Pool("<u2")

    def column(self, column: Vector | None) -> list[list[int]] | None:
        if column is None:
            return None
        at = np.flatnonzero(column)
        return [self.indices.add(at), self.floats.add(column[at])]


def pack(run: Run) -> bytes:
    pools, r, layout = _Pools(), run.started.r, run.placement
    s = max(run.best_mixing.shape[1], 1)
    turning = film(run) if run.turned else None
    mixing = turning.scale if turning else mixing_scale(run.best_mixing)
    recording = {
        "r": r,
        "labels": run.labels,
        "triangle": pools.floats.add(run.trace.covariance[np.tri(r, dtype=bool)]),
        "units": pools.floats.add(run.started.units),
        "scales": {
            "residual": covariance_scale(run.trace.covariance).for_browser(),
            "mixing": mixing.for_browser(),
        },
        "columnShare": shading.width_share(r, s) / s,
        "numbered": r <= shading.MAX_ROWS_WITH_NUMBERS,
        "pens": [pen._asdict() | {"since": _PARTS[pen.since]} for pen in plane.PENS],
        "margin": plane.MARGIN,
        "width": max(layout.width, 1),
        "truth": [pools.column(a) for a in run.truth.mixing.T] if run.truth else None,
        "changes": [
            [step, key, layout.place[key], layout.sign[key], pools.column(column)]
            for step, event in enumerate(run.trace)
            for key, column in changes(event, r).items()
        ],
        "attempts": [
            _attempt(run, index, pools) | {"outcome": _OUTCOMES[outcome]}
            for index, outcome in enumerate(outcomes(run))
        ],
        "film": turning and _film(turning, len(run.trace), pools),
        "steps": _steps(run, turning),
        "lines": [{"indent": line.indent, "text": line.text} for line in pseudocode(run.started)],
        "words": _words(run, turning),
        "colours": _COLOURS,
        "terms": palette.TERMS,
    }
    counts = np.array([pools.floats.size, pools.indices.size], dtype="<u4").tobytes()
    text = json.dumps(recording, separators=(",", ":")).encode()
    content = b"".join([counts, *pools.floats.parts, *pools.indices.parts, text])
    return gzip.compress(content, compresslevel=1, mtime=0)


def pack_scenario(scenario: Scenario, *, blind: bool) -> bytes:
    """For a worker, which can repeat a quick run sooner than be sent it."""
    run = run_scenario(scenario, TIME_BUDGET)
    return pack(run.blind if blind else run)


def _attempt(run: Run, index: int, pools: _Pools) -> dict[str, Any]:
    attempt = run.trace.attempts[index]
    intersected, chosen = attempt.find(events.SupportsIntersected), attempt.find(events.SetChosen)
    estimated, verified = attempt.find(events.ColumnEstimated), attempt.find(events.ColumnVerified)
    later = enumerate(attempt.later, attempt.first_step + 1)
    truth = run.truth
    slopes = true_slopes(truth.mixing, attempt, truth.diagnoses[index]) if truth else []
    sectors = plane.sectors(attempt, run.started, slopes)
    return {
        "i1": attempt.chosen.i1,
        "i2": attempt.chosen.i2,
        "first": attempt.first_step,
        "last": attempt.last_step,
        "known": {"pair": attempt.first_step}
        | {_PARTS[type(event)]: step for step, event in later if type(event) in _PARTS},
        "K": pools.indices.add(intersected.K if intersected else []),
        "L": pools.indices.add(chosen.L if chosen else []),
        "sectors": [pools.floats.add(sectors.get(pen, [])) for pen in plane.PENS],
        "column": pools.column(estimated.column if estimated else None),
        "test": [verified.before, verified.after] if verified else None,
    }


def _film(view: Film, steps: int, pools: _Pools) -> dict[str, Any]:
    def picture(title: str, values: Matrix) -> dict[str, Any]:
        codes = shading.signed_cells(values, view.scale).codes
        return {"title": title, "codes": pools.indices.add(codes), "columns": values.shape[1]}

    return {
        "pictures": [picture(*view.picture(step)) for step in range(steps)],
        "truth": None if view.truth is None else picture("A: the truth", view.truth),
        "reached": [view.reached(step) for step in range(steps)],
        "turns": view.turns.tolist(),
        "densities": view.densities.tolist(),
        "goal": view.goal,
    }


def _steps(run: Run, turning: Film | None) -> dict[str, list[Any]]:
    lines = pseudocode(run.started)
    attempt_at = np.full(len(run.trace), -1)
    for index, attempt in enumerate(run.trace.attempts):
        attempt_at[attempt.first_step : attempt.last_step + 1] = index
    level = nonzeros_by_step(run.trace).tolist()
    if turning and turning.factors:
        latest = [max(turning.reached(step) - 1, 0) for step in range(len(run.trace))]
        level = (100 * turning.densities[latest]).tolist()
    return {
        "attempt": attempt_at.tolist(),
        "line": [line_of(event, lines) for event in run.trace],
        "level": level,
        "caption": [step_sentence(run, step) for step in range(len(run.trace))],
    }


def _words(run: Run, turning: Film | None) -> dict[str, str]:
    refined = run.started.method == "refined"
    has_extras = run.truth is not None and run.placement.width > run.truth.mixing.shape[1]
    return {
        "measure": "density, %" if turning and turning.factors else "nonzeros left",
        "curve": CURVE_TITLE,
        "goal": f"╌ {GOAL_NAME}" if turning and turning.goal is not None else "",
        "note": turning.note if turning else "",
        "extras": "past ┊: not in A" if has_extras else "",
        "method": METHOD_NAMES[run.started.method],
        "test": "Cost of â's block I × I, in nats" if refined else "Nonzeros in â's block I × I",
    }
