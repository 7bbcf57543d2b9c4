import math
from dataclasses import replace
from functools import cache
from unittest.mock import Mock

import pytest

import sgica
from sgica.features.verdict.advice import causes_view, seeds_view
from sgica.runs.causes import KINDS, Causes, Experiment, LoneFailure, find_causes
from sgica.runs.drawn_matrix import drawing
from sgica.runs.link import link_from, scenario_query
from sgica.runs.run import run_scenario
from sgica.runs.scenario import OPENING, Scenario
from sgica.runs.trials import Trials
from sgica.solvers.paper import deflation
from tests.runs.plain import nearest_errors, random_scenarios, solved

MAY_DIFFER = {
    "order": {"moves"},
    "samples": {"n"},
    "noise": {"noise"},
    "thresholds": {"c", "epsilon"},
    "test": {"test"},
    "method": {"method"},
    "sources": {"s"},
    "theta": {"theta"},
}


@cache
def works(scenario):
    return run_scenario(scenario, 60).succeeded


@pytest.fixture(scope="module")
def failures():
    failing = [
        scenario
        for scenario in random_scenarios(70, seed=1)
        if scenario.r > 8 and not works(scenario)
    ]
    return [
        (scenario, find_causes(scenario, Trials(math.inf), set(KINDS) - {"method"}))
        for scenario in failing[:20]
    ]


def test_a_trial_ends_at_a_bad_column_with_the_answer_of_the_whole_run(monkeypatch):
    scenarios = [
        Scenario(r=30, s=6, theta=0.3, n=n, seed=seed)
        for n in (math.inf, 10**5)
        for seed in range(30)
    ]
    whole = [run_scenario(scenario, 60) for scenario in scenarios]
    calls = Mock(wraps=deflation.identify_column)
    monkeypatch.setattr(deflation, "identify_column", calls)
    answers = list(map(Trials(math.inf).works, scenarios))
    assert answers == [run.succeeded for run in whole]
    assert set(answers) == {True, False}
    assert calls.call_count < sum(run.result.attempts for run in whole) / 2


def test_every_count_is_of_runs_that_anyone_can_repeat(failures):
    for scenario, causes in failures:
        for experiment in (causes.unchanged, *causes.changed):
            orders = [replace(experiment.scenario, order=scenario.seed + k) for k in range(5)]
            assert experiment.works == tuple(map(works, orders))
            differing = {
                name
                for name in vars(scenario)
                if vars(scenario)[name] != vars(experiment.scenario)[name]
            }
            assert differing <= MAY_DIFFER[experiment.kind]
            assert scenario.draw == "nested" or experiment.kind not in ("sources", "theta")


def test_a_named_cause_holds_on_orders_that_were_not_tried(failures):
    def fresh(scenario):
        return sum(works(replace(scenario, order=order)) for order in range(5000, 5008))

    named = [
        (scenario, causes.ranked()[0])
        for scenario, causes in failures
        if any(map(causes.helps, causes.changed))
    ]
    assert len(named) >= 8
    for scenario, cause in named:
        assert fresh(cause.scenario) > fresh(scenario)


def test_each_cure_is_a_link_that_succeeds_and_keeps_the_order_if_it_can():
    link = "r=60&s=5&theta=0.25&n=100000&noise=0.5&seed=3&method=paper"
    why, scenario = sgica.explain(link), link_from(link).scenario
    assert not why.succeeded
    assert {"order", "method"} <= why.cures.keys()
    assert list(why.cures)[-1] == "method"
    for cure in (link_from(link).scenario for link in why.cures.values()):
        assert max(error for error, _ in nearest_errors(*solved(cure))) < 0.1
        assert (cure.order is None) == works(replace(cure, order=None))
    others = [works(replace(scenario, seed=seed)) for seed in range(21) if seed != 3]
    assert (why.successes, why.trials, why.untried) == (sum(others), 20, ())


def test_a_run_that_succeeded_has_no_cures():
    why = sgica.explain("http://localhost:8501/cones?seed=232")
    assert (why.succeeded, why.cures, why.trials) == (True, {}, 20)


def test_pairs_picked_by_hand_can_be_the_cause():
    scenario = link_from("r=50&s=5&n=inf&seed=56&moves=25,47&test=sparser").scenario
    cure = link_from(sgica.explain(scenario_query(scenario)).cures["order"]).scenario
    assert (cure.moves, works(cure)) == ((), True)


def test_a_drawn_matrix_is_never_changed():
    scenario = Scenario(mixing=drawing([[1, 1], [2, 1], [1, 3], [1, -1], [2, 2]]), draw="nested")
    causes = find_causes(scenario, Trials(math.inf))
    assert {experiment.scenario.mixing for experiment in causes.changed} == {scenario.mixing}


def test_a_dense_matrix_is_not_blamed_on_having_more_than_one_source():
    causes = find_causes(replace(OPENING, theta=0.8), Trials(math.inf), {"sources", "theta"})
    assert causes_view(causes)["headline"].startswith("What would help: θ = ")


def test_a_change_that_works_on_most_orders_but_is_no_sure_cure_is_named_with_its_count():
    scenario = link_from("r=48&s=3&theta=0.2&n=300&noise=1&seed=2&draw=nested").scenario
    view = causes_view(find_causes(scenario, Trials(math.inf), {"samples"}))
    assert view["rows"][1]["count"] == "16 of 20"
    assert view["headline"].endswith("What may help: the exact Σ, which worked on 16 of 20.")


def test_a_change_that_won_five_orders_by_luck_is_not_named():
    scenario = link_from("r=52&s=5&theta=0.11&n=1e5&noise=1&seed=805&draw=nested").scenario
    causes = find_causes(scenario, Trials(math.inf), {"noise", "samples"})
    assert [change.successes for change in causes.changed] == [4, 5]
    assert causes_view(causes)["headline"].endswith("What would help: no sensor noise.")


def test_a_column_that_fails_alone_is_not_blamed_on_the_others():
    scenario = link_from("r=51&s=10&theta=0.14&n=inf&noise=1&seed=3155&draw=nested").scenario
    view = causes_view(find_causes(scenario, Trials(math.inf), {"sources"}))
    assert view["headline"].startswith("Source 9, which reaches 3 sensors, fails even with no")
    assert "A smaller A can work" in view["headline"]
    assert not any(row["helps"] for row in view["rows"])
    assert not works(replace(scenario, mixing=drawing(scenario.true_mixing()[:, [9]])))


def test_a_time_limit_says_what_was_not_tried():
    why = sgica.explain("n=300", time_limit=1e-6)
    assert (why.cures, why.trials) == ({}, 0)
    assert {"noise", "samples", "method"} <= set(why.untried)
    view = causes_view(find_causes(Scenario(n=300), Trials(0)))
    assert view["headline"] == "Time ran out before a change was found that clearly helps."
    assert "no sensor noise, more samples" in view["untried"]


@pytest.mark.parametrize("link", ["r=many", "own=1", 7])
def test_a_link_that_cannot_be_explained_is_refused(link):
    with pytest.raises(ValueError, match=r"link|r must"):
        sgica.explain(link)


def experiments(unchanged, **successes):
    def experiment(kind, count):
        return Experiment(kind, Scenario(), (False,) * (5 - count) + (True,) * count)

    changed = tuple(experiment(*item) for item in successes.items())
    return Causes(experiment("order", unchanged), changed)


@pytest.mark.parametrize(
    ("causes", "headline"),
    [
        (
            experiments(0, method=5, theta=5, noise=4),
            "What would help: no sensor noise, or θ = 0.25.",
        ),
        (experiments(0, noise=1, theta=5), "What would help: θ = 0.25."),
        (experiments(0, sources=5, theta=3), "What would help: s = 5."),
        (experiments(3, noise=5), "What would help: another try"),
        (experiments(2, noise=5), "What may help: no sensor noise, which worked on 5 of 5."),
        (experiments(0, noise=2, method=2), "No change to the setting works more often than not."),
        (experiments(1, noise=2, method=5), "Only another method works more often than not."),
        (experiments(0, noise=0, method=5), "Only another method"),
        (experiments(0, noise=0, method=0), "None of these changes makes it work."),
    ],
)
def test_only_a_clear_lead_is_said_to_help(causes, headline):
    view = causes_view(causes)
    assert view["headline"].startswith(headline)
    assert view["rows"][0]["label"] == "As it is"
    for row in view["rows"]:
        assert (row["link"] is None) == (row["count"] == "0 of 5")


@pytest.mark.parametrize("cut_short", [False, True])
@pytest.mark.parametrize("alone", [None, LoneFailure(1, 4)])
def test_no_headline_denies_a_change_that_worked_on_most_of_its_runs(cut_short, alone):
    def outcomes(successes, count):
        return (True,) * successes + (False,) * (count - successes)

    smaller = Experiment("sources", Scenario(), outcomes(1, 5), cut_short=cut_short)
    headlines = {}
    for successes in range(5, 21):
        noise = Experiment("noise", Scenario(), outcomes(5, 5), further=outcomes(successes - 5, 15))
        view = causes_view(Causes(experiments(0).unchanged, (smaller, noise), alone))
        assert view["rows"][1]["count"] == f"{successes} of 20"
        assert ("help: no sensor noise" in view["headline"]) == (successes > 10)
        headlines[successes] = view["headline"]
    assert headlines[14].endswith("What may help: no sensor noise, which worked on 14 of 20.")
    assert headlines[17].endswith("What would help: no sensor noise.")


def test_the_strip_leaves_out_the_runs_own_seed_and_counts_only_what_was_tried():
    outcomes = (True,) * 18 + (False,) * 3
    assert seeds_view(Scenario(seed=19), outcomes)["sentence"].endswith("18 of 20 other seeds")
    assert seeds_view(Scenario(seed=2), outcomes)["sentence"].endswith("17 of 20 other seeds")
    assert 2 not in dict(seeds_view(Scenario(seed=2), outcomes)["seeds"])
    partial = seeds_view(Scenario(), (True, False) + (None,) * 19)
    assert partial["sentence"].endswith("1 of 2 other seeds tried")
