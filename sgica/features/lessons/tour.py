"""The tour: its scenes from tour.toml, its runs, and the numbers that it quotes."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from sgica.arrays import Matrix
from sgica.events import ColumnEstimated, ColumnVerified, SetChosen
from sgica.features.lessons.facts import LessonFacts
from sgica.features.player.record import drawn_exhibit, player_record
from sgica.features.player.scene_file import Record, filled, shipped
from sgica.features.stage.holding import Held, hold_of
from sgica.features.stage.standalone import own_frame, slider_frames
from sgica.runs.link import Link, View, link_from, scenario_query
from sgica.runs.run import Run, run_scenario
from sgica.runs.scenario import WORKED_EXAMPLE, Scenario
from sgica.solvers.options import Move
from sgica.wording import number

WEB = "features/lessons/web"
# Few samples, so that the blur can be seen. The default c would drop most points of so small a Σ̄.
# The seed was picked: the winning cone sits off the true line, and misses two of its points.
SAMPLED = replace(WORKED_EXAMPLE, n=200, noise=1, c=1, epsilon=0.3, seed=2357)
# Both entries are contaminated. The first gives no scale, and the second one that is too large.
BAD_STARTS = replace(WORKED_EXAMPLE, moves=(Move((10, 11)), Move((3, 4))), test="half")
RUNS = {"exact": WORKED_EXAMPLE, "sampled": SAMPLED, "bad_starts": BAD_STARTS}
SECONDS = 60
CLOUD_POINTS = 1500
SQUARE_REACH = math.sqrt(3)  # A uniform source between ±√3 has variance 1, like the Gaussian ones.

_WRITTEN = shipped("features/lessons/tour.toml")
TITLE: str = _WRITTEN["title"]


def suggestion() -> str:
    """The tour's last sentence, which stays on screen at Home."""
    return "Add sources with the s slider until blocks collide."


def suggestion_at_home() -> dict[str, str]:
    """Home shows it while its link still names the tour's last step."""
    return {"tour": list(written_steps())[-1], "text": suggestion()}


def clouds(seed: int = 0) -> dict[str, Matrix]:
    """Samples of two uniform sources and of two Gaussian ones, with a row for each sample."""
    rng = np.random.default_rng(seed)
    return {
        "square": rng.uniform(-SQUARE_REACH, SQUARE_REACH, (CLOUD_POINTS, 2)),
        "round": rng.standard_normal((CLOUD_POINTS, 2)),
    }


def written_steps() -> dict[str, Record]:
    """By their names, with the facts still to be filled in."""
    return {scene["name"]: scene for scene in _WRITTEN["scene"]}


@cache
def tour_record() -> Record:
    """What the player is given."""
    runs = {name: run_scenario(scenario, SECONDS) for name, scenario in RUNS.items()}
    facts = tour_facts(runs["exact"], runs["sampled"]) | bad_start_facts(runs["bad_starts"])
    # The tour asks for every number itself, because a view may open without them.
    # Its pictures stand upright, unless a scene names another angle.
    facts |= {
        name: f"{scenario_query(scenario)}&numbers=1&angle=0" for name, scenario in RUNS.items()
    }
    # Rounding towards 0 keeps every point of the square inside it.
    points = {name: (np.trunc(100 * cloud) / 100).tolist() for name, cloud in clouds().items()}
    frames, along = slider_frames(Link(SAMPLED), hold_of(runs["sampled"], 0), ["n"])
    exhibit = drawn_exhibit(
        "tour",
        [_frame(runs[name], scenario) for name, scenario in RUNS.items()],
        along={"frames": frames, "sliders": along["sliders"]},
        clouds=points | {"reach": SQUARE_REACH},
    )
    scenes = filled(_WRITTEN["scene"], facts)
    return player_record(TITLE, scenes, {"tour": exhibit}, parameter="tour")


def tour_facts(exact: Run, sampled: Run) -> dict[str, object]:
    row = link_from(written_steps()["median"]["link"].format(exact="")).view.row
    facts = LessonFacts(WORKED_EXAMPLE, exact, View(row=row))
    assert row is not None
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
        "doubled": len(cone.L),
        "suggestion": suggestion(),
    }


def bad_start_facts(run: Run) -> dict[str, object]:
    unfit, oversize = run.trace.attempts[:2]
    verified = oversize.find(ColumnVerified)
    assert verified is not None
    return {
        "unfit_pair": unfit.pair,
        "unfit_entry": number(unfit.chosen.value),
        "oversize_pair": oversize.pair,
        "before": verified.before,
        "after": verified.after,
    }


def _frame(run: Run, scenario: Scenario) -> Record:
    """Only the first attempt is ever seen on Cones."""
    frame = own_frame(Held(run, None), Link(scenario))
    return frame | {"trials": frame["trials"][:1]}
