"""Every fact that a lesson can quote, against plain loops on random small runs."""

import itertools
import math
import random
import statistics
from collections import Counter

import numpy as np

from sgica.events import ColumnVerified
from sgica.features.lessons.facts import FACTS, LessonFacts
from sgica.runs.link import View
from sgica.runs.run import run_scenario
from sgica.runs.scenario import Scenario
from sgica.wording import counted, listing, number, percent
from tests.features.guarantees.test_text import all_terms, meets_condition
from tests.theory.test_overlap import alignment_by_definition

CASES = 200
# These only pass on what the tests of the stage and of scoring check.
CHECKED_ELSEWHERE = {"first_error", "surplus", "distance", "c", "epsilon", "L"}


def random_facts(rng):
    r, s = rng.randint(6, 14), rng.randint(1, 3)
    n, noise = rng.choice([math.inf, math.inf, 10**6]), rng.choice([0, 0.5])
    scenario = Scenario(r, s, rng.choice([0.3, 0.5]), n, noise, rng.randrange(10**6), n_sources=s)
    return LessonFacts(
        scenario, run_scenario(scenario, 60), View(angle=rng.choice([0, 90]), row=rng.randrange(r))
    )


def of_the_matrices(facts):
    A, scenario = facts.truth.mixing, facts.scenario
    shared = [sum((x != 0) & (y != 0)) for x, y in itertools.combinations(A, 2)]
    some, several = (sum(count >= least for count in shared) for least in (1, 2))
    long = [a for a in A.T if np.count_nonzero(a) >= 3]
    estimates = [sign * column for column in facts.run.result.mixing.T for sign in (1, -1)]
    found = sum(any(math.dist(a, b) < 0.1 * math.hypot(*a) for b in estimates) for a in long)
    h = alignment_by_definition(A, 0)
    kinds = {
        "within 10% of a column of A": found,
        "roughly like one": len(estimates) // 2 - found - facts.run.surplus,
        "wrong": facts.run.surplus,
    }
    return {
        "meeting_condition": f"{sum(meets_condition(A, h))} of the {scenario.s}",
        "room_for_h": str(min(size - 6 * m - 2 * small for size, m, small in all_terms(A))),
        "h_clean": str(h),
        "h_printed": str(alignment_by_definition(A, 0, as_printed=True)),
        "n": "∞" if scenario.n == math.inf else "10⁶",
        "crowding": number(scenario.s * scenario.theta * scenario.theta, 2),
        "rotated_nonzero": percent(np.count_nonzero(A) / A.size),  # at 0° and 90°
        "rotation_change": "0",
        "covariance_nonzero": percent(some / len(shared)),
        "expected_nonzero": percent(
            sum(scenario.theta**2 * (1 - scenario.theta**2) ** k for k in range(scenario.s))
        ),
        "contaminated_share": percent(several / some if some else 0),
        "shared_pairs": f"{several} of the {some}",
        "found": f"{found} of {len(long)}",
        "quality": listing([f"{count} {kind}" for kind, count in kinds.items() if count]),
        "columns": counted(sum(attempt.accepted for attempt in facts.run.trace.attempts), "column"),
    }


def of_the_first_attempt(given):
    attempt, A, sigma = given.run.trace.attempts[0], given.truth.mixing, given.run.trace.covariance
    (i1, i2), c, i = attempt.pair, given.run.started.c, given.view.row
    shared = [a for a in A.T if a[i1] and a[i2]]
    facts = {
        "K": str(sum(abs(x) >= c and abs(y) >= c for x, y in sigma[[i1, i2]].T)),
        "slopes": listing([number(a[i2] / a[i1], 2) for a in shared]),
        "first_verdict": "accepted"
        if given.run.trace.columns_at(attempt.last_step)
        else "rejected",
    }
    if shared:
        true_slope, exact = shared[0][i2] / shared[0][i1], given.truth.population
        line = [k for k in given.context.K if math.isclose(exact[i2, k], true_slope * exact[i1, k])]
        if squares := [(sigma[i2, k] / sigma[i1, k] / true_slope - 1) ** 2 for k in line]:
            facts["slope_error"] = percent(round(statistics.fmean(squares) ** 0.5, 9))
    if verified := attempt.find(ColumnVerified):
        block, column = list(itertools.combinations(verified.support, 2)), given.context.column
        facts["before"] = str(sum(abs(sigma[x, y]) >= c for x, y in block))
        facts["after"] = str(sum(abs(sigma[x, y] - column[x] * column[y]) >= c for x, y in block))
    if verified and given.run.exact and len(shared) == 1 and given.context.diagnosis.right:
        ratios, true = (
            [sigma[i, k] / sigma[i1, k] for k in given.context.L],
            shared[0][i] / shared[0][i1],
        )
        facts |= {
            "row": str(i),
            "spoiled": str(sum(not math.isclose(ratio, true, abs_tol=1e-9) for ratio in ratios)),
            "median": number(statistics.median(ratios)),
            "mean": number(statistics.fmean(ratios)),
            "true_ratio": number(true),
        }
    return facts


def test_every_fact_of_a_lesson():
    rng, checked = random.Random(10), Counter()
    for given in (random_facts(rng) for _ in range(CASES)):
        facts = of_the_matrices(given) | (
            of_the_first_attempt(given) if given.run.trace.attempts else {}
        )
        assert {name: getattr(given, name) for name in facts} == facts, given.scenario
        checked.update(facts.keys())
    assert checked.keys() == FACTS.keys() - CHECKED_ELSEWHERE
    assert min(checked.values()) >= 30
