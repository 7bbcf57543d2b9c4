"""The tour: its steps from tour.toml, its two runs, and the numbers that it quotes."""

import tomllib
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from sgica.events import ColumnEstimated, SetChosen
from sgica.features.lessons.facts import LessonFacts
from sgica.features.stage.standalone import run_record
from sgica.runs.link import View
from sgica.runs.run import Run, run_scenario
from sgica.runs.scenario import WORKED_EXAMPLE, Scenario
from sgica.wording import number

TITLE = "Start here"
WEB = "features/lessons/web"
# Few samples, so that the blur can be seen. The default c would drop most points of so small a Σ̄.
SAMPLED = replace(WORKED_EXAMPLE, n=200, noise=1, c=1, epsilon=0.3)
SECONDS = 60

Record = dict[str, Any]


@cache
def written_steps() -> dict[str, Record]:
    """By their names, with the facts still to be filled in."""
    text = (files("sgica.features.lessons") / "tour.toml").read_text(encoding="utf-8")
    return {step["name"]: step for step in tomllib.loads(text)["step"]}


@cache
def tour_record() -> Record:
    """What web/tour.js is given."""
    exact, sampled = (run_scenario(scenario, SECONDS) for scenario in (WORKED_EXAMPLE, SAMPLED))
    facts = tour_facts(exact, sampled)
    return {
        "title": TITLE,
        "steps": [
            _step(step, sampled if step.get("sampled") else exact, facts)
            for step in written_steps().values()
        ],
        "runs": [_stage_record(exact, None), _stage_record(sampled, SAMPLED)],
    }


def tour_facts(exact: Run, sampled: Run) -> dict[str, object]:
    row = written_steps()["median"]["state"]["row"]
    facts = LessonFacts(WORKED_EXAMPLE, exact, View(row=row))
    context, A = facts.context, facts.truth.mixing
    (i1, i2), source = context.attempt.pair, context.source
    estimated = context.attempt.find(ColumnEstimated)
    cone = sampled.trace.attempts[0].find(SetChosen)
    assert estimated is not None and estimated.scale is not None and cone is not None

    column = A[:, source]

    def other_source(i: int) -> int:
        (other,) = set(np.flatnonzero(A[i]).tolist()) - {source}
        return int(other)

    return {
        "r": A.shape[0],
        "s": A.shape[1],
        "i1": i1,
        "i2": i2,
        "entry": number(context.residual[i1, i2]),
        "source": source,
        "strengths": f"({number(column[i1])}, {number(column[i2])})",
        "intruder": other_source(i2),
        "K": facts.K,
        "L": facts.L,
        "row": row,
        "spoiler": other_source(row),
        "spoilt": facts.spoiled,
        "mean": number(facts.ratios.values.mean(), 2),
        "median": facts.median,
        "largest": number(facts.ratios.values.max()),
        "scale": number(estimated.scale),
        "n": number(SAMPLED.n),
        "votes": len(cone.winners),
    }


def _step(written: Record, run: Run, facts: dict[str, object]) -> Record:
    """The stage's cursor stands on the first event of the kind that the step names."""
    state = {"view": "covariance", "event": "PairChosen"} | written.get("state", {})
    state["step"] = [type(event).__name__ for event in run.trace].index(state.pop("event"))
    filled = {
        part: {name: text.format_map(facts) for name, text in written.get(part, {}).items()}
        for part in ("choices", "replies")
    }
    return written | filled | {"text": written["text"].format_map(facts), "state": state}


def _stage_record(run: Run, resampled: Scenario | None) -> Record:
    """Only the first attempt is ever seen on Cones."""
    record = run_record(run, resampled, View())
    return record | {"trials": record["trials"][:1]}
