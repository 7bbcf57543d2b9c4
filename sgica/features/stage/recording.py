"""A run in the compact form that web/recording/recording.js reads.

The bytes are gzip of: four counts, a pool of floats, a pool of uint16, then JSON. Where the JSON
needs an array it holds a span, [start, length], into one of the two pools.
"""

import gzip
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sgica import events
from sgica.arrays import Indices, Mask, Matrix, Vector
from sgica.drawing import palette, shading
from sgica.drawing.shading import block_order, covariance_scale, mixing_scale
from sgica.features.stage.progress import (
    ACCEPTED,
    REJECTED,
    WRONG,
    attempt_marks,
    nonzeros_by_step,
)
from sgica.features.stage.pseudocode import line_of, pseudocode
from sgica.features.stage.snapshots import Snapshots, snapshots_of
from sgica.features.stage.step_text import step_sentences
from sgica.features.stage.trials import EPSILON_STOPS, c_stops
from sgica.runs.link import Link, StageView
from sgica.runs.parting import differences
from sgica.runs.run import Run
from sgica.scoring.diagnosis import Diagnosis, spoilt_copies
from sgica.scoring.score import EXACT_WITHIN
from sgica.solvers.paper import scip
from sgica.trace.record import Attempt, changes

MAX_ROWS_IN_DOUBLE = 400  # a larger run travels in single precision
# Spoilt copies are marked in the attempts that fit within this many products. That is about a
# tenth of a second, and each mark counts as at least LEAST_PRODUCTS, so they stay under 3 MB.
MOST_PRODUCTS = 2 * 10**9
LEAST_PRODUCTS = 100

_OUTCOMES = {ACCEPTED: "accepted", WRONG: "wrong", REJECTED: "rejected"}
_FILLS = {"K": palette.K, "L": palette.L, "good": palette.CLEAN, "bad": palette.CONTAMINATED}
# The part of an attempt that each event makes known, and the view that shows it.
_PARTS: dict[type[events.Event], tuple[str, StageView]] = {
    events.PairChosen: ("pair", "cones"),
    events.SupportsIntersected: ("K", "cones"),
    events.ConesCounted: ("votes", "cones"),
    events.SetChosen: ("L", "cones"),
    events.ColumnEstimated: ("column", "l_sets"),
    events.ColumnVerified: ("test", "deflation"),
}


class _Pool:
    def __init__(self, dtype: str) -> None:
        self.dtype, self.size = np.dtype(dtype), 0
        self.parts: list[bytes] = []

    def add(self, values: ArrayLike) -> list[int]:
        array = np.asarray(values, dtype=self.dtype)
        self.parts.append(array.tobytes())
        self.size += array.size
        return [self.size - array.size, array.size]


class _Pools:
    def __init__(self, double: bool) -> None:
        self.floats, self.indices = _Pool("<f8" if double else "<f4"), _Pool("<u2")

    def column(self, column: Vector | None) -> list[list[int]] | None:
        if column is None:
            return None
        rows = np.flatnonzero(column)
        return [self.indices.add(rows), self.floats.add(column[rows])]

    def bits(self, mask: Mask | None) -> list[int] | None:
        """Row by row, sixteen to an index, from its lowest bit up."""
        if mask is None:
            return None
        packed = np.packbits(mask, bitorder="little").tobytes()
        return self.indices.add(np.frombuffer(packed + bytes(len(packed) % 2), "<u2"))

    def with_json(self, record: dict[str, Any]) -> bytes:
        counts = [self.floats.size, self.floats.dtype.itemsize, self.indices.size, 0]
        text = json.dumps(record, separators=(",", ":")).encode()
        header = np.array(counts, dtype="<u4").tobytes()
        return b"".join([header, *self.floats.parts, *self.indices.parts, text])


def prepare_recording(run: Run, _: Link) -> bytes:
    return pack(run)


def pack(run: Run) -> bytes:
    started, covariance, placement = run.started, run.trace.covariance, run.placement
    r = started.r
    pools = _Pools(double=r <= MAX_ROWS_IN_DOUBLE and not run.is_rotation)
    turning = snapshots_of(run) if run.is_rotation else None
    scale = covariance_scale(covariance)
    supports = run.truth.mixing != 0 if run.truth else run.estimated_supports()
    judged = zip(attempt_marks(run), _changes_of_sources(run), _spoilt(run), strict=True)
    recording = {
        "r": r,
        "labels": run.labels,
        "method": started.method,
        "methodName": run.method.label,
        "runsScip": run.method.runs_scip,
        "replaced": started.replaced,
        "parting": run.parting and run.parting.step,
        "symbol": run.symbol,
        "sampled": not run.exact,
        "c": started.c,
        "epsilon": started.epsilon,
        "halfTest": started.test == "half",
        "stops": {"c": c_stops(run), "epsilon": EPSILON_STOPS},
        "triangle": pools.floats.add(covariance[np.tri(r, dtype=bool)]),
        "units": pools.floats.add(started.units),
        "scales": {
            "covariance": scale.for_browser(),
            "mixing": (turning.scale if turning else mixing_scale(run.best_mixing)).for_browser(),
        },
        "order": pools.indices.add(block_order(supports)),
        "truth": run.truth is not None,
        "sources": [pools.column(a) for a in (run.best_mixing * supports).T],
        "noise": pools.floats.add(run.noise_variance() if run.truth else np.zeros(r)),
        "correlated": run.correlated(),
        "complete": run.result.status != "out_of_time",
        "found": int(run.truth.score.found.sum()) if run.truth else None,
        "places": max(placement.width, 1),
        "changes": [
            [step, key, placement.place[key], pools.column(column)]
            for step, event in enumerate(run.trace)
            for key, column in changes(event, r).items()
        ],
        "attempts": [
            _attempt(run, index, pools)
            | {
                "outcome": _OUTCOMES[outcome],
                "toggled": pools.indices.add(toggled),
                "spoilt": pools.bits(spoilt),
            }
            for index, (outcome, toggled, spoilt) in enumerate(judged)
        ],
        "snapshots": turning and _film(turning, len(run.trace), pools),
        "steps": _steps(run, turning),
        "lines": [{"indent": line.indent, "text": line.text} for line in pseudocode(started)],
        "tones": palette.TONES,
        "fills": {name: palette.rgb(colour) for name, colour in _FILLS.items()},
    }
    return gzip.compress(pools.with_json(recording), compresslevel=1, mtime=0)


def _attempt(run: Run, index: int, pools: _Pools) -> dict[str, Any]:
    attempt = run.trace.attempts[index]
    intersected, chosen = attempt.find(events.SupportsIntersected), attempt.find(events.SetChosen)
    estimated, verified = attempt.find(events.ColumnEstimated), attempt.find(events.ColumnVerified)
    rejected = attempt.find(events.Rejected)
    diagnosis = run.truth.diagnoses[index] if run.truth else None
    steps = enumerate([attempt.chosen, *attempt.later], attempt.first_step)
    return {
        "number": attempt.chosen.attempt,
        "i1": attempt.chosen.i1,
        "i2": attempt.chosen.i2,
        "first": attempt.first_step,
        "last": attempt.last_step,
        "known": {_PARTS[type(event)][0]: step for step, event in steps if type(event) in _PARTS},
        "K": pools.indices.add(intersected.K if intersected else []),
        "winners": pools.indices.add(chosen.winners if chosen else []),
        "L": pools.indices.add(chosen.L if chosen else []),
        "slope": chosen and chosen.slope,
        "direction": pools.column(estimated.direction if estimated else None),
        "scale": estimated and estimated.scale,
        "support": pools.indices.add(verified.support if verified else []),
        "test": verified and [verified.before, verified.after],
        "rejection": rejected and rejected.reason,
        "source": diagnosis and diagnosis.source,
        "match": diagnosis and _match(diagnosis),
        "worstRow": diagnosis and diagnosis.worst_row,
        "papers": _papers_answers(run, attempt, pools) if run.started.replaced else None,
    }


def _papers_answers(run: Run, attempt: Attempt, pools: _Pools) -> dict[str, Any]:
    """What the paper's steps make of the input that a student's own were given."""
    chosen, estimated = attempt.find(events.SetChosen), attempt.find(events.ColumnEstimated)
    rows = {each.name: each.row for each in differences(attempt, run.started.replaced)}
    return {
        "L": pools.indices.add(
            [] if chosen is None or chosen.papers_L is None else chosen.papers_L
        ),
        "median": pools.column(estimated.median if estimated else None),
        "scale": estimated
        and scip.scale(estimated.direction, attempt.chosen.value, attempt.chosen.i2),
        "furthestRow": rows.get("combine"),
    }


def _match(diagnosis: Diagnosis) -> str:
    if not diagnosis.right:
        return "wrong"
    return "exact" if diagnosis.error < EXACT_WITHIN else "close"


def _spoilt(run: Run) -> Iterator[Mask | None]:
    """Each attempt's spoilt copies, or None if the truth has no column to hold them against."""
    products = 0
    for index, attempt in enumerate(run.trace.attempts):
        chosen = attempt.find(events.SetChosen)
        if run.truth is None or chosen is None:
            yield None
            continue
        A, diagnosis, i1 = run.truth.mixing, run.truth.diagnoses[index], attempt.chosen.i1
        j = diagnosis.source
        products += len(A) * chosen.L.size * max(A.shape[1], LEAST_PRODUCTS)
        copied = j is not None and diagnosis.remaining[j] and A[i1, j] != 0
        affordable = products <= MOST_PRODUCTS
        yield spoilt_copies(A, diagnosis, i1, chosen.L) if copied and affordable else None


def _changes_of_sources(run: Run) -> Iterator[Indices]:
    """For each attempt, the sources that have left or rejoined the residual since the last one."""
    previous = np.ones(run.best_mixing.shape[1], dtype=bool)
    for remaining in _remaining_sources(run):
        yield np.flatnonzero(remaining != previous)
        previous = remaining


def _remaining_sources(run: Run) -> Iterator[Mask]:
    """With the truth hidden, the final columns of Â stand in for the sources."""
    if run.truth:
        yield from (diagnosis.remaining for diagnosis in run.truth.diagnoses)
        return
    accepted_at = {
        event.column_id: step
        for step, event in enumerate(run.trace)
        if isinstance(event, events.Deflated)
    }
    steps = np.array([accepted_at.get(key, 0) for key in run.trace.columns_at(-1)])
    yield from (steps > attempt.first_step for attempt in run.trace.attempts)


def _film(view: Snapshots, steps: int, pools: _Pools) -> dict[str, Any]:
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
        "note": view.note,
    }


def _steps(run: Run, turning: Snapshots | None) -> dict[str, list[Any]]:
    lines, steps = pseudocode(run.started), range(len(run.trace))
    attempts = [-1 for _ in steps]
    for index, attempt in enumerate(run.trace.attempts):
        attempts[attempt.first_step : attempt.last_step + 1] = [index] * (1 + len(attempt.later))
    kinds = {type(event): event for event in run.trace}
    line = {kind: line_of(event, lines) for kind, event in kinds.items()}
    level = nonzeros_by_step(run.trace).tolist()
    if turning and turning.factors:
        latest = [max(turning.reached(step) - 1, 0) for step in steps]
        level = (100 * turning.densities[latest]).tolist()
    return {
        "attempt": attempts,
        "view": views_by_step(run),
        "line": [line[type(event)] for event in run.trace],
        "level": level,
        "caption": step_sentences(run),
    }


def views_by_step(run: Run) -> list[StageView]:
    views: list[StageView] = ["deflation" for _ in run.trace]
    views[0] = "covariance"
    for attempt in run.trace.attempts:
        views[attempt.first_step : attempt.last_step + 1] = _views_of(attempt)
    return views


def _views_of(attempt: Attempt) -> list[StageView]:
    """Only the first pair is an entry of Σ itself. Every attempt is judged on Deflation."""
    views: list[StageView] = ["covariance" if attempt.first_step == 1 else "cones"]
    for event in attempt.later:
        views.append(_PARTS[type(event)][1] if type(event) in _PARTS else "deflation")
    return views
