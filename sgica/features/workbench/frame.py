"""A frame of the workbench: one run as four pictures and a verdict, in plain data."""

import base64
import json
import math
import zlib
from typing import Any, Literal, NamedTuple, TypeAlias
from urllib.parse import urlencode

import numpy as np
from numpy.typing import NDArray

from sgica.arrays import Matrix
from sgica.drawing import palette
from sgica.drawing.estimate import arranged_estimate
from sgica.drawing.shading import (
    Cells,
    Scale,
    block_order,
    covariance_scale,
    mixing_scale,
    signed_cells,
)
from sgica.features.verdict.text import Verdict, verdict
from sgica.runs.labels import nothing_to_show
from sgica.runs.link import Link, View, write_link
from sgica.runs.run import Run, Truth
from sgica.runs.scenario import OPENING
from sgica.theory.overlap import shared_sources
from sgica.wording import counted, percent

# Where cells share a pixel, the most opaque shows: here the one that shares the most sources.
BY_COUNT = [(palette.K, opacity) for opacity in (0, 0.5, 1)]
MAX_PIXELS = 600  # along a picture's side; beyond, cells share one
MAX_WRITTEN = 24  # rows or columns of a picture whose cells may have room for their numbers
MAX_POINTED_AT = 6000  # entries of a picture whose values are sent
USUAL_LIMIT = 2  # suits entries from N(0, 1)
ERROR_MAGNIFIED = 10
FAINT_ERROR = 0.05  # the share of the error's colour range below which an entry is only noise
ACCURATE_WITHIN = 0.1
WORTH_SAYING = 0.9  # the share of accurate entries below which sampling is mentioned
PICKED = f"Seed {OPENING.seed} was picked as an example."

ColumnStatus: TypeAlias = Literal["found", "missed", "spurious", "uncounted"]


class Picture(NamedTuple):
    title: str
    values: Matrix
    scale: Scale


def frame(run: Run, link: Link, *, detailed: bool = False) -> dict[str, Any]:
    """`run` is the run of `link`. The pictures' codes lie end to end in "cells", deflated.

    After them come the sources that each entry of Σ shares, up to two, if the truth is known.
    "pairs" then counts the pairs of sensors that share one source, and more.

    Only a `detailed` frame, where the sliders rest, has values to read off by pointing.
    """
    run = run if link.view.truth else run.without_truth
    shown = Link(link.scenario, View(truth=link.view.truth, own=link.view.own))
    drawn, records, cells = pictures(run, steady=not link.view.own), {}, b""
    is_random = link.scenario.mixing is None and not link.view.own
    idle = idle_rows(run, run.truth, drawn["error"]) if run.truth and is_random else []
    for name, (title, values, scale) in drawn.items():
        codes = signed_cells(values, scale).pooled(MAX_PIXELS, MAX_PIXELS)
        whole = detailed or name == "truth"
        small = values.size <= MAX_POINTED_AT if whole else max(values.shape) <= MAX_WRITTEN
        records[name] = {
            "title": title,
            "shape": values.shape,
            "pooled": codes.shape,
            "idle": idle,
            "scale": scale._asdict() | {"ticks": scale.ticks},
            "values": _rounded(values, scale).tolist() if small else None,
        }
        cells += codes.tobytes()
    supports = run.truth.mixing != 0 if run.truth else run.estimated_supports()
    shared = np.minimum(shared_sources(supports), 2).astype(np.uint8) if run.truth else None
    if shared is not None:
        np.fill_diagonal(shared, 0)
        cells += Cells(shared, BY_COUNT).pooled(MAX_PIXELS, MAX_PIXELS).tobytes()
    return {
        "link": urlencode(write_link(shown)),
        "pictures": records,
        "cells": base64.b64encode(zlib.compress(cells)).decode(),
        "statuses": statuses(run, run.truth, drawn["estimate"].values) if run.truth else [],
        "labels": run.labels,
        "correlated": run.correlated(),
        "order": block_order(supports).tolist(),
        "pairs": None if shared is None else [int((shared == k).sum()) // 2 for k in (1, 2)],
        "reading": accuracy(run, run.truth, shared) if run.truth and shared is not None else "",
        "picked": PICKED if link.scenario == OPENING and not link.view.own else "",
        "verdict": _verdict(run, link),
    }


def detailed_frame(run: Run, link: Link) -> str:
    """As JSON, which Streamlit would otherwise write twice on every rerun."""
    return json.dumps(frame(run, link, detailed=True), separators=(",", ":"))


def pictures(run: Run, *, steady: bool) -> dict[str, Picture]:
    """Â has the order and signs of A's columns, and those that A lacks come after them."""
    covariance, estimate = run.trace.covariance, arranged_estimate(run, -1)
    weights, products = mixing_scale(run.best_mixing), covariance_scale(covariance)
    if steady:
        weights, products = _steady(weights), _steady(products)
    found = counted(run.result.mixing.shape[1], "column")
    seen = "exact" if run.exact else "measured"
    observed = {
        "covariance": Picture(f"{run.symbol}, the {seen} covariance", covariance, products),
        "estimate": Picture(f"Â, {found} read off", estimate, weights),
    }
    if run.truth is None:
        return observed
    A = run.truth.mixing
    error = estimate.copy()
    error[:, : A.shape[1]] -= A
    magnified = Scale(weights.limit / ERROR_MAGNIFIED, "error")
    truth = Picture("A, the hidden mixing", A, weights)
    return {"truth": truth, **observed, "error": Picture("Â − A", error, magnified)}


def idle_rows(run: Run, truth: Truth, error: Picture) -> list[int]:
    """The sensors that sorted pictures leave out: they hear no source, and the solver agrees."""
    hears = truth.mixing.any(axis=1)
    if not hears.any():
        return []
    wrong = (np.abs(error.values) >= FAINT_ERROR * error.scale.limit).any(axis=1)
    used = run.estimated_supports().any(axis=1)
    paired = {row for attempt in run.trace.attempts for row in attempt.pair}
    return [row for row in np.flatnonzero(~(hears | wrong | used)).tolist() if row not in paired]


def statuses(run: Run, truth: Truth, estimate: Matrix) -> list[ColumnStatus]:
    """For each column of the arranged Â, what the verdict counts it as."""
    own: list[ColumnStatus] = [
        "found" if found else "missed" if wanted else "uncounted"
        for found, wanted in zip(truth.score.found, truth.score.identifiable, strict=True)
    ]
    # The shortest of the extra columns may be guesses at columns that cannot be identified.
    sizes = np.count_nonzero(estimate[:, len(own) :], axis=0)
    excused = np.argsort(sizes, kind="stable")[: sizes.size - run.surplus]
    return own + ["uncounted" if k in excused else "spurious" for k in range(sizes.size)]


def accuracy(run: Run, truth: Truth, shared: NDArray[np.uint8]) -> str:
    """What a small n wears away."""
    if run.exact or not truth.population.size or not (linked := shared > 0).any():
        return ""
    exact, seen = truth.population[linked], run.trace.covariance[linked]
    accurate = (np.abs(seen - exact) <= ACCURATE_WITHIN * np.abs(exact)).mean()
    if accurate >= WORTH_SAYING:
        return ""
    which = "nonzero covariances"
    if truth.correlations.names:
        which = "covariances of sensors that share a source"
    return (
        f"These samples measure {percent(accurate)} of the {which} to within "
        f"{percent(ACCURATE_WITHIN)}."
    )


def has_columns_to_find(run: Run) -> bool:
    return run.truth is not None and bool(run.truth.score.identifiable.any())


def _verdict(run: Run, link: Link) -> Verdict:
    judged, emptiness = verdict(run), nothing_to_show(run, link.scenario)
    if run.truth and not has_columns_to_find(run):
        judged["level"], judged["headline"], judged["mechanism"] = (
            "unknown",
            "Nothing to recover.",
            None,
        )
        judged["detail"] = emptiness or "No column of A has the three nonzeros that identify it."
    elif emptiness:
        judged["detail"] += f" {emptiness}"
    return judged


def _steady(scale: Scale) -> Scale:
    """A range that changes only by powers of ten, so that it holds still along a slider."""
    tens = max(round(math.log10(scale.limit / USUAL_LIMIT)), 0)
    return scale._replace(limit=USUAL_LIMIT * 10**tens)


def _rounded(values: Matrix, scale: Scale) -> Matrix:
    """To thousandths, as in a drawing, or finer if the colours are."""
    return np.round(values, max(3, 2 - math.floor(math.log10(scale.limit)))) + 0.0
