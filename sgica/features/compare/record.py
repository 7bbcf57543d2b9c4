"""What Compare shows, as plain data for the browser. web/records.js describes each field."""

import base64
from typing import Any

import numpy as np

from sgica.arrays import Matrix
from sgica.drawing import palette, shading
from sgica.drawing.matrix import MAX_CELLS_WITH_VALUES
from sgica.features.compare import text
from sgica.features.compare.comparison import (
    OWN_METHODS,
    PEER_SECONDS,
    MethodResult,
    compared_scenario,
    is_slow,
)
from sgica.runs.labels import LAW_NAMES
from sgica.runs.link import scenario_query
from sgica.runs.scenario import Scenario
from sgica.solvers.methods import METHODS

MOST_CELLS = 800  # along a side of a picture. Beyond that, cells are pooled


def page_record(scenario: Scenario) -> dict[str, Any]:
    """The rows and columns of the ranking. Its bars come from stream.py."""
    problems = text.EXAMPLES | {"own": text.own_problem(scenario)}
    laws = dict.fromkeys(["gaussian", "laplace", scenario.sources])
    return {
        "lead": text.LEAD,
        "invitation": text.INVITATION,
        "offer": f"It is slow, and gets {PEER_SECONDS:g} s at most. Click to run it.",
        "methods": [_method_record(method) for method in text.NAMES],
        "problems": [_problem_record(name, example) for name, example in problems.items()],
        "laws": {law: f"{LAW_NAMES[law]} sources" for law in laws},
        "tones": palette.TONES,
    }


def _method_record(method: str) -> dict[str, Any]:
    return {
        "key": method,
        "name": text.NAMES[method],
        "what": text.IN_A_FEW_WORDS.get(method, ""),
        "ours": method in OWN_METHODS,
        "pins": method in OWN_METHODS and not METHODS[method].delegates,
    }


def _problem_record(name: str, example: text.Example) -> dict[str, Any]:
    compared = compared_scenario(example.scenario)
    drawn = f"{compared.n:,} samples, drawn for this page."
    samples = text.samples_note(example.scenario) if name == "own" else drawn
    notes = [samples if name == "own" else "", text.uncounted_note(compared)]
    return {
        "key": name,
        "title": example.title,
        "point": example.point,
        "size": f"s = {compared.s:,}, r = {compared.r:,}",
        "samples": samples,
        "footnote": " ".join(filter(None, notes)),
        "redrawn": compared.sources == "gaussian",
        "link": scenario_query(compared),
        "onRequest": [method for method in text.NAMES if waits_for_a_click(method, compared)],
    }


def is_example(scenario: Scenario) -> bool:
    return any(compared_scenario(each.scenario) == scenario for each in text.EXAMPLES.values())


def waits_for_a_click(method: str, scenario: Scenario) -> bool:
    """The examples are run once for all visitors, so there a slow method need not wait."""
    return is_slow(method, scenario) and not is_example(scenario)


def bar_record(method: str, scenario: Scenario, entry: MethodResult) -> dict[str, Any]:
    return {
        "link": scenario_query(scenario),
        "method": method,
        "label": "–" if entry.matched is None else f"{entry.found}/{entry.identifiable}",
        "share": entry.found / max(entry.identifiable, 1),
        "sentence": text.outcome_sentence(method, entry),
    }


def pair_record(method: str, scenario: Scenario, entry: MethodResult) -> dict[str, Any]:
    """A and Â on one colour scale, with their rows in one order."""
    A = scenario.true_mixing()
    rows, scale = shading.block_order(A != 0), shading.mixing_scale(A)
    return {
        "rows": rows.tolist(),
        "scale": scale.for_browser(),
        "truth": _cells(A[rows], scale),
        "estimate": None if entry.matched is None else _cells(entry.matched[rows], scale),
        "marks": entry.marks,
        "doubts": text.doubts_sentence(method, entry),
    }


def _cells(values: Matrix, scale: shading.Scale) -> dict[str, Any]:
    codes = shading.signed_cells(values, scale).pooled(MOST_CELLS, MOST_CELLS)
    is_small = values.size <= MAX_CELLS_WITH_VALUES and codes.shape == values.shape
    return {
        "columns": values.shape[1],
        "shape": codes.shape,
        "codes": base64.b64encode(codes.tobytes()).decode(),
        "values": np.round(values, 3).ravel().tolist() if is_small else None,
    }
