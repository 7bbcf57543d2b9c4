"""What Experiments says of random outcomes, against a plain count of the same runs."""

import itertools
import math
import statistics
from collections import defaultdict

import numpy as np
import pytest

from sgica.features.sweeps.figures import curves_figure, map_figure
from sgica.features.sweeps.notation import SweepText
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.summary import MEASURES, summarise
from sgica.features.sweeps.text import shares_by_choice, sweep_caption, sweep_facts
from sgica.runs.labels import value_name
from sgica.wording import percent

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
    shares = {
        "found": lambda outcome: outcome.found / 8,
        "works": lambda outcome: outcome.found == 8,
        "spurious": lambda outcome: outcome.surplus / 8,
    }
    if field in shares:
        return [shares[field](outcome) for outcome in in_time if outcome.identifiable]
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
        assert facts.off_scale == (0 if MEASURES[field].is_share else values.count(0))
        assert facts.every_seed == (len(values) == sweep.seeds * len(grouped))

        short = [s for (_, s), runs in grouped.items() if s > 8 and measured(runs, field)]
        fewest = (8, max(short)) if short and MEASURES[field].is_share else None
        assert facts.fewest_counted == fewest

        slopes = {}
        for method in [] if MEASURES[field].is_share else METHODS:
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


def test_each_method_gets_its_share_under_each_broken_assumption():
    for seed in range(20):
        vary = ["broken=nothing,correlated_noise"]
        sweep, outcomes, grouped = made_up(vary, np.random.default_rng(seed))
        said = " ".join(shares_by_choice(sweep, outcomes))
        for (_, broken), runs in grouped.items():
            if shares := measured(runs, "found"):
                assert f"{percent(statistics.fmean(shares))} with {value_name(broken)}" in said
    assert sweep.case(3).scenario.noise_correlation == 0.2
    assert "Spurious" not in said
    wrong = Outcome(3, "stalled", 10, 10, 94, 1, 1, 1)
    assert "per source: 9.4 with noise correlated at 0.2" in shares_by_choice(sweep, [wrong])[0]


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
