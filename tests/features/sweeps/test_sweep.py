import csv
import io
import itertools
import math
from dataclasses import replace

import pytest

from sgica.features.sweeps.figures import curves_figure, map_figure
from sgica.features.sweeps.notation import SweepText, as_text
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.ready_made import READY_MADE
from sgica.features.sweeps.runner import run_sweep
from sgica.features.sweeps.summary import MEASURES, fitted_slope, outcomes_csv, summarise
from sgica.features.sweeps.text import sweep_caption
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario

PERFECT = Outcome(0, "complete", 4, 4, 0, 0.1, 5, 0.01)


def test_the_first_seed_covers_the_grid_before_the_second_begins():
    sweep = SweepText(["s=4,2", "r=10,20,30"], seeds=2).sweep()
    runs = [sweep.case(run).scenario for run in range(len(sweep))]
    expected = itertools.product([0, 1], [2, 4], [10, 20, 30], ["paper", "refined"])
    assert [(scenario.seed, scenario.s, scenario.r, scenario.method) for scenario in runs] == list(
        expected
    )


def test_a_huge_design_costs_nothing_until_it_is_run(monkeypatch):
    made = []
    monkeypatch.setattr(Scenario, "__init__", counting(Scenario.__init__, made))
    hundreds = ",".join(map(str, range(2, 502)))
    assert SweepText(["s=2,4"], seeds=250_000).sweep().case(999_999).scenario.seed == 249_999
    assert SweepText([f"r={hundreds}", f"s={hundreds}"], seeds=2).sweep().case(0).scenario.r == 2
    assert 0 < len(made) < 20


def counting(function, calls):
    def counted(*arguments, **options):
        calls.append(arguments)
        return function(*arguments, **options)

    return counted


def test_the_exponents_set_theta_and_n():
    scenario = SweepText(["alpha=0.5", "beta=1.5"], ["s=100"]).sweep().case(0).scenario
    assert (scenario.theta, scenario.n) == (0.1, 10**6)


@pytest.mark.parametrize(
    ("sweep_text", "cause"),
    [
        (SweepText([]), "one parameter, or two"),
        (SweepText(["r=9", "s=2", "n=9", "c=1"]), "or three"),
        (SweepText(["size=9", "s=2"]), "independent"),
        (SweepText(["theta=0.1"], edge="theta=0.1:0.5"), "independent"),
        (SweepText(["n=10,inf"], edge="theta=0.1:0.5"), "finite numbers"),
        (SweepText([], edge="theta=0.1"), "needs a range"),
        (SweepText([], edge="theta=0.1:0.1"), "needs a range"),
        (SweepText([], edge="n=10:inf"), "needs a range"),
        (SweepText([], edge="sources=sign:laplace"), "needs a range"),
        (SweepText([], edge="theta=0.1:2"), "at most 1"),
        (SweepText([], edge="theta=0.1:1", goal="most"), "half or all"),
        (SweepText(["theta=0.1", "alpha=0.5"]), "independent"),
        (SweepText(["speed=1"]), "'speed' is not one of"),
        (SweepText(["s="]), "needs a value"),
        (SweepText(["s=2,2.0"]), "each value once"),
        (SweepText(["s=2.5"]), "whole number"),
        (SweepText(["theta=many"]), "finite number"),
        (SweepText(["theta=2"]), "at most 1"),
        (SweepText(["s=2"], ["r=10,20"]), "not fixed"),
        (SweepText(["s=2"], methods=[]), "methods"),
        (SweepText(["s=2"], seeds=0), "seeds"),
        (SweepText(["s=2"], seeds=10**9), "at most 1,000,000 runs"),
        (SweepText(["s=2"], seeds=10**30), "at most 1,000,000 runs"),
        (SweepText(["n=10,1e9,inf", "sources=gaussian,sign,laplace"]), "real samples"),
        (SweepText(["sources=sign"], ["n=1e9"]), "real samples"),
    ],
)
def test_a_bad_design_is_refused_with_its_cause(sweep_text, cause):
    with pytest.raises(ValueError, match=cause):
        sweep_text.sweep()


def test_a_sweeps_run_is_the_explorers_run():
    sweep = SweepText(["s=6"], ["r=50", "theta=0.25", "n=1e5"], seeds=2).sweep()
    for (outcome,) in run_sweep(sweep):
        run = run_scenario(sweep.case(outcome.run).scenario, 60)
        assert (outcome.attempts, outcome.found) == (
            run.result.attempts,
            run.truth.score.found.sum(),
        )
        assert outcome.reaches("all") == run.succeeded
        assert outcome.distance == pytest.approx(run.truth.distance)


def test_a_run_out_of_time_is_marked_and_not_counted():
    sweep = SweepText(["s=5"], seeds=3, methods=["paper"]).sweep()
    late = replace(PERFECT, run=2, status="out_of_time", found=0)
    outcomes = [PERFECT, replace(PERFECT, run=1, found=2), late]
    cells = summarise(sweep, outcomes, MEASURES["found"])["paper"]
    assert (cells[0,].centre, cells[0,].out_of_time) == (0.75, [2])
    assert "1 run hit the 10 s budget" in sweep_caption(sweep, MEASURES["found"], {"paper": cells})


def test_the_slope_is_fitted_to_the_finite_sample_sizes():
    sweep = SweepText(["n=100,1e4,1e6,inf"], seeds=1, methods=["paper"]).sweep()
    outcomes = [replace(PERFECT, run=k, distance=d) for k, d in enumerate([0.1, 0.01, 0.001, 7])]
    cells = summarise(sweep, outcomes, MEASURES["distance"])["paper"]
    assert fitted_slope(sweep, cells) == pytest.approx(-0.5)


def test_the_table_holds_each_runs_whole_scenario():
    sweep = SweepText(["alpha=0.5"], ["s=4"]).sweep()
    [row] = csv.DictReader(io.StringIO(outcomes_csv(sweep, [replace(PERFECT, run=3)])))
    wanted = {"alpha": "0.5", "theta": "0.5", "n": "inf", "c": "", "seed": "1", "method": "refined"}
    assert wanted.items() | {("found", "4")} <= row.items()


@pytest.mark.parametrize("measure", MEASURES.values(), ids=MEASURES)
@pytest.mark.parametrize("name", READY_MADE)
def test_a_ready_made_sweep_is_drawn_with_the_run_behind_each_mark(name, measure):
    sweep = READY_MADE[name].sweep_text.sweep()
    assert as_text(sweep).sweep() == sweep
    panels = sweep.panels.values if sweep.panels else [None]
    run = len(sweep.methods) * len(panels)  # the paper's method, in the second cell
    cells = summarise(sweep, [replace(PERFECT, run=run)], measure)
    if len(sweep.axes) == 1:
        assert curves_figure(sweep, measure, cells, 400)["data"][2]["customdata"] == [run]
    else:
        figure = map_figure(sweep, measure, cells, "paper", 400, panels[0])
        assert figure["data"][0]["customdata"][1][0] == run


def test_the_papers_curve_passes_through_the_cells_that_lie_on_it():
    sweep = SweepText(["s=4,16,64", "theta=0.125,0.25,0.5"]).sweep()
    curve = map_figure(sweep, MEASURES["found"], {"paper": {}}, "paper", 400)["data"][1]
    assert curve["name"] == "θ = 1/√s"
    assert all(math.isclose(x + y, 2) for x, y in zip(curve["x"], curve["y"], strict=True))
