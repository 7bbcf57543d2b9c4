"""Edges of made-up outcomes, where the right answer is known."""

import math
import statistics

import numpy as np
import plotly.graph_objects as go
import pytest

from sgica.features.sweeps.edge_figure import edges_figure, search_figure
from sgica.features.sweeps.edge_text import answer, caveats, edges_csv, edges_in_words
from sgica.features.sweeps.edges import edges_of
from sgica.features.sweeps.figures import map_figure
from sgica.features.sweeps.notation import SweepText, read_design, write_design
from sgica.features.sweeps.outcome import Outcome
from sgica.features.sweeps.own_map import OWN_SCALES, Axes, own_map
from sgica.features.sweeps.search import find_edge, runs_of, task_count
from sgica.features.sweeps.summary import MEASURES, summarise
from sgica.runs.scenario import OPENING, Scenario

SOURCES = "s=5,10,20,40,80"
SEARCH = SweepText([SOURCES], seeds=6, methods=["paper"], edge="theta=0.02:1").sweep()


def made_up(sweep, works):
    """The sweep's outcomes. `works` is given the axes' values and a seed."""
    outcomes = {}
    for task in range(task_count(sweep)):
        runs = runs_of(sweep, task)

        def succeeds(place, runs=runs):
            cell, _, seed = sweep.place(run := runs[place])
            found = 4 * works(*sweep.settings_at(cell).values(), seed)
            outcomes[run] = Outcome(run, "complete", 4, found, 0, 0.0, 4, 0.0)
            return bool(found)

        find_edge(len(runs), succeeds)
    return list(outcomes.values())


def edge_of(sweep, works):
    (edge,) = edges_of(sweep, made_up(sweep, works), "half")
    return edge


def test_a_search_is_as_precise_as_its_grid_in_a_third_of_the_runs():
    def works(s, theta, seed):
        return theta < 2 * s**-0.8

    outcomes = made_up(SEARCH, works)
    assert len(outcomes) <= len(SEARCH) / 3
    thetas = ",".join(map(str, SEARCH.up.values))
    grid = SweepText([SOURCES, f"theta={thetas}"], seeds=6, methods=["paper"]).sweep()
    found, whole = edge_of(SEARCH, works), edge_of(grid, works)
    assert [point.value for point in found.points] == [point.value for point in whole.points]
    for point in found.points:
        assert point.value == pytest.approx(2 * point.across**-0.8, rel=0.04)


def test_the_intervals_cover_the_true_exponent_and_the_true_edge():
    exponents, edges = [], []
    for trial in range(200):
        rng = np.random.default_rng(trial)
        # Each seed has luck of its own, which it keeps from one s to the next, and more at each s.
        luck = rng.normal(0, 0.1, (6, 1)) + rng.normal(0, 0.1, (6, 81))
        edge = edge_of(
            SEARCH, lambda s, theta, seed, luck=luck: theta < 2 * s**-0.8 * math.exp(luck[seed, s])
        )
        exponents.append(abs(edge.law.exponent + 0.8) <= edge.law.margin)
        edges += [point.low <= 2 * point.across**-0.8 <= point.high for point in edge.points]
        assert edge.law.margin < 0.15
    assert 0.92 <= statistics.mean(exponents) < 1
    assert 0.92 <= statistics.mean(edges) < 1


@pytest.mark.parametrize(
    ("power", "words"),
    [(-0.8, "steeper than"), (-0.5, "does not rule out"), (-0.2, "flatter than")],
)
def test_the_answer_sets_the_exponent_beside_the_theorys(power, words):
    edge = edge_of(SEARCH, lambda s, theta, seed: theta < 0.5 * (s / 5) ** power)
    sentence = answer(SEARCH, edge, across=5)
    assert sentence.startswith(
        "With s = 5, the paper's method finds half of the columns up to θ ≈ 0."
    )
    assert f"{words} the theory's 1/√s" in sentence
    assert edge.law.exponent == pytest.approx(power, abs=0.03)
    assert "There 4 of 5 sources reach three sensors" in sentence


def test_an_edge_that_bends_gets_no_exponent():
    edge = edge_of(SEARCH, lambda s, theta, seed: theta < (0.6 if s < 30 else 0.05))
    assert answer(SEARCH, edge).endswith("No power of s fits the edge.")


def test_an_edge_outside_the_range_is_said_to_be():
    edge = edge_of(SEARCH, lambda s, theta, seed: s == 5 or (s < 80 and theta < 0.3))
    first, second, *_, last, _ = edges_in_words(SEARCH, edge)
    assert "even at θ = 1, where the range ends" in first
    assert "up to θ ≈ 0.3" in second or "up to θ ≈ 0.29" in second
    assert "at no θ that was tried, from 0.02 to 1" in last
    assert "outside the range" in caveats(SEARCH, [edge])
    assert edges_csv(SEARCH, [edge]).splitlines()[-1] == "80,paper,,,"


def test_of_two_edges_the_outer_is_found_and_the_other_is_mentioned():
    monotone = edge_of(SEARCH, lambda s, theta, seed: theta < 0.3)
    window = edge_of(SEARCH, lambda s, theta, seed: 0.16 < theta < 0.3)
    assert [point.value for point in window.points] == [point.value for point in monotone.points]
    made = made_up(SEARCH, lambda s, theta, seed: 0.16 < theta < 0.3)
    too_sparse = sum(SEARCH.case(outcome.run).scenario.theta <= 0.16 for outcome in made)
    assert f"not monotone: {too_sparse} runs" in caveats(SEARCH, [window])
    assert "not monotone" not in caveats(SEARCH, [monotone])


def test_samples_are_searched_from_few_to_many():
    sweep = SweepText([], seeds=3, methods=["paper"], edge="n=100:1e10").sweep()
    edge = edge_of(sweep, lambda n, seed: n > 10 ** (4 + seed))
    assert edge.points[0].value == pytest.approx(10**5, rel=0.2)
    assert "finds half of the columns from n ≈" in answer(sweep, edge)
    go.Figure(search_figure(sweep, edge, made_up(sweep, lambda n, seed: n > 1e5), 400))


@pytest.mark.parametrize("step", [1, -1])
def test_every_grid_has_its_edge_but_a_line_that_is_not_yet_run_is_no_failure(step):
    vary = ["s=4,8,16,32", "theta=0.1,0.2,0.4,0.8"][::step]
    sweep = SweepText(vary, seeds=1, methods=["paper"]).sweep()
    outcomes = made_up(sweep, lambda x, y, seed: x * y < 2)
    (edge,) = edges_of(sweep, outcomes, "half")
    assert edge.law.exponent == pytest.approx(-1)
    cells = summarise(sweep, outcomes, MEASURES["found"])
    line = map_figure(sweep, MEASURES["found"], cells, "paper", 400, edge=edge)["data"][-1]
    assert line["y"][:3] == pytest.approx([2.5, 1.5, 0.5])
    go.Figure(edges_figure(sweep, [edge], 400))
    assert [point.across for point in edges_of(sweep, outcomes[:6], "half")[0].points] == [
        sweep.across.values[0]
    ]


@pytest.mark.parametrize("scenario", [OPENING, Scenario(r=200, s=130, n=math.inf, sources="sign")])
def test_any_two_parameters_make_a_map_of_ones_own_setting(scenario):
    for across in OWN_SCALES:
        for up in set(OWN_SCALES) - {across}:
            sweep = own_map(scenario, Axes(across, up, "test")).sweep()
            assert read_design(write_design(sweep)) == sweep
            assert getattr(scenario, across) in (*sweep.across.values, 0, math.inf)
            assert (sweep.up.name, sweep.panels.values) == (up, ("sparser", "half"))
