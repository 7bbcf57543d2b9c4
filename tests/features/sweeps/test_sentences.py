"""What Experiments says of random outcomes, against a plain count of the same runs."""

import itertools
import math
import statistics
from collections import defaultdict

import numpy as np
import plotly.graph_objects as go
import pytest
from sgica.features.sweeps.frontier import frontiers

from sgica.features.sweeps.figures import curves_figure, frontier_figure, map_figure
from sgica.features.sweeps.notation import SweepText
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.summary import MEASURES, summarise
from sgica.features.sweeps.text import sweep_caption, sweep_facts

METHODS = ["paper", "refined", "rotation"]
SOURCES, DENSITIES = [4, 8, 16, 32], [0.1, 0.2, 0.4, 0.8]


def made_up(vary, rng):
    """A sweep, part of its outcomes, and those again by (method, the axes' values)."""
    seeds = int(rng.integers(1, 4))
    sweep = SweepText(vary, seeds=seeds, methods=METHODS).sweep()
    designs = itertools.product(range(seeds), *(axis.values for axis in sweep.axes), METHODS)
    trouble, grouped, outcomes = rng.choice([0, 0.2]), defaultdict(list), []
    for run, (_, *values, method) in enumerate(designs):
        missing, late, empty, zero = rng.random(4) < trouble
        found, size = int(rng.integers(9)), 0.0 if zero else rng.lognormal()
        counts = (0, 0) if empty else (8, found)
        outcome = Outcome(run, "out_of_time" if late else "stalled", *counts, 0, size, found, size)
        if not missing:
            outcomes.append(outcome)
            grouped[method, *values].append(outcome)
    return sweep, outcomes, grouped


def measured(runs, field):
    in_time = [outcome for outcome in runs if outcome.status != "out_of_time"]
    if field == "found":
        return [outcome.found / outcome.identifiable for outcome in in_time if outcome.identifiable]
    return [getattr(outcome, field) for outcome in in_time]


@pytest.mark.parametrize("field", MEASURES)
def test_the_facts_of_a_caption(field):
    for seed in range(60):
        sweep, outcomes, grouped = made_up(["s=4,8,16,32"], np.random.default_rng(seed))
        cells = summarise(sweep, outcomes, MEASURES[field])
        facts = sweep_facts(sweep, MEASURES[field], cells)
        late = [outcome.status for outcome in outcomes].count("out_of_time")
        values = measured(outcomes, field)
        assert facts.out_of_time == late
        assert facts.empty == len(outcomes) - late - len(values)
        assert facts.off_scale == (0 if field == "found" else values.count(0))
        assert facts.every_seed == (len(values) == sweep.seeds * len(grouped))

        slopes = {}
        for method in METHODS if field != "found" else []:
            medians = {
                s: statistics.median(measured(grouped[method, s], field) or [0]) for s in SOURCES
            }
            points = [(math.log(s), math.log(y)) for s, y in medians.items() if y > 0]
            if len(points) >= 3:
                slopes[method] = statistics.linear_regression(*zip(*points, strict=True)).slope
        assert facts.slopes == pytest.approx(slopes, abs=1e-9)

        caption = sweep_caption(sweep, MEASURES[field], cells)
        said = [
            words in caption for words in ("budget", "identifiable", "gave 0", "slope", "up to")
        ]
        true = [late, facts.empty, facts.off_scale, slopes, not facts.every_seed]
        assert said == list(map(bool, true))


@pytest.mark.parametrize("step", [1, -1])
def test_a_frontier_is_the_last_density_at_which_half_is_found(step):
    for seed in range(40):
        vary = ["s=4,8,16,32", "theta=0.1,0.2,0.4,0.8"][::step]
        sweep, outcomes, grouped = made_up(vary, np.random.default_rng(seed))
        shown = frontiers(sweep, outcomes)
        for method, s in itertools.product(METHODS, SOURCES):
            shares = {t: measured(grouped[method, *(s, t)[::step]], "found") for t in DENSITIES}
            means = {theta: statistics.mean(its) for theta, its in shares.items() if its}
            works = [theta for theta, mean in means.items() if mean >= 0.5]
            crossings = [crossing for crossing in shown.by_method[method] if crossing.s == s]
            assert len(crossings) == bool(works)
            assert works or not means or "missing" in shown.caption
            for crossing in crossings:
                scenario = sweep.case(crossing.run).scenario
                assert (scenario.method, scenario.s, scenario.theta) == (method, s, max(works))
                assert crossing.at_least == (max(works) == max(means))
                assert crossing.theta >= max(works)
                share = np.interp(
                    math.log(crossing.theta), np.log(list(means)), list(means.values())
                )
                assert "▲" in shown.caption if crossing.at_least else share == pytest.approx(0.5)
    go.Figure(frontier_figure(shown, 400))


def test_an_s_that_has_not_been_run_is_not_called_a_failure():
    sweep = SweepText(["s=4,8", "theta=0.1,0.2"], seeds=1, methods=["paper"]).sweep()
    assert "missing" not in frontiers(sweep, [Outcome(0, "complete", 4, 4, 0, 0, 4, 1)]).caption


def test_a_map_rounds_no_share_to_all_or_none():
    sweep = SweepText(["s=2,3,4,5", "r=9"], seeds=1, methods=["paper"]).sweep()
    runs = [Outcome(k, "stalled", 999, n, 0, 1, 1, 1) for k, n in enumerate([0, 1, 998, 999])]
    cells = summarise(sweep, runs, MEASURES["found"])
    figure = map_figure(sweep, MEASURES["found"], cells, "paper", 400)
    assert figure["data"][0]["text"] == [["0%", "1%", "99%", "100%"]]


def test_a_curve_of_many_seeds_marks_some_and_averages_all():
    sweep, measure = SweepText(["s=2"], seeds=1000, methods=["paper"]).sweep(), MEASURES["found"]
    outcomes = [Outcome(run, "complete", 2, 2 * (run < 250), 0, 0, 2, 1) for run in range(1000)]
    by_method = summarise(sweep, outcomes, measure)
    _, line, marks, *_ = curves_figure(sweep, measure, by_method, 400)["data"]
    assert (list(line["y"]), len(marks["y"])) == ([0.25], 200)
    assert "At most 200" in sweep_caption(sweep, measure, by_method)
